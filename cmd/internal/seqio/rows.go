package seqio

import (
	"wad/cmd/internal/source"
	"wad/cmd/internal/table"
)

// tableParser reads a record from each row, or from a table of pairs two.
type tableParser struct {
	*policy
	in      *source.Rewinder
	rows    *table.Reader
	row     table.Row
	halfway bool // the second record of row is still to come
}

func (p *tableParser) read() (Record, error) {
	if p.halfway {
		p.halfway = false
		return p.record(p.row.ID2, p.row.Seq2, place{p.in, p.row.Line})
	}
	var err error
	if p.row, err = p.rows.Read(); err != nil {
		return Record{}, err
	}
	p.halfway = p.rows.Paired()
	return p.record(p.row.ID, p.row.Seq, place{p.in, p.row.Line})
}

func (*tableParser) close() {}

// lineParser reads a record from each line.
type lineParser struct {
	*policy
	in *source.Rewinder
}

func (p *lineParser) read() (Record, error) {
	for {
		line, err := p.in.Line()
		if err != nil {
			return Record{}, err
		}
		if p.Text || !isBlank(line) {
			return p.record(nil, line, here(p.in))
		}
	}
}

func (*lineParser) close() {}

// record cleans and checks a sequence that stands whole in a cell or on a line.
func (p *policy) record(id, text []byte, at place) (Record, error) {
	if !p.Text && startsWith(text, '>') {
		return Record{}, at.errorf("a FASTA header where a sequence should be; pass --in-format fasta, or --text if it belongs there")
	}
	// One column may be both the id and the sequence, and cleaning is done in place.
	p.cellID = append(p.cellID[:0], id...)
	text = p.clean(text, at)
	return Record{ID: p.cellID, Seq: text}, p.checkLength(len(text), at)
}
