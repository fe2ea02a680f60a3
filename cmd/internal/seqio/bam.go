package seqio

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/biogo/hts/sam"

	"wad/cmd/internal/infile"
)

// bamParser reads the reads of a BAM file. It cuts the records out of the stream itself and leaves
// their content to package sam: biogo's bam.Reader refuses or panics on headers that samtools
// accepts, and trusts the lengths in a damaged record.
type bamParser struct {
	builder
	in     *bufio.Reader
	file   string
	number int // of the latest record; 0 in the header
	block  bytes.Buffer
	record sam.Record
}

var errBAMLengths = errors.New("the BAM file is damaged: its lengths do not add up")

func newBAMParser(b builder, file *infile.Reader) (parser, error) {
	p := &bamParser{builder: b, in: file.BAM(), file: file.Name()}
	if err := p.skipHeader(); err != nil {
		return nil, p.explain(err)
	}
	return p, nil
}

// skipHeader passes over the magic number, the SAM header, and each reference's name and length.
func (p *bamParser) skipHeader() error {
	if _, err := p.in.Discard(len("BAM\x01")); err != nil {
		return err
	}
	if err := p.skipText(0); err != nil {
		return err
	}
	references, err := p.length()
	for ; err == nil && references > 0; references-- {
		err = p.skipText(4)
	}
	return err
}

// skipText passes over a length, that many bytes, and more.
func (p *bamParser) skipText(more int) error {
	n, err := p.length()
	if err == nil {
		_, err = p.in.Discard(n + more)
	}
	return err
}

func (p *bamParser) length() (int, error) {
	var n int32
	if err := binary.Read(p.in, binary.LittleEndian, &n); err != nil {
		return 0, err
	}
	if n < 0 {
		return 0, errBAMLengths
	}
	return int(n), nil
}

func (p *bamParser) read() (*entry, error) {
	for {
		if _, err := p.in.Peek(1); errors.Is(err, io.EOF) {
			return nil, io.EOF
		}
		p.number++
		if err := p.next(); err != nil {
			return nil, p.explain(err)
		}
		if p.takeRead(&p.record, p) {
			if err := p.addRead(&p.record, place{}); err != nil {
				return nil, p.explain(err)
			}
			return p.finish(), nil
		}
	}
}

// next reads a record, laid out as in section 4.2 of the SAM specification.
func (p *bamParser) next() error {
	const nameLengthAt, cigarLengthAt, flagsAt, seqLengthAt, nameAt = 8, 12, 14, 16, 32
	size, err := p.length()
	if err != nil {
		return err
	}
	// The buffer grows with the bytes that come, so a damaged size takes no memory.
	p.block.Reset()
	if _, err := io.CopyN(&p.block, p.in, int64(size)); err != nil {
		return err
	}
	block := p.block.Bytes()
	if size < nameAt {
		return errBAMLengths
	}
	cigarAt := nameAt + int(block[nameLengthAt])
	seqAt := cigarAt + 4*int(binary.LittleEndian.Uint16(block[cigarLengthAt:]))
	length := int(binary.LittleEndian.Uint32(block[seqLengthAt:]))
	qualAt := seqAt + (length+1)/2
	if qualAt+length > size || cigarAt == nameAt || block[cigarAt-1] != 0 {
		return errBAMLengths
	}
	name, _, _ := bytes.Cut(block[nameAt:], []byte{0})
	r := &p.record
	r.Name, r.Flags, r.Qual = string(name), sam.Flags(binary.LittleEndian.Uint16(block[flagsAt:])), block[qualAt:qualAt+length]
	r.Seq = sam.Seq{Length: length, Seq: r.Seq.Seq[:0]}
	for _, pair := range block[seqAt:qualAt] {
		r.Seq.Seq = append(r.Seq.Seq, sam.Doublet(pair))
	}
	return nil
}

// String names the place in messages.
func (p *bamParser) String() string {
	if p.number == 0 {
		return p.file + ": the header"
	}
	return fmt.Sprintf("%s: record %d", p.file, p.number)
}

func (p *bamParser) explain(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = errors.New("the BAM file is cut short")
	}
	return fmt.Errorf("%v: %w", p, err)
}
