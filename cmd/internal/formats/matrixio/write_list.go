package matrixio

import (
	"io"
	"math"

	"wad/internal/parallel"
	"wad/lib/matrix"
)

// Pairs writes version 1 of the pairs format (docs/formats.md).
type Pairs struct {
	batches *parallel.Batcher[[]printedPair]
	out     parallel.Output
	style   Style
	columns []string
	ref     bool
	rows    int
}

// printedPair has a distance of NaN for a query with no match.
type printedPair struct {
	id1, id2 string
	distance float64
}

// NewPairs starts a list whose neighbours have the ids in columns.
func NewPairs(out parallel.Output, columns []string, frame Frame, style Style) *Pairs {
	if !style.NoHeader {
		_, _ = io.WriteString(out, frame.firstLine(style.Digits)+"\n"+pairsHeader+"\n")
	}
	drain := func(lines []byte, rows *[]printedPair) []byte {
		for _, row := range *rows {
			lines = append(append(append(append(lines, row.id1...), '\t'), row.id2...), '\t')
			if math.IsNaN(row.distance) {
				lines = append(lines, "NA\n"...)
			} else {
				lines = append(style.Digits.Append(lines, row.distance), '\n')
			}
		}
		*rows = (*rows)[:0]
		return lines
	}
	return &Pairs{batches: parallel.NewBatcher(out, style.Threads, drain), out: out, style: style, columns: columns, ref: frame.Ref}
}

// Write adds groups, whose Record fields index ids. It keeps no hold on groups.
func (p *Pairs) Write(ids []string, groups []matrix.Group) error {
	for _, group := range groups {
		id := ids[group.Record]
		var err error
		if !p.ref {
			err = p.add(printedPair{id, id, 0})
		} else if len(group.Neighbors) == 0 {
			err = p.add(printedPair{id, "NA", math.NaN()})
		}
		for i := 0; i < len(group.Neighbors) && err == nil; i++ {
			err = p.add(printedPair{id, p.columns[group.Neighbors[i].Record], group.Neighbors[i].Distance})
		}
		if err != nil {
			return err
		}
	}
	return p.batches.Pause()
}

func (p *Pairs) add(row printedPair) error {
	p.rows++
	*p.batches.Current = append(*p.batches.Current, row)
	return p.batches.Added(len(row.id1) + len(row.id2) + p.style.cellBytes())
}

// Flush returns when every row is written.
func (p *Pairs) Flush() error { return p.batches.Flush() }

// End writes the line that marks the list as whole, after Flush.
func (p *Pairs) End(records int, digest *Digest) {
	if !p.style.NoHeader {
		_, _ = io.WriteString(p.out, lastLine(p.rows, records, digest)+"\n")
	}
}
