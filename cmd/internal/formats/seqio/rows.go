package seqio

import (
	"bytes"
	"fmt"

	"wad/cmd/internal/formats/seqtable"
	"wad/cmd/internal/input/infile"
)

// tableParser reads a record from each row, or from a table of pairs two.
type tableParser struct {
	builder
	in      *infile.Rewinder
	rows    *seqtable.Reader
	row     seqtable.Row
	vcf     bool // the table is a VCF file, read by --seq-col
	halfway bool // the second record of row is still to come
}

func (p *tableParser) read() (*entry, error) {
	if p.halfway {
		p.halfway = false
		return p.cell(p.row.ID2, p.row.Seq2)
	}
	var err error
	if p.row, err = p.rows.Read(); err != nil {
		return nil, err
	}
	p.halfway = p.rows.Paired()
	return p.cell(p.row.ID, p.row.Seq)
}

func (p *tableParser) cell(id, text []byte) (*entry, error) {
	at := place{p.in, p.row.Line}
	if p.vcf && !isAllele(text) {
		return nil, at.errorf("%.30q is not one sequence; without --seq-col, each allele of a VCF file is a record", text)
	}
	p.start(id)
	p.size, p.Counts, p.Placeholder = p.row.Size, p.row.Counts, p.rows.Placeholder(text)
	// The distance to the empty string is a fair thing to ask of a pair.
	if p.Placeholder && (!p.pairs || !isBlank(text)) && p.first(aboutPlaceholders) {
		p.warn(fmt.Sprintf("%v: the cell %.30q is no sequence; remove this row and any others like it, whose distances mean nothing",
			at, bytes.TrimSpace(text)))
	}
	return p.whole(text, at)
}

// lineParser reads a record from each line.
type lineParser struct {
	builder
	in *infile.Rewinder
}

func (p *lineParser) read() (*entry, error) {
	for {
		line, err := p.in.Line()
		if err != nil {
			return nil, err
		}
		if p.Text || !isBlank(line) {
			p.start(nil)
			return p.whole(line, here(p.in))
		}
	}
}

// whole finishes a record whose sequence stands whole in a cell or on a line.
func (b *builder) whole(text []byte, at place) (*entry, error) {
	if !b.Text && startsWith(text, '>') {
		return nil, at.errorf("a FASTA header where a sequence should be; pass --in-format fasta, or --text if it belongs there")
	}
	text, err := b.expand(text, at)
	if err == nil {
		err = b.add(text, at)
	}
	return b.finish(), err
}
