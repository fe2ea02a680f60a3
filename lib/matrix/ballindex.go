package matrix

import (
	"context"
	"math"
	"slices"

	"wad/lib/distance"
	"wad/lib/internal/panel"
)

// ballIndex finds near strings without trying all.
//
// The first few terms of a distance are a lower bound on it, and a pseudometric of their own: the
// coarse distance, which the dense levels give for a few nanoseconds a pair. The strings are
// divided into balls, each within a radius of its centre, and neighbouring balls share a small
// panel. By the triangle inequality, no member of a ball is nearer to a query than the coarse
// distance to its centre less the radius. So a query is measured against the centres, a few in
// every hundred strings, and then against only the panels that they cannot rule out; and there
// each column stops as soon as its own sum passes the bound.
type ballIndex struct {
	engine  *panelEngine
	coarse  metric
	centres []centrePanel
	panels  []*panel.Panel // their Members are kinds

	searchers pool[searcher]
}

// centrePanel holds the centres of some balls, and by column what else is known of each.
type centrePanel struct {
	*panel.Panel
	radii  []float64
	panels []int32 // of the members
	widest float64
}

const (
	coarseLevels = 4
	ballColumns  = 128
	// fewestForBalls is the size of set below which whole rows are as quick.
	fewestForBalls = 1024
)

// ballsFor returns the ball index if it would speed a search up.
func (x *Index) ballsFor(ctx context.Context, s Search) (balls *ballIndex, useful bool, err error) {
	e, ok := x.engine.(*panelEngine)
	if !ok || x.options.Metric != distance.WAD || len(x.records.distinct) < fewestForBalls || e.vocabulary().DenseLevels() == 0 {
		return nil, false, nil
	}
	o := e.metric.options
	o.MaxN = min(coarseLevels, e.vocabulary().DenseLevels(), e.metric.scheme.Last())
	coarse := newMetric(o)
	// From half the greatest coarse distance on, a threshold rules too little out.
	if greatest := coarse.scheme.Tail(0, o.MaxN); math.IsInf(greatest, 1) || greatest == 0 || s.Nearest == 0 && s.MaxDist >= greatest/2 {
		return nil, false, nil
	}
	x.building.Lock()
	defer x.building.Unlock()
	if x.balls == nil {
		bx := &ballIndex{engine: e, coarse: coarse}
		// The vocabulary knows the engine's columns, which may be the records' other strands.
		kinds := make([][]byte, len(x.records.first))
		for kind, record := range x.records.first {
			kinds[kind] = e.columns[x.columnOf[record]]
		}
		if err := bx.build(ctx, kinds); err != nil {
			return nil, false, err
		}
		bx.searchers.create = bx.newSearcher
		x.balls = bx
	}
	return x.balls, true, nil
}

func (bx *ballIndex) build(ctx context.Context, seqs [][]byte) error {
	e, threads := bx.engine, bx.engine.threads
	balls, err := bx.divide(ctx, seqs)
	if err != nil {
		return err
	}

	var runs [][]int32
	panelOf, size := make([]int32, len(balls)), 0
	centres := make([][]byte, len(balls))
	for i, b := range balls {
		if size += b.size; i == 0 || size > panel.MaxBytes || len(runs[len(runs)-1])+len(b.members) > ballColumns {
			runs, size = append(runs, nil), b.size
		}
		last := len(runs) - 1
		runs[last], panelOf[i], centres[i] = append(runs[last], b.members...), int32(last), seqs[b.centre]
	}
	if bx.panels, err = e.build(ctx, threads, seqs, sortRuns(threads, seqs, runs), &e.metric); err != nil {
		return err
	}

	panels, err := e.build(ctx, threads, centres, sortRuns(threads, centres, cut(centres, count(len(balls)), ballColumns)), &bx.coarse)
	if err != nil {
		return err
	}
	// Widening every ball by more than three distances can be off keeps the bound a bound.
	margin := 1e-6 * bx.coarse.scheme.Tail(0, bx.coarse.options.MaxN)
	for _, p := range panels {
		cp := centrePanel{Panel: p}
		for _, i := range p.Members {
			cp.radii, cp.panels = append(cp.radii, balls[i].radius+margin), append(cp.panels, panelOf[i])
		}
		cp.widest = slices.Max(cp.radii)
		bx.centres = append(bx.centres, cp)
	}
	return nil
}
