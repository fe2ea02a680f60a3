package cluster

import (
	"math"
	"slices"
	"sort"
)

// survey is what each point finds close by. Points of weight 0 take no part.
type survey struct {
	nearest  [][]neighbor // nearest first
	votes    []float64
	original []bool // no earlier point is at distance 0
}

type neighbor struct {
	distance float64
	point    int32
}

// survey keeps the k nearest points of each.
func (r *run) survey(k int) (survey, error) {
	v := survey{make([][]neighbor, r.n), make([]float64, r.n), make([]bool, r.n)}
	points := slices.DeleteFunc(ascending(r.n), func(i int32) bool { return r.weight[i] == 0 })
	err := r.rows(points, func() func(int, row) {
		return func(i int, own row) {
			best := make([]neighbor, 0, min(k, len(own.to)))
			bound, copies, first := math.Inf(1), 0.0, int32(i)
			for at, x := range own.distance {
				if x == 0 {
					copies += r.weight[own.to[at]]
					first = min(first, own.to[at])
				}
				if x >= bound || r.weight[own.to[at]] == 0 {
					continue
				}
				best = best[:min(len(best), k-1)]
				place := sort.Search(len(best), func(b int) bool { return best[b].distance > x })
				best = slices.Insert(best, place, neighbor{x, own.to[at]})
				if len(best) == k {
					bound = best[k-1].distance
				}
			}
			v.nearest[i], v.votes[i], v.original[i] = best, r.weight[i]/math.Sqrt(copies), first == int32(i)
		}
	})
	return v, err
}
