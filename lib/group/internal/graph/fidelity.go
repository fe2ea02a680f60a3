package graph

// A read's fidelity, from 0 to 1, is its similarity to the molecule that it was read from. Errors
// fall independently, so two reads' similarity is about the product of their fidelities and the
// similarity of their molecules. Dividing by the fidelities leaves the last, and one range of cuts
// then serves accurate and noisy reads alike.
//
// A read's nearest neighbours are taken to come from its own molecule. If it is q like them, and
// they are q′ like theirs, its fidelity is q/√q′.

import (
	"math"
	"slices"

	"wad/lib/group/internal/compare"
	"wad/lib/internal/linkage"
)

const (
	// A read with no relative looks like a bad read of its nearest stranger. So no fidelity is
	// taken to be under ShareOfGood of a good read's to the power 1.25, since noisier reads also
	// vary more, or under LowestFidelity.
	ShareOfGood, LowestFidelity = 0.8, 0.2
	// A read that overlaps its neighbours by less than leastOverlap is a stranger: it is unlike them
	// because it is from elsewhere, and not only because of errors.
	leastOverlap = 0.75
	// partialFidelity is that of such a read, whose errors cannot be seen.
	partialFidelity = 0.9
	// smallestFamily is the fewest related reads that can show what a good read is.
	smallestFamily = 16
	// goodQuantile is the place of a good read among all.
	goodQuantile = 0.9
)

func sqrt32(x float32) float32 { return float32(math.Sqrt(float64(x))) }

// Fidelity is what is known of one read's errors.
type Fidelity struct {
	Estimate float32 // from its nearest neighbours
	Least    float32 // the bound on that
	Partial  bool    // it has only a part in common with its nearest neighbours
}

// Value returns the estimate within its bound.
func (f Fidelity) Value() float32 { return max(f.Estimate, f.Least) }

// findFidelities takes each read's neighbours, the nearest first.
func findFidelities(s *Sample, neighbors [][]linkage.Neighbor, overlaps []float32) []Fidelity {
	n := len(neighbors)
	fidelities := make([]Fidelity, n)
	if n == 0 {
		return nil
	}
	// A read's copies are its nearest neighbours.
	nearest := func(i int, use func(id int32, similarity float32)) {
		copies := int(min(s.Copies[i]-1, compare.NearestCount))
		for range copies {
			use(int32(i), 1)
		}
		for _, near := range neighbors[i][:min(compare.NearestCount-copies, len(neighbors[i]))] {
			use(near.Item.ID(), near.Similarity)
		}
	}
	count := float32(min(compare.NearestCount, max(n-1, 1)))
	closeness, best := make([]float32, n), make([]float32, n)
	for i := range n {
		var sum, terms float32
		nearest(i, func(_ int32, similarity float32) {
			sum, terms, best[i] = sum+similarity, terms+1, max(best[i], similarity)
		})
		closeness[i] = max(sum/max(terms, count), 1e-3)
	}
	least := s.leastFidelities(neighbors, best)
	for i := range n {
		var sum, terms float32
		nearest(i, func(id int32, _ float32) { sum, terms = sum+closeness[id], terms+1 })
		if terms > 0 {
			fidelities[i].Estimate = min(closeness[i]/sqrt32(sum/terms), 1)
		}
		fidelities[i].Least = least[i]
		if overlaps[i] < leastOverlap {
			fidelities[i] = Fidelity{partialFidelity, partialFidelity, true}
		}
	}
	return fidelities
}

// leastFidelities returns the least fidelity of each read, given its similarity to its nearest.
// A family of related reads may be noisier than the input, as where runs have been pooled.
func (s *Sample) leastFidelities(neighbors [][]linkage.Neighbor, best []float32) []float32 {
	least := func(ids []int32) float32 {
		good := sqrt32(s.quantileOf(ids, best, goodQuantile))
		return max(LowestFidelity, ShareOfGood*good*sqrt32(sqrt32(good)))
	}
	family := make([]int32, len(best)) // a forest
	for i := range family {
		family[i] = int32(i)
	}
	bounds := slices.Repeat([]float32{least(slices.Clone(family))}, len(best))
	root := func(i int32) int32 {
		for ; family[i] != i; i = family[i] {
			family[i] = family[family[i]]
		}
		return i
	}
	for i, list := range neighbors {
		for _, near := range list[:min(len(list), compare.NearestCount)] {
			if near.Similarity >= compare.SurelyRelated(s.Reads[i]) {
				family[root(int32(i))] = root(near.Item.ID())
			}
		}
	}
	members := make([][]int32, len(best))
	for i := range int32(len(best)) {
		members[root(i)] = append(members[root(i)], i)
	}
	for r, list := range members {
		if len(list) >= smallestFamily {
			bounds[r] = min(bounds[r], least(list))
		}
	}
	for i := range bounds {
		bounds[i] = bounds[root(int32(i))]
	}
	for i, similarity := range best {
		if similarity < compare.SurelyRelated(s.Reads[i]) {
			bounds[i] = ShareOfGood
		}
	}
	return bounds
}
