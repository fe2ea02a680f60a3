package repeat

// A sequence is cut into runs by dynamic programming from its end, for the most that the runs save
// over spelling their bases out. A place is either outside the repeats, where bases are free, or
// inside a tract, where bases that belong to no run cost a little. The time is the length times the
// number of motifs.

import "slices"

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

// parse returns the tracts of seq, given the units of each motif in it.
func parse(seq string, motifs []string, units [][]unit) []tract {
	// The most that can be saved from each place on, and the best run that starts there.
	inside, outside, best := make([]int32, len(seq)+1), make([]int32, len(seq)+1), make([]*span, len(seq))
	spans, left := make([][]span, len(motifs)), make([]int, len(motifs))
	for m := range motifs {
		spans[m], left[m] = make([]span, len(units[m])), len(units[m])
	}
	for i := len(seq) - 1; i >= 0; i-- {
		var saving int32
		for m, motif := range motifs {
			k := left[m] - 1
			if k < 0 || int(units[m][k].start) != i {
				continue
			}
			s := &spans[m][k]
			left[m], *s = k, longestRun(seq, units[m][k], spans[m][k+1:], inside)
			s.motif = int32(m)
			if bases := seq[s.start:s.end]; s.edits > 0 && slices.ContainsFunc(motifs, func(motif string) bool { return sameCycle(motif, bases) }) {
				continue // another motif, which has one phase
			}
			s.saving += baseSaving * min(s.end-s.start, int32(len(motif)))
			if best[i] == nil || s.saving-s.cost() > saving {
				best[i], saving = s, s.saving-s.cost()
			}
		}
		outside[i] = max(outside[i+1], saving-tractCost)
		inside[i] = max(outside[i], inside[i+1]-gapCost, saving)
	}
	return trace(inside, outside, best)
}

// longestRun continues a unit with the run that starts at its end, if that has the same bases and it pays.
func longestRun(seq string, u unit, later []span, inside []int32) span {
	for _, next := range later {
		if next.start > u.end {
			break
		}
		if next.start == u.end && next.saving >= inside[u.end] && seq[next.start:next.end] == seq[u.start:u.end] {
			return span{unit: u, stop: next.stop, saving: next.saving}
		}
	}
	return span{unit: u, stop: u.end, saving: inside[u.end]}
}

// trace follows the best choices from the start. What saves nothing is left outside.
func trace(inside, outside []int32, best []*span) (tracts []tract) {
	for i := 0; i < len(best); {
		if outside[i] == outside[i+1] {
			i++
			continue
		}
		t := tract{spans: []span{*best[i]}, saving: int(outside[i]) + tractCost}
		for i = int(best[i].stop); inside[i] > outside[i]; {
			if s := best[i]; s != nil && s.saving-s.cost() == inside[i] {
				t.spans, i = append(t.spans, *s), int(s.stop)
			} else {
				i++
			}
		}
		t.saving -= int(outside[i])
		tracts = append(tracts, t)
	}
	return tracts
}

// repeats keeps the tracts that save at least strong, and the best one that has the first motif, however weak.
// Without that motif it keeps the best of any.
func repeats(tracts []tract, strong int) []tract {
	best, bestSaving := None, 0
	for i, t := range tracts {
		saving := t.saving
		if slices.ContainsFunc(t.spans, func(s span) bool { return s.motif == 0 }) {
			saving += strong
		}
		if saving > bestSaving {
			best, bestSaving = i, saving
		}
	}
	var kept []tract
	for i, t := range tracts {
		if i == best || t.saving >= strong {
			kept = append(kept, t)
		}
	}
	return kept
}
