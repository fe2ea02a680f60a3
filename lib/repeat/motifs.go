package repeat

import (
	"cmp"
	"slices"
)

const (
	// mostMotifs bounds the work on a sequence that is all small repeats. The best are kept.
	mostMotifs = 12
	// shortestSecond is the run, in bases, that a short motif other than the main one needs in some allele.
	// Shorter ones lie beside most repeats, and would only clutter the structure.
	shortestSecond = 12
	// takeOver is above 1 since, amid a worn repeat, many a longer word has near copies and so needs fewer brackets.
	takeOver = 2
)

type candidate struct {
	array
	allele int
}

// choose takes the motifs of the best arrays, passing over those that an earlier motif accounts for.
func (f *finder) choose(candidates []candidate) {
	slices.SortStableFunc(candidates, func(a, b candidate) int { return b.score - a.score })
	for _, c := range candidates {
		motif := c.motif(f.seqs[c.allele])
		known := slices.ContainsFunc(f.motifs, func(other string) bool {
			// A much shorter motif gets its chance: where indels blur a period, a multiple of it can score best.
			// So does one with many copies beside a short motif, which may be a part of it.
			rival := len(motif) > longestShort && 2*len(other) < 3*len(motif) && (len(other) > longestShort || c.len() < manyCopies*c.period)
			return sameCycle(other, motif) || rival && 2*covered(f.unitsOf(other, c.allele), c.array) > c.len()
		})
		if known || len(motif) > longestShort && !tandem(findUnits(c.near(f.seqs[c.allele]), motif)) {
			continue
		}
		if f.motifs = append(f.motifs, motif); len(f.motifs) == mostMotifs {
			return
		}
	}
}

// near returns the array with a period on each side.
func (a array) near(seq string) string {
	return seq[max(0, a.start-a.period):min(len(seq), a.end+a.period)]
}

// tandem reports whether one unit starts where another ends.
func tandem(units []unit) bool {
	return slices.ContainsFunc(units, func(u unit) bool {
		_, found := slices.BinarySearchFunc(units, u.end, byStart)
		return found
	})
}

func byStart(u unit, start int32) int { return cmp.Compare(u.start, start) }

// covered counts the bases of an array that lie in units.
func covered(units []unit, a array) (bases int) {
	first, _ := slices.BinarySearchFunc(units, int32(a.start-2*longestPeriod), byStart)
	reached := a.start
	for _, u := range units[first:] {
		if int(u.start) >= a.end {
			break
		}
		end := min(int(u.end), a.end)
		bases, reached = bases+max(0, end-max(reached, int(u.start))), max(reached, end)
	}
	return bases
}

// dropIdle leaves out each long motif that does not pay, the longest first. It must pay for being spelt, and
// save twice what the shorter motifs did on its bases.
func (f *finder) dropIdle() {
	slices.SortStableFunc(f.motifs, func(a, b string) int { return len(a) - len(b) })
	for m := len(f.motifs) - 1; m >= 0 && len(f.motifs[m]) > longestShort; m-- {
		without, pays := slices.Delete(slices.Clone(f.motifs), m, m+1), false
		for allele := 0; allele < len(f.seqs) && !pays; allele++ {
			own, others := f.savings(allele, f.motifs, m)
			if own -= baseSaving * len(f.motifs[m]); own > 0 {
				_, before := f.savings(allele, without, None)
				pays = own > takeOver*(before-others)
			}
		}
		if !pays {
			f.motifs = without
		}
	}
}

// savings returns what the runs of one motif save on an allele, and what those of the others do.
func (f *finder) savings(allele int, motifs []string, m int) (own, others int) {
	for _, t := range f.parse(allele, motifs) {
		if t.lone() {
			continue
		}
		for _, s := range t.spans {
			switch saving := int(baseSaving*(s.stop-s.start) - s.cost()); {
			case int(s.motif) != m:
				others += saving
			case s.edits == 0 && s.stop > s.end:
				own += takeOver * saving // exact copies in a row are no such accident
			default:
				own += saving
			}
		}
	}
	return own, others
}

// rank orders the motifs by the bases that they cover, and drops those that have no run worth naming.
// A long motif becomes the commonest of its copies.
func (f *finder) rank() {
	var runs []Run
	for allele, seq := range f.seqs {
		runs = append(runs, structure(seq, f.motifs, f.tractsOf(allele)).Runs...)
	}
	for i, r := range runs {
		// A long run of a changed unit has a motif of its own.
		if r.Motif == None && !r.bare && r.Len() >= shortestSecond {
			if !slices.ContainsFunc(f.motifs, func(motif string) bool { return sameCycle(motif, r.Bases) }) && len(f.motifs) < mostMotifs {
				f.motifs = append(f.motifs, r.Bases)
			}
			runs[i].Motif = slices.Index(f.motifs, r.Bases)
		}
	}
	runs = slices.DeleteFunc(runs, func(r Run) bool { return r.Motif == None })
	copies, motifs := map[string]int{}, slices.Clone(f.motifs)
	for _, r := range runs {
		copies[r.Bases] += r.Copies
	}
	for _, r := range runs {
		if copies[r.Bases] > max(copies[motifs[r.Motif]], len(f.seqs)) && !slices.Contains(motifs, r.Bases) {
			motifs[r.Motif] = r.Bases
		}
	}
	bases, named := map[string]int{}, map[string]bool{}
	for _, r := range runs {
		motif := motifs[r.Motif]
		bases[motif] += r.Len()
		named[motif] = named[motif] || r.Len() >= shortestSecond || len(motif) > longestShort
	}
	slices.SortStableFunc(motifs, func(a, b string) int { return bases[b] - bases[a] })
	if len(runs) > 0 {
		named[motifs[0]] = true
	}
	f.motifs = slices.DeleteFunc(motifs, func(motif string) bool { return !named[motif] })
}
