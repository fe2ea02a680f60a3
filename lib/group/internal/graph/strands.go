package graph

import (
	"slices"

	"wad/lib/group/internal/compare"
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
func (b *builder) findStrands() error {
	const asked, tried = 1000, 3 // reads, and candidates of each on each strand
	count := min(asked, len(b.Reads))
	items := b.spread(count)
	same, other, nearest := make([]float32, count), make([]float32, count), make([]float32, count)
	b.pool.Step(0)
	err := b.pool.Each(count, func(worker, i int) error {
		w := b.workers[worker]
		nearestOn := func(reverse bool) (best float32) {
			for _, c := range w.candidates(items[i], tried, func(c linkage.Strand) bool { return c.Reverse() == reverse }) {
				best = max(best, w.adjusted(items[i], c))
			}
			return best
		}
		same[i], other[i] = nearestOn(false), nearestOn(true)
		nearest[i] = max(same[i], other[i])
		return nil
	})
	// A tandem repeat is somewhat like strangers on either strand, so it must show a true relative.
	relative, crossing := 0.7*Quantile(nearest, goodQuantile), 0
	var ratios []float32
	for i := range count {
		own := b.Reads[items[i]]
		least := max(min(2*(1-own.Complexity), relative), compare.SurelyRelated(own))
		if other[i] >= least && other[i] >= nearlyAsNear*same[i] {
			crossing++
		}
		if min(same[i], other[i]) >= least {
			ratios = append(ratios, other[i]/same[i])
		}
	}
	b.BothStrands = b.BothStrands || float64(crossing) >= leastCrossing*float64(count)
	if len(ratios) >= max(count/2, smallestFamily) {
		b.acrossStrands = min(max(Quantile(ratios, 0.5), leastAcross), 1)
	}
	return err
}

// crosses reports whether a read's neighbours, the nearest first, show both strands.
func crosses(neighbors []linkage.Neighbor) bool {
	return slices.ContainsFunc(neighbors, func(n linkage.Neighbor) bool {
		return n.Item.Reverse() && n.Similarity >= nearlyAsNear*neighbors[0].Similarity
	})
}
