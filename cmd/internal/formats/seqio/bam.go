package seqio

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/biogo/hts/sam"
)

// bamRecords is the samSource of a BAM file. It cuts the records out of the stream itself: biogo's
// bam.Reader refuses or panics on headers that samtools accepts, and trusts the lengths in a damaged record.
type bamRecords struct {
	in      *bufio.Reader
	file    string
	header  samHeader
	number  int // of the latest record; 0 in the header
	block   bytes.Buffer
	aligned bool     // where the records lie is wanted
	skipper *skipper // nil without an index
}

var errBAMLengths = errors.New("the BAM file is damaged: its lengths do not add up")

// readHeader reads the magic number, the SAM header, and each reference's name and length.
func (p *bamRecords) readHeader() error {
	if _, err := p.in.Discard(len("BAM\x01")); err != nil {
		return err
	}
	text, err := p.sized(0)
	if err != nil {
		return err
	}
	for line := range bytes.Lines(bytes.TrimRight(text, "\x00")) {
		p.header.addLine(line, false)
	}
	p.header.finish()
	references, err := p.length()
	for ; err == nil && references > 0; references-- {
		text, err = p.sized(4)
		if err == nil && p.aligned {
			name, length := text[:len(text)-4], text[len(text)-4:]
			p.header.addReference(string(bytes.TrimRight(name, "\x00")), int(binary.LittleEndian.Uint32(length)))
		}
	}
	return err
}

// sized reads a length, and returns that many bytes and more. They are valid until the next read.
func (p *bamRecords) sized(more int) ([]byte, error) {
	n, err := p.length()
	if err != nil {
		return nil, err
	}
	if block, err := p.in.Peek(n + more); err == nil {
		_, err = p.in.Discard(len(block))
		return block, err
	}
	// The buffer grows with the bytes that come, so a damaged size takes no memory.
	p.block.Reset()
	_, err = io.CopyN(&p.block, p.in, int64(n+more))
	return p.block.Bytes(), err
}

func (p *bamRecords) length() (int, error) {
	field, err := p.in.Peek(4)
	if err != nil {
		return 0, err
	}
	n := int32(binary.LittleEndian.Uint32(field))
	if n < 0 {
		return 0, errBAMLengths
	}
	_, err = p.in.Discard(4)
	return int(n), err
}

func (p *bamRecords) next(r *samRecord) error {
	if _, err := p.in.Peek(1); errors.Is(err, io.EOF) {
		return io.EOF
	}
	p.number++
	block, err := p.sized(0)
	if err == nil {
		err = p.parse(block, r)
	}
	if err != nil {
		return p.explain(err)
	}
	return nil
}

// parse takes a record, laid out as in section 4.2 of the SAM specification.
func (p *bamRecords) parse(block []byte, r *samRecord) error {
	const posAt, nameLengthAt, cigarLengthAt, flagsAt, seqLengthAt, nameAt = 4, 8, 12, 14, 16, 32
	if len(block) < nameAt {
		return errBAMLengths
	}
	cigarAt := nameAt + int(block[nameLengthAt])
	seqAt := cigarAt + 4*int(binary.LittleEndian.Uint16(block[cigarLengthAt:]))
	length := int(binary.LittleEndian.Uint32(block[seqLengthAt:]))
	qualAt := seqAt + (length+1)/2
	if qualAt+length > len(block) || cigarAt == nameAt || block[cigarAt-1] != 0 {
		return errBAMLengths
	}
	name, _, _ := bytes.Cut(block[nameAt:], []byte{0})
	r.Name, r.Flags, r.Qual = string(name), sam.Flags(binary.LittleEndian.Uint16(block[flagsAt:])), block[qualAt:qualAt+length]
	r.Seq = sam.Seq{Length: length, Seq: r.Seq.Seq[:0]}
	for _, pair := range block[seqAt:qualAt] {
		r.Seq.Seq = append(r.Seq.Seq, sam.Doublet(pair))
	}
	var cigar []byte
	r.tags, cigar = usedTags(r.tags[:0], block[qualAt+length:])
	if !p.aligned {
		return nil
	}
	if cigar == nil {
		cigar = block[cigarAt:seqAt]
	}
	r.chrom, r.Pos, r.Cigar = "", int(int32(binary.LittleEndian.Uint32(block[posAt:]))), r.Cigar[:0]
	for ; len(cigar) > 0; cigar = cigar[4:] {
		op := sam.CigarOp(binary.LittleEndian.Uint32(cigar))
		if op.Type() > sam.CigarMismatch {
			return errors.New("the BAM file is damaged: a CIGAR has an unknown operation")
		}
		r.Cigar = append(r.Cigar, op)
	}
	switch rank := int(int32(binary.LittleEndian.Uint32(block))); {
	case rank >= len(p.header.references):
		return errors.New("the BAM file is damaged: a read lies on a reference that its header lacks")
	case rank >= 0:
		r.chrom = p.header.references[rank].name
	}
	return nil
}

// String names the place in messages.
func (p *bamRecords) String() string {
	switch {
	case p.skipper != nil && p.skipper.resumed != nil:
		return fmt.Sprintf("%s: where %s points (if that is of another file, remove it)", p.file, p.skipper.name)
	case p.number == 0:
		return p.file + ": the header"
	}
	return fmt.Sprintf("%s: record %d", p.file, p.number)
}

func (p *bamRecords) explain(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = errors.New("the BAM file is cut short")
	}
	return fmt.Errorf("%v: %w", p, err)
}
