package matrix

import (
	"cmp"
	"context"
	"slices"

	"wad/lib/internal/symbols"
)

// searcher is scratch space for searching a ballIndex. It outlives a task: a search for the nearest
// has a lead for every ball, and that much garbage for each task would double the peak memory.
type searcher struct {
	*ballIndex
	worker   *panelWorker
	reversed []byte
	leads    []lead
	visited  []bool // by lead.key
}

// lead is a panel that may hold neighbours of one strand.
type lead struct {
	key    int32   // 2·panel + strand
	centre float64 // the coarse distance to the centre of one of its balls
	least  float64 // no member of that ball is nearer
}

func (bx *ballIndex) newSearcher(int) *searcher {
	return &searcher{ballIndex: bx, visited: make([]bool, 2*len(bx.panels))}
}

// searchBalls answers by measuring only the panels that the balls cannot rule out.
func (x *Index) searchBalls(ctx context.Context, bx *ballIndex, lists []*collector) error {
	s := bx.searchers.get()
	defer bx.searchers.put(s)
	s.worker = bx.engine.workers.get()
	defer bx.engine.workers.put(s.worker)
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
				s.leads = append(s.leads, lead{2*p.panels[c] + int32(strand), d, least})
			}
		}
	}
}

func (s *searcher) follow(list *collector) {
	leads := s.leads
	if list.search.Nearest > 0 && len(leads) > 0 {
		// The nearest centre's panel usually brings the bound down so far that few are left to sort.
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
