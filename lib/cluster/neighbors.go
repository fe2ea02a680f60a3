package cluster

import (
	"math"
	"slices"
	"sort"
)

// neighborhoods is what each point finds close by. Points at distance 0 are copies of one another.
type neighborhoods struct {
	nearest [][]neighbor // nearest first
	copies  []float64    // the weight of the point and its copies together
	// damped is the point's weight, scaled down so that c copies weigh √c together.
	damped []float64
	// spacing is the distance to the nearest point that is no copy, or +Inf if none is known.
	spacing []float64
}

type neighbor struct {
	distance float64
	point    int32
}

// findNeighbors keeps the k nearest points of each.
func (r *run) findNeighbors(k int) (neighborhoods, error) {
	h := neighborhoods{make([][]neighbor, r.n), make([]float64, r.n), make([]float64, r.n), make([]float64, r.n)}
	err := r.rows(ascending(r.n), func() func(int, row) {
		return func(i int, own row) {
			best := make([]neighbor, 0, min(k, len(own.to)))
			bound, spacing, copies := math.Inf(1), math.Inf(1), 0.0
			for at, x := range own.distance {
				if x == 0 {
					copies += r.weight[own.to[at]]
				} else if x < spacing {
					spacing = x
				}
				if x >= bound {
					continue
				}
				best = best[:min(len(best), k-1)]
				place := sort.Search(len(best), func(b int) bool { return best[b].distance > x })
				best = slices.Insert(best, place, neighbor{x, own.to[at]})
				if len(best) == k {
					bound = best[k-1].distance
				}
			}
			h.nearest[i], h.copies[i], h.spacing[i] = best, copies, spacing
			h.damped[i] = r.weight[i] / math.Sqrt(copies)
		}
	})
	return h, err
}

// distinct counts the chosen points, with each set of copies as one.
func (r *run) distinct(h neighborhoods, chosen func(i int) bool) (count float64) {
	for i, copies := range h.copies {
		if chosen(i) {
			count += r.weight[i] / copies
		}
	}
	return math.Round(count)
}

// coreDistances returns the eps at which each point becomes a core point, or +Inf.
func (r *run) coreDistances(minSamples int, nearest [][]neighbor) []float64 {
	core := slices.Repeat([]float64{math.Inf(1)}, r.n)
	for i, list := range nearest {
		wanted := float64(minSamples)
		for _, near := range list {
			if wanted -= r.weight[near.point]; wanted <= 0 {
				core[i] = near.distance
				break
			}
		}
	}
	return core
}
