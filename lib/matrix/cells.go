package matrix

import (
	"context"
	"math"
	"slices"

	"wad/lib/distance"
	"wad/lib/internal/panel"
)

// cells is an index for finding near strings without trying all.
//
// The first few terms of a distance are a lower bound on it, and a pseudometric of their own: the
// coarse distance, which the dense levels give for a few nanoseconds a pair. The strings are
// divided into balls, each within a radius of its centre, and neighbouring balls share a small
// panel, a cell. By the triangle inequality, no member of a ball is nearer to a query than the
// coarse distance to its centre less the radius. So a query is measured against the centres, a few
// in every hundred strings, and then against only the cells that they cannot rule out; and there
// each column stops as soon as its own sum passes the bound.
type cells struct {
	engine  *panelEngine
	coarse  metric
	centres []centrePanel
	panels  []*panel.Panel // their Members are kinds
}

// centrePanel holds the centres of some balls, and by column what else is known of each.
type centrePanel struct {
	*panel.Panel
	radii  []float64
	cells  []int32
	widest float64
}

const (
	coarseLevels = 4
	cellColumns  = 128
	// fewestForCells is the size of set below which whole rows are as quick.
	fewestForCells = 1024
)

// cellsFor returns the cells if they would speed a search up, and otherwise nil.
func (x *Index) cellsFor(ctx context.Context, s Search) (*cells, error) {
	e, ok := x.engine.(*panelEngine)
	if !ok || x.options.Metric != distance.WAD || e.vocabulary.DenseLevels() == 0 || len(x.records.distinct) < fewestForCells {
		return nil, nil
	}
	o := e.metric.options
	o.MaxN = min(coarseLevels, e.vocabulary.DenseLevels(), e.metric.scheme.Last())
	coarse := newMetric(o)
	// From half the greatest coarse distance on, a threshold rules too little out.
	if greatest := coarse.scheme.Tail(0, o.MaxN); math.IsInf(greatest, 1) || s.Nearest == 0 && s.MaxDist >= greatest/2 {
		return nil, nil
	}
	if x.cells == nil {
		c := &cells{engine: e, coarse: coarse}
		if err := c.build(ctx, x.records.distinct); err != nil {
			return nil, err
		}
		x.cells = c
	}
	return x.cells, nil
}

func (c *cells) build(ctx context.Context, seqs [][]byte) error {
	e, threads := c.engine, len(c.engine.workers)
	balls, err := c.divide(ctx, seqs)
	if err != nil {
		return err
	}

	var runs [][]int32
	cellOf, size := make([]int32, len(balls)), 0
	centres := make([][]byte, len(balls))
	for i, b := range balls {
		if size += b.size; i == 0 || size > panelBytes || len(runs[len(runs)-1])+len(b.members) > cellColumns {
			runs, size = append(runs, nil), b.size
		}
		cell := len(runs) - 1
		runs[cell], cellOf[i], centres[i] = append(runs[cell], b.members...), int32(cell), seqs[b.centre]
	}
	if c.panels, err = e.build(ctx, 0, threads, seqs, runs, &e.metric); err != nil {
		return err
	}

	panels, err := e.build(ctx, 0, threads, centres, cut(centres, count(len(balls)), cellColumns), &c.coarse)
	if err != nil {
		return err
	}
	// Widening every ball by more than three distances can be off keeps the bound a bound.
	margin := 1e-6 * c.coarse.scheme.Tail(0, c.coarse.options.MaxN)
	for _, p := range panels {
		cp := centrePanel{Panel: p}
		for _, i := range p.Members {
			cp.radii, cp.cells = append(cp.radii, balls[i].radius+margin), append(cp.cells, cellOf[i])
		}
		cp.widest = slices.Max(cp.radii)
		c.centres = append(c.centres, cp)
	}
	return nil
}
