package seqio

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/biogo/hts/sam"

	"wad/cmd/internal/input/infile"
)

// The fields of a SAM line that are looked at before package sam parses it, and how many are not
// optional.
const samChrom, samCigar, samSeq, samFields = 2, 5, 9, 11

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

// samText is the samSource of a SAM file.
type samText struct {
	*policy
	in     *infile.Rewinder
	header samHeader
	begun  bool // a record has been read
}

func (p *samText) String() string { return here(p.in).String() }

func (p *samText) skipTo(int, int) error { return nil }

func (p *samText) next(r *samRecord) error {
	for {
		line, err := p.in.Line()
		switch {
		case err == nil && startsWith(line, '@'):
			if !p.begun {
				p.header.addLine(line, true)
			}
			continue
		case err == nil && (isBlank(line) || !p.begun && isComment(line) && !isSAMRecord(line)):
			continue
		case !p.begun:
			p.begun = true
			p.header.finish()
		}
		if err != nil {
			return err
		}
		if err := parseSAM(line, r); err != nil {
			return here(p.in).errorf("the SAM record is cut short or damaged (%w)", err)
		}
		p.warnIfUnterminated(p.in)
		return nil
	}
}

// parseSAM leaves the optional fields as text, since they may be long and few are used.
func parseSAM(line []byte, r *samRecord) error {
	f := bytes.SplitN(line, []byte{'\t'}, samFields+1)
	r.tags = []byte{}
	if len(f) > samFields {
		line, r.tags = line[:len(line)-len(f[samFields])-1], bytes.TrimRight(f[samFields], " ")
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
		if chrom := bytes.TrimPrefix(f[samChrom], []byte("*")); r.chrom != string(chrom) {
			r.chrom = string(chrom)
		}
	}
	err := r.UnmarshalSAM(nil, bytes.TrimRight(line, " "))
	if err == nil || len(f) < samFields {
		return err
	}
	// Package sam also calls it a mismatch of lengths if a clip is not at an end, which samtools and BAM allow.
	cigar, cigarErr := sam.ParseCigar(f[samCigar])
	if _, bases := cigar.Lengths(); cigarErr != nil || bases != len(f[samSeq]) {
		return err
	}
	f[samCigar] = []byte("*")
	err = r.UnmarshalSAM(nil, bytes.TrimRight(bytes.Join(f[:samFields], []byte{'\t'}), " "))
	r.Cigar = cigar
	return err
}
