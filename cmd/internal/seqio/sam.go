package seqio

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/biogo/hts/sam"

	"wad/cmd/internal/infile"
)

// The fields of a SAM line that are looked at before package sam parses it, and how many are not
// optional.
const samCigar, samSeq, samFields = 5, 9, 11

func isSAMHeader(line []byte) bool {
	return hasPrefix(line, "@CO\t") || len(line) > 6 && line[3] == '\t' && line[6] == ':' &&
		slices.Contains([]string{"@HD", "@SQ", "@RG", "@PG"}, string(line[:3]))
}

func isSAMRecord(line []byte) bool {
	f := bytes.SplitN(line, []byte{'\t'}, samFields+1)
	return len(f) >= samFields && isDigits(f[1]) && isDigits(f[3]) && isDigits(f[4]) && isCigar(f[samCigar]) && isDigits(f[7])
}

func isCigar(text []byte) bool {
	const operations = "MIDNSHP=XB"
	return string(text) == "*" || len(text) > 1 && isDigits(text[:1]) && !isDigits(text[len(text)-1:]) &&
		len(bytes.TrimLeft(text, "0123456789"+operations)) == 0
}

// samParser reads the reads of a SAM file.
type samParser struct {
	builder
	in     *infile.Rewinder
	record sam.Record
}

func (p *samParser) read() (*entry, error) {
	for {
		line, err := p.in.Line()
		if err != nil {
			return nil, err
		}
		at := here(p.in)
		if !isBlank(line) && !startsWith(line, '@') && (p.record.Name != "" || !isComment(line) || isSAMRecord(line)) {
			if err := p.parse(line); err != nil {
				return nil, at.errorf("the SAM record is cut short or damaged (%w)", err)
			}
			p.warnIfUnterminated(p.in)
			if p.takeRead(&p.record, at) {
				err := p.addRead(&p.record, at)
				return p.finish(), err
			}
		}
	}
}

// parse leaves out the optional fields, which may be long and are never used.
func (p *samParser) parse(line []byte) error {
	f := bytes.SplitN(line, []byte{'\t'}, samFields+1)
	if len(f) > samFields {
		line = line[:len(line)-len(f[samFields])-1]
	}
	if len(f) >= samFields {
		if !isCigar(f[samCigar]) {
			return fmt.Errorf("%.30q is no CIGAR string", f[samCigar])
		}
		for i, c := range f[samSeq] {
			if c == 'U' || c == 'u' {
				f[samSeq][i] = 'T' // BAM has no code for U, so package sam would make it N
			}
		}
		if len(f[samSeq+1]) == 0 {
			return fmt.Errorf("%.30q has no quality", f[0])
		}
	}
	return p.record.UnmarshalSAM(nil, bytes.TrimRight(line, " "))
}

// takeRead reports whether a record stands for a read: each has one primary record.
func (b *builder) takeRead(r *sam.Record, at fmt.Stringer) bool {
	if r.Flags&(sam.Secondary|sam.Supplementary) != 0 {
		return false
	}
	if r.Seq.Length == 0 {
		b.skip(at, fmt.Sprintf("the read %.80q has no bases stored", r.Name))
	}
	return r.Seq.Length > 0
}

// addRead makes a record of the read as it was sequenced, named as by samtools fastq.
func (b *builder) addRead(r *sam.Record, at place) error {
	const noQuality, phredOffset, highest = 0xff, 33, '~' - 33
	name := r.Name
	switch r.Flags & (sam.Paired | sam.Read1 | sam.Read2) {
	case sam.Paired | sam.Read1:
		name += "/1"
	case sam.Paired | sam.Read2:
		name += "/2"
	}
	b.start([]byte(name))
	seq := r.Seq.Expand()
	if bytes.IndexByte(seq, '=') >= 0 {
		return at.errorf("the read %.80q has = for the bases of its reference, which the file does not hold", r.Name)
	}
	if !b.bare && len(r.Qual) > 0 && r.Qual[0] != noQuality {
		b.addQuality(r.Qual)
		for i, q := range b.Qual {
			b.Qual[i] = min(q, highest) + phredOffset
		}
	}
	if r.Flags&sam.Reverse != 0 {
		slices.Reverse(b.Qual)
		slices.Reverse(seq)
		for i, c := range seq {
			seq[i] = complements[c-'A']
		}
	}
	return b.add(seq, at)
}

// complements holds the complement of each letter from A to Y that BAM can store.
const complements = "TVGH..CD..M.KN...YSA.BW.R"
