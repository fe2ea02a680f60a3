package matrixout

import (
	"fmt"
	"io"
	"math"

	"wad/cmd/internal/ordered"
	"wad/lib/matrix"
)

// Pairs writes version 1 of the pairs format (docs/formats.md).
type Pairs struct {
	*batcher[[]pairRow]
	out     ordered.Output
	style   Style
	columns []string
	ref     bool
	rows    int
}

// pairRow has a distance of NaN for a query with no match.
type pairRow struct {
	id1, id2 string
	distance float64
}

// NewPairs starts a list whose neighbours have the ids in columns.
func NewPairs(out ordered.Output, columns []string, frame Frame, style Style) *Pairs {
	if !style.NoHeader {
		_, _ = io.WriteString(out, frame.opening(style.Digits)+"\nid1\tid2\tdistance\n")
	}
	drain := func(lines []byte, rows *[]pairRow) []byte {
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
	return &Pairs{batcher: newBatcher(out, style.Threads, drain), out: out, style: style, columns: columns, ref: frame.Ref}
}

// Write adds groups, whose Record fields index ids. It keeps no hold on groups.
func (p *Pairs) Write(ids []string, groups []matrix.Group) error {
	for _, group := range groups {
		id := ids[group.Record]
		var err error
		if !p.ref {
			err = p.add(pairRow{id, id, 0})
		} else if len(group.Neighbors) == 0 {
			err = p.add(pairRow{id, "NA", math.NaN()})
		}
		for i := 0; i < len(group.Neighbors) && err == nil; i++ {
			err = p.add(pairRow{id, p.columns[group.Neighbors[i].Record], group.Neighbors[i].Distance})
		}
		if err != nil {
			return err
		}
	}
	return p.pause()
}

func (p *Pairs) add(row pairRow) error {
	p.rows++
	*p.current = append(*p.current, row)
	return p.added(len(row.id1) + len(row.id2) + p.style.cellBytes())
}

// End writes the line that marks the list as whole, after Flush.
func (p *Pairs) End(records int, digest *Digest) {
	if !p.style.NoHeader {
		_, _ = fmt.Fprintf(p.out, "#wad-pairs end rows=%d records=%d digest=%s\n", p.rows, records, digest)
	}
}
