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
	// rower returns a new one, for the worker with this number.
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
	// With bounded, a cell that is above its entry in bounds may be any number above that.
	bounded bool
	bounds  []float64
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
		b.rows[i] = row{cells: b.cells[i*width:][:width:width]}
	}
	return b.rows
}

// worker is the scratch space of one task, which is kept for a later one.
type worker struct {
	rower    rower
	block    block
	reversed block
	strands  [][]byte // the reverse complement of each row
}

// fill computes rows, on both strands if those count.
func (x *Index) fill(ctx context.Context, w *worker, rows []row) error {
	fill := w.rower.fill
	if x.options.BothStrands {
		fill = func(ctx context.Context, rows []row) error { return x.fillBothStrands(ctx, w, rows) }
	}
	if err := fill(ctx, rows); err != nil {
		return err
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

// fillBothStrands reverses the rows, not the columns: reversing both strings changes no distance.
func (x *Index) fillBothStrands(ctx context.Context, w *worker, rows []row) error {
	others := w.reversed.reset(len(rows), len(x.columns))
	w.strands = scratch.Sized(w.strands, len(rows))
	for i := range rows {
		r, other := &rows[i], &others[i]
		w.strands[i] = symbols.ReverseComplement(w.strands[i], r.seq, x.options.Unicode)
		other.seq, other.from, other.bounded, other.bounds = w.strands[i], r.from, true, r.cells
		if x.strands != nil && x.strands.against(r.seq) {
			r.seq, other.seq = other.seq, r.seq
		}
	}
	if err := w.rower.fill(ctx, rows); err != nil {
		return err
	}
	if err := w.rower.fill(ctx, others); err != nil {
		return err
	}
	for i, r := range rows {
		for c := r.from; c < len(r.cells); c++ {
			r.cells[c] = min(r.cells[c], others[i].cells[c])
		}
	}
	return nil
}
