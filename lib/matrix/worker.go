package matrix

import (
	"context"
	"math"
	"slices"

	"wad/internal/scratch"
	"wad/lib/distance"
	"wad/lib/internal/symbols"
)

// engine computes dense rows in one way.
type engine interface {
	// prepare builds, if it has not yet, what all rowers share.
	prepare(ctx context.Context) error
	// rower returns the one of a worker.
	rower(worker int) rower
}

// rower fills rows on one goroutine.
type rower interface {
	fill(ctx context.Context, rows []row) error
}

// row asks for the distances from seq to the columns from one on. Earlier cells may be overwritten.
type row struct {
	seq   []byte
	from  int
	cells []float64 // by column
}

// block is some rows, in memory that the next use takes over.
type block struct {
	rows  []row
	cells []float64
}

// reset returns n rows of the given width.
func (b *block) reset(n, width int) []row {
	b.rows, b.cells = scratch.Sized(b.rows, n), scratch.Sized(b.cells, n*width)
	for i := range b.rows {
		b.rows[i].cells = b.cells[i*width:][:width:width]
	}
	return b.rows
}

// worker is what one goroutine keeps from task to task.
type worker struct {
	rower    rower
	block    block
	reversed block
	searcher *searcher
}

// fill computes rows on the goroutine of worker id, on both strands if those count.
func (x *Index) fill(ctx context.Context, id int, rows []row) error {
	w := &x.workers[id]
	if w.rower == nil {
		w.rower = x.engine.rower(id)
	}
	if err := w.rower.fill(ctx, rows); err != nil {
		return err
	}
	if x.options.BothStrands {
		// Reversing both strings changes no distance, so the row may be the one reversed.
		reversed := w.reversed.reset(len(rows), len(x.columns))
		for i, r := range rows {
			reversed[i].seq, reversed[i].from = symbols.ReverseComplement(reversed[i].seq, r.seq, x.options.Unicode), r.from
		}
		if err := w.rower.fill(ctx, reversed); err != nil {
			return err
		}
		for i, r := range rows {
			for c := r.from; c < len(r.cells); c++ {
				r.cells[c] = min(r.cells[c], reversed[i].cells[c])
			}
		}
	}
	if x.options.Rho > 1 || len(x.options.Weights) > 0 {
		for _, r := range rows {
			if slices.Contains(r.cells[r.from:], math.Inf(1)) {
				return distance.ErrOverflow
			}
		}
	}
	return nil
}
