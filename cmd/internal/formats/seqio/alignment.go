package seqio

import (
	"bytes"
	"errors"
	"io"

	"wad/cmd/internal/input/infile"
)

// An alignedRow is one sequence of an alignment.
type alignedRow struct {
	name, seq []byte
	line      int // where it starts
}

// alignmentParser reads Clustal, Stockholm and PHYLIP. Each sequence is spread over the blocks of
// an alignment, so one whole alignment is held at a time.
type alignmentParser struct {
	builder
	in     *infile.Rewinder
	format string
	rows   []alignedRow // those still to be returned
	ahead  []byte       // the first line of the next PHYLIP alignment
}

func (p *alignmentParser) read() (*entry, error) {
	for len(p.rows) == 0 {
		next := p.blocks
		if p.format == formatPHYLIP {
			next = p.phylip
		}
		var err error
		if p.rows, err = next(); err != nil {
			return nil, err
		}
	}
	row := p.rows[0]
	p.rows = p.rows[1:]
	p.start(row.name)
	err := p.add(row.seq, place{p.in, row.line})
	return p.finish(), err
}

func isClustalTitle(line []byte) bool {
	return hasPrefix(line, "CLUSTAL") || bytes.Contains(line, []byte(" multiple sequence alignment"))
}

// blocks reads one alignment of Clustal or Stockholm, whose lines are a name and a part of its
// sequence. The second row of a name in one block belongs to a second sequence of that name.
func (p *alignmentParser) blocks() (rows []alignedRow, _ error) {
	stockholm, opened := p.format == formatStockholm, false
	byName, inBlock := map[string][]int{}, map[string]int{}
	for {
		line, err := p.in.Line()
		at, f := here(p.in), bytes.Fields(line)
		switch {
		case errors.Is(err, io.EOF) && stockholm && opened:
			return nil, at.errorf("the Stockholm alignment is cut short: it has no // line")
		case errors.Is(err, io.EOF) && len(rows) > 0, stockholm && hasPrefix(line, "//"), !stockholm && isClustalTitle(line):
			return rows, p.checkAligned(rows)
		case err != nil:
			return nil, err
		case len(f) == 0, !stockholm && len(bytes.Trim(line, " \t*:.")) == 0:
			clear(inBlock)
			continue
		case startsWith(line, '#') && (stockholm || len(rows) == 0):
		case len(f) == 2, !stockholm && len(f) == 3 && isDigits(f[2]):
			name := string(f[0])
			if inBlock[name] == len(byName[name]) {
				byName[name] = append(byName[name], len(rows))
				rows = append(rows, alignedRow{name: []byte(name), line: at.line})
			}
			row := &rows[byName[name][inBlock[name]]]
			row.seq = append(row.seq, f[1]...)
			inBlock[name]++
		default:
			return nil, at.errorf("this line of %s is not a name and a sequence: the file is cut short or damaged", p.format)
		}
		opened = true
	}
}

func (p *alignmentParser) checkAligned(rows []alignedRow) error {
	for _, row := range rows {
		if len(row.seq) != len(rows[0].seq) {
			return p.in.Errorf(row.line, "the alignment is cut short or damaged: %.80q has %d columns and %.80q has %d",
				row.name, len(row.seq), rows[0].name, len(rows[0].seq))
		}
	}
	return nil
}
