package matrix

import (
	"cmp"
	"context"
	"math"
	"slices"

	"wad/lib/distance"
	"wad/lib/internal/panel"
	"wad/lib/internal/symbols"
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
	// Widening every ball by more than three distances can be off keeps the bound a bound.
	margin := 1e-6 * c.coarse.scheme.Tail(0, c.coarse.options.MaxN)
	if err != nil {
		return err
	}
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

// searcher is one goroutine's scratch space for searching cells.
type searcher struct {
	*cells
	worker   *panelWorker
	reversed []byte
	leads    []lead
	visited  []bool // by lead.key
}

// lead is a cell that may hold neighbours of one strand.
type lead struct {
	key    int32   // 2·cell + strand
	centre float64 // the coarse distance to the centre of one of its balls
	least  float64 // no member of that ball is nearer
}

func (x *Index) searchCells(ctx context.Context, id int, c *cells, lists []*collector) error {
	w := &x.workers[id]
	if w.searcher == nil {
		w.searcher = &searcher{cells: c, worker: c.engine.worker(id), visited: make([]bool, 2*len(c.panels))}
	}
	s := w.searcher
	for _, list := range lists {
		if err := ctx.Err(); err != nil {
			return err
		}
		s.leads = s.leads[:0]
		s.findLeads(0, list.seq, list.bound)
		if x.options.BothStrands {
			s.reversed = symbols.ReverseComplement(s.reversed, list.seq, x.options.Unicode)
			s.findLeads(1, s.reversed, list.bound)
		}
		s.follow(list)
	}
	return nil
}

func (s *searcher) findLeads(strand int, seq []byte, bound float64) {
	q := s.worker.prepare(strand, seq)
	for _, p := range s.centres {
		reach := bound + p.widest
		for c, d := range s.worker.measure(&s.coarse, p.Panel, q, reach) {
			if least := d - p.radii[c]; least <= bound && d <= reach {
				s.leads = append(s.leads, lead{2*p.cells[c] + int32(strand), d, least})
			}
		}
	}
}

func (s *searcher) follow(list *collector) {
	leads := s.leads
	if list.search.Nearest > 0 && len(leads) > 0 {
		// The nearest centre's cell usually brings the bound down so far that few are left to sort.
		byCentre := func(a, b lead) int { return cmp.Compare(a.centre, b.centre) }
		first := slices.MinFunc(leads, byCentre)
		s.visit(list, first)
		defer func() { s.visited[first.key] = false }()
		leads = slices.DeleteFunc(leads, func(l lead) bool { return l.least > list.bound })
		slices.SortFunc(leads, byCentre)
	}
	for _, l := range leads {
		if l.least <= list.bound && !s.visited[l.key] {
			s.visit(list, l)
		}
	}
	for _, l := range leads {
		s.visited[l.key] = false
	}
}

func (s *searcher) visit(list *collector, l lead) {
	s.visited[l.key] = true
	p, found := s.panels[l.key/2], false
	for c, d := range s.worker.measure(&s.engine.metric, p, &s.worker.queries[l.key%2], list.bound) {
		if d <= list.bound {
			list.offerKind(p.Members[c], d)
			found = true
		}
	}
	if found && list.search.Nearest > 0 {
		list.tighten()
	}
}
