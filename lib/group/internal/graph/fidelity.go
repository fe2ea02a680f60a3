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

	"wad/lib/group/internal/compare"
	"wad/lib/internal/linkage"
)

const (
	// ShareOfGood of a good read's fidelity is the least that any is taken to have, since a read with no
	// relative looks like a very bad read of whatever is nearest.
	ShareOfGood = 0.8
	// LowestFidelity bounds that in turn, or what is left of chance would be magnified.
	LowestFidelity = 0.2
	// A read that overlaps its neighbours by less than leastOverlap is unlike them because it is from
	// elsewhere, and not only because of errors. None are divided out of it.
	leastOverlap = 0.75
)

// Fidelity is what is known of one read's errors.
type Fidelity struct {
	Estimate float32 // from its nearest neighbours
	Least    float32 // the bound on that
	Partial  bool    // it has only a part in common with its nearest neighbours
}

// Value returns the estimate within its bound.
func (f Fidelity) Value() float32 { return max(f.Estimate, f.Least) }

func sqrt32(x float32) float32 { return float32(math.Sqrt(float64(x))) }

// findFidelities takes each read's neighbours, the nearest first, its witnesses and its overlap.
func findFidelities(f *families, witnesses []int64, overlaps []float32) []Fidelity {
	n := len(f.neighbors)
	// A read with witnesses is its own nearest neighbour.
	nearestOf := func(id int) []linkage.Neighbor {
		if witnesses[id] > 1 {
			own := linkage.Neighbor{Item: linkage.StrandOf(int32(id), false), Similarity: 1}
			return []linkage.Neighbor{own, own, own}
		}
		return nearest(f.neighbors[id])
	}
	// closeness is the q above.
	closeness, best := make([]float32, n), make([]float32, n)
	for id := range n {
		var sum float32
		list := nearestOf(id)
		for _, near := range list {
			sum, best[id] = sum+near.Similarity, max(best[id], near.Similarity)
		}
		closeness[id] = max(sum/float32(max(len(list), 1)), 1e-3)
	}
	// A family may be noisier than the input, as where runs have been pooled.
	least := perFamily(f, func(ids []int32) float32 {
		good := sqrt32(f.quantileOf(ids, best, goodQuantile))
		return max(LowestFidelity, ShareOfGood*good)
	}, func(own, all float32) float32 { return min(own, all) })

	fidelities := make([]Fidelity, n)
	for id := range fidelities {
		var sum float32
		list := nearestOf(id)
		for _, near := range list {
			sum += closeness[near.Item.ID()]
		}
		estimate := min(closeness[id]/sqrt32(max(sum, 1e-3)/float32(max(len(list), 1))), 1)
		switch {
		case overlaps[id] < leastOverlap:
			fidelities[id] = Fidelity{Estimate: 1, Least: 1, Partial: true}
		case best[id] < compare.SurelyRelated(f.Reads[id]):
			fidelities[id] = Fidelity{Estimate: estimate, Least: ShareOfGood}
		default:
			fidelities[id] = Fidelity{Estimate: estimate, Least: least[id]}
		}
	}
	return fidelities
}
