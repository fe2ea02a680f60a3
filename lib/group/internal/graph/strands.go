package graph

// Where both strands were sequenced, many reads cross: they have a neighbour on the other strand that is
// nearly as near as their nearest. Comparing both strands always would merge the loci whose repeats are
// each other's reverse complement. So that is done for a whole run in which reads cross, and in any other
// run for the families in which they do.

import (
	"slices"

	"wad/lib/group/internal/compare"
	"wad/lib/internal/linkage"
)

// Strands is the public type of that name.
type Strands int

// Its values.
const (
	AutoStrands Strands = iota
	BothStrands
	PlusStrand
)

const (
	// nearlyAsNear is the least share of its similarity on one strand that a read has on the other.
	// Nanopore's errors depend on the sequence, so the reads of one strand share some.
	nearlyAsNear = 0.85
	// leastCrossing is the share of the reads that must cross.
	leastCrossing = 0.05
	// shareOfGoodNeighbor is how near, as a share of a good read's nearest, a neighbour surely is of the same locus.
	shareOfGoodNeighbor = 0.7
)

// runStrands is what some reads from all over the run say of its strands.
type runStrands struct {
	both bool
	// across is the similarity of reads of the two strands, as a share of that within one.
	across float32
	// sameLocus is the similarity at which two reads are of one locus, even if they are repeats.
	sameLocus float32
}

// related reports whether a similarity shows a read's own locus. A tandem repeat is somewhat like
// other loci on either strand, so it needs more than other reads do.
func (r runStrands) related(own compare.Read, similarity float32) bool {
	return similarity >= max(min(2*(1-own.Complexity), r.sameLocus), compare.SurelyRelated(own))
}

// crosses takes a read's similarity to its nearest neighbour on its own strand and on the other.
func (r runStrands) crosses(own compare.Read, same, other float32) bool {
	return r.related(own, other) && other >= nearlyAsNear*same
}

// askRun looks for the nearest neighbours of some reads on each strand. The sample must not be empty.
func (b *builder) askRun() (runStrands, error) {
	const asked, tried = 1000, 3 // reads, and candidates of each on each strand
	ids := b.spread(min(asked, len(b.Reads)))
	same, other, best := make([]float32, len(ids)), make([]float32, len(ids)), make([]float32, len(ids))
	b.pool.Step(0)
	err := b.pool.Each(len(ids), func(worker, i int) error {
		w := b.workers[worker]
		same[i], other[i] = w.nearestOn(false, ids[i], tried), w.nearestOn(true, ids[i], tried)
		best[i] = max(same[i], other[i])
		return nil
	})
	r, crossing := runStrands{across: 1, sameLocus: shareOfGoodNeighbor * Quantile(best, goodQuantile)}, 0
	var ratios []float32
	for i, id := range ids {
		if r.crosses(b.Reads[id], same[i], other[i]) {
			crossing++
		}
		if r.related(b.Reads[id], min(same[i], other[i])) {
			ratios = append(ratios, other[i]/same[i])
		}
	}
	r.both = b.Strands == BothStrands || float64(crossing) >= leastCrossing*float64(len(ids))
	if len(ratios) >= max(len(ids)/2, smallestFamily) {
		r.across = min(max(Quantile(ratios, 0.5), nearlyAsNear), 1)
	}
	return r, err
}

// nearestOn returns the highest similarity of a read to so many of its candidates on one strand.
func (w *worker) nearestOn(reverse bool, id int32, count int) (best float32) {
	for _, c := range w.candidates(id, count, func(c linkage.Strand) bool { return c.Reverse() == reverse }) {
		best = max(best, w.adjusted(id, c))
	}
	return best
}

// askFamilies says of each read whether its family crosses.
func (r runStrands) askFamilies(f *families) []bool {
	nearestOn := func(reverse bool, id int32) float32 {
		at := slices.IndexFunc(f.neighbors[id], func(n linkage.Neighbor) bool { return n.Item.Reverse() == reverse })
		if at < 0 {
			return 0
		}
		return f.neighbors[id][at].Similarity
	}
	both := make([]bool, len(f.neighbors))
	for _, ids := range f.members {
		crossing := 0
		for _, id := range ids {
			if r.crosses(f.Reads[id], nearestOn(false, id), nearestOn(true, id)) {
				crossing++
			}
		}
		for _, id := range ids {
			both[id] = float64(crossing) >= leastCrossing*float64(len(ids))
		}
	}
	return both
}

// compares reports whether a read is compared with this strand of another.
func (b *builder) compares(id int32, other linkage.Strand) bool {
	return !other.Reverse() || b.bothStrands[id] || b.bothStrands[other.ID()]
}
