package repeat

// A sequence is cut into runs by dynamic programming from its end, for the most that the runs save
// over spelling their bases out. A place is either outside the repeats, where bases are free, or
// inside a tract, where bases that belong to no run cost a little. The time is the length times the
// number of motifs.

import (
	"slices"

	"wad/internal/scratch"
)

// What is saved and spent, in halves of a letter.
const (
	baseSaving = 2
	runCost    = 7 // the brackets and the count: a lone unit of four bases just pays
	editCost   = 6 // in a long unit, its place and its kind
	gapCost    = 1 // for each base between two runs of a tract
	tractCost  = 8 // three copies of three bases just pay, and so does a gap of eight
)

// A span is a run in its sequence.
type span struct {
	unit         // its first
	motif  int32 // the one that it is a copy of
	stop   int32 // the end of its last unit
	saving int32 // by it and all that follows, but for the cost of starting it
}

func (s *span) cost() int32 {
	if size := s.end - s.start; size <= longestShort && s.edits > 0 {
		return baseSaving * size // alone it saves nothing, but it is no gap
	}
	return runCost + editCost*s.edits
}

// A tract is runs that lie close together.
type tract struct {
	spans  []span
	saving int
}

// lone reports a single copy of a long motif, which is no repeat by itself.
func (t tract) lone() bool { return len(t.spans) == 1 && t.spans[0].end == t.spans[0].stop }

// A parser holds the memory of one parse for the next.
type parser struct {
	// The most that can be saved from each place on, and the best of the spans that start there, or None.
	inside, outside, best []int32
	spans                 []span // for each unit of each motif, the best run that starts with it
}

// parse returns the tracts of seq, given the units of each motif in it.
func (p *parser) parse(seq string, motifs []string, units [][]unit) []tract {
	p.inside, p.outside, p.best = scratch.Zeroed(p.inside, len(seq)+1), scratch.Zeroed(p.outside, len(seq)+1), scratch.Sized(p.best, len(seq))
	var first, next, end [mostMotifs]int // each motif's part of spans; those from next on are done
	p.spans = p.spans[:0]
	for m := range motifs {
		first[m] = len(p.spans)
		for _, u := range units[m] {
			// One motif in another phase is no variant of a second.
			if u.edits == 0 || !slices.ContainsFunc(motifs, func(motif string) bool { return sameCycle(motif, seq[u.start:u.end]) }) {
				p.spans = append(p.spans, span{unit: u, motif: int32(m)})
			}
		}
		next[m], end[m] = len(p.spans), len(p.spans)
	}
	for i := len(seq) - 1; i >= 0; i-- {
		var saving int32
		p.best[i] = None
		for m, motif := range motifs {
			if next[m] == first[m] || int(p.spans[next[m]-1].start) != i {
				continue
			}
			next[m]--
			s := &p.spans[next[m]]
			s.stop, s.saving = longestRun(seq, s.unit, p.spans[next[m]+1:end[m]], p.inside[s.end])
			if s.saving += baseSaving * min(s.end-s.start, int32(len(motif))); s.saving-s.cost() > saving {
				p.best[i], saving = int32(next[m]), s.saving-s.cost()
			}
		}
		p.outside[i] = max(p.outside[i+1], saving-tractCost)
		p.inside[i] = max(p.outside[i], p.inside[i+1]-gapCost, saving)
	}
	return p.trace()
}

// longestRun continues a unit with the run that starts at its end, if that has the same bases and it pays.
func longestRun(seq string, u unit, later []span, alone int32) (stop, saving int32) {
	for _, next := range later {
		if next.start > u.end {
			break
		}
		if next.start == u.end && next.saving >= alone && seq[next.start:next.end] == seq[u.start:u.end] {
			return next.stop, next.saving
		}
	}
	return u.end, alone
}

// trace follows the best choices from the start. What saves nothing is left outside.
func (p *parser) trace() (tracts []tract) {
	for i := 0; i < len(p.best); {
		if p.outside[i] == p.outside[i+1] {
			i++
			continue
		}
		t := tract{spans: []span{p.spans[p.best[i]]}, saving: int(p.outside[i]) + tractCost}
		for i = int(t.spans[0].stop); p.inside[i] > p.outside[i]; {
			if k := p.best[i]; k != None && p.spans[k].saving-p.spans[k].cost() == p.inside[i] {
				t.spans, i = append(t.spans, p.spans[k]), int(p.spans[k].stop)
			} else {
				i++
			}
		}
		t.saving -= int(p.outside[i])
		tracts = append(tracts, t)
	}
	return tracts
}

// repeats keeps the tracts that save at least strong, and the best one that has the first motif, however weak.
// Without that motif it keeps the best of any. Then it adds those that pay for the gap to one that is kept.
func repeats(tracts []tract, strong int) (kept []tract) {
	keep, best, bestSaving := make([]bool, len(tracts)), None, 0
	for i, t := range tracts {
		saving := t.saving
		if slices.ContainsFunc(t.spans, func(s span) bool { return s.motif == 0 }) {
			saving += strong
		}
		if saving > bestSaving {
			best, bestSaving = i, saving
		}
		keep[i] = t.saving >= strong && !t.lone()
	}
	if best == None {
		return nil
	}
	keep[best] = true
	gap := func(i int) int { return int(tracts[i+1].spans[0].start - tracts[i].spans[len(tracts[i].spans)-1].stop) }
	for i := 1; i < len(tracts); i++ {
		keep[i] = keep[i] || keep[i-1] && tracts[i].saving-tractCost >= gapCost*gap(i-1)
	}
	for i := len(tracts) - 2; i >= 0; i-- {
		keep[i] = keep[i] || keep[i+1] && tracts[i].saving-tractCost >= gapCost*gap(i)
	}
	for i, t := range tracts {
		if keep[i] {
			kept = append(kept, t)
		}
	}
	return kept
}
