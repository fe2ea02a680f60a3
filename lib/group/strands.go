package group

import (
	"slices"

	"wad/lib/internal/linkage"
)

// Where both strands were sequenced, many reads have a neighbour on the other strand that is nearly
// as near as their nearest. Comparing both strands always would merge the loci whose repeats are
// each other's reverse complement.
const (
	nearlyAsNear  = 0.9
	leastCrossing = 0.05 // the share of the reads that must have such a neighbour
	leastAcross   = 0.85 // no platform's strands differ by more
)

// findStrands decides whether reads are to be compared on both strands. It also finds how much the
// strands differ: Nanopore's errors depend on the sequence, so the reads of one strand share some.
func (r *run) findStrands(s *sample, workers []*sampleWorker) error {
	const asked, tried = 1000, 3 // reads, and candidates of each on each strand
	s.bothStrands, s.strandsGiven, s.acrossStrands = r.Strands == BothStrands, r.Strands != AutoStrands, 1
	if r.alphabet.Kind != dna || r.Strands == PlusStrand || len(s.reads) == 0 {
		s.bothStrands = false
		return nil
	}
	count := min(asked, len(s.reads))
	items := s.spread(count)
	same, other, nearest := make([]float32, count), make([]float32, count), make([]float32, count)
	r.progress.stage(0)
	err := r.each(count, func(worker, i int) error {
		w := workers[worker]
		nearestOn := func(reverse bool) (best float32) {
			for _, c := range w.candidates(items[i], tried, func(c linkage.Strand) bool { return c.Reverse() == reverse }) {
				best = max(best, w.uncorrected(items[i], c))
			}
			return best
		}
		same[i], other[i] = nearestOn(false), nearestOn(true)
		nearest[i] = max(same[i], other[i])
		return nil
	})
	// A tandem repeat is somewhat like strangers on either strand, so it must show a true relative.
	relative, crossing := 0.7*quantile(nearest, goodQuantile), 0
	var ratios []float32
	for i := range count {
		own := s.reads[items[i]]
		least := max(min(2*(1-own.variety), relative), beyondChance(own))
		if other[i] >= least && other[i] >= nearlyAsNear*same[i] {
			crossing++
		}
		if min(same[i], other[i]) >= least {
			ratios = append(ratios, other[i]/same[i])
		}
	}
	s.bothStrands = s.bothStrands || float64(crossing) >= leastCrossing*float64(count)
	if len(ratios) >= max(count/2, smallestFamily) {
		s.acrossStrands = min(max(quantile(ratios, 0.5), leastAcross), 1)
	}
	return err
}

// crosses reports whether a read's neighbours, the nearest first, show both strands.
func crosses(neighbors []linkage.Neighbor) bool {
	return slices.ContainsFunc(neighbors, func(n linkage.Neighbor) bool {
		return n.Item.Reverse() && n.Similarity >= nearlyAsNear*neighbors[0].Similarity
	})
}

// splitStrands makes two groups of one whose own reads do not show both strands, as where a
// stranded panel of repeats was pooled with unstranded reads.
func (s *sample) splitStrands(g sampleGroup) []sampleGroup {
	const fewest = 3 // on each strand, or the lack of such neighbours may be chance
	forward, reverse, crossing := g, g, 0
	forward.members, reverse.members = nil, nil
	for _, m := range g.members {
		if m.Reverse() {
			reverse.members = append(reverse.members, m)
		} else {
			forward.members = append(forward.members, m)
		}
		if s.crosses[m.ID()] {
			crossing++
		}
	}
	if s.strandsGiven || min(len(forward.members), len(reverse.members)) < fewest || float64(crossing) >= leastCrossing*float64(len(g.members)) {
		return []sampleGroup{g}
	}
	return []sampleGroup{forward, reverse}
}
