package cluster_test

import (
	"math"
	"slices"
	"testing"

	"wad/internal/simulate"
	"wad/lib/cluster"
	"wad/lib/distance"
	"wad/lib/matrix"
)

func TestAnIndexGivesTheDistancesOfItsPairs(t *testing.T) {
	all, _ := simulateSet(simulate.Demo)
	comparer := must(distance.NewComparer(distance.Options{}))
	for _, n := range []int{0, 1, 2, len(all)} {
		index := must(matrix.New(t.Context(), all[:n], distance.Options{}, 2))
		for maxDist, d := range map[float64]*cluster.Distances{
			math.Inf(1): must(cluster.FromIndex(t.Context(), index)),
			0.2:         must(cluster.FromIndexWithin(t.Context(), index, 0.2)),
		} {
			got := map[[2]int]float64{}
			for p := range d.Pairs() {
				got[[2]int{max(p.I, p.J), min(p.I, p.J)}] = p.Distance
			}
			for i := range n {
				for j := range i {
					want := must(comparer.Distance(all[i], all[j]))
					if x, listed := got[[2]int{i, j}]; listed != (want <= maxDist) || listed && x != want {
						t.Fatalf("within %v, %d and %d are at %v (listed: %v), want %v", maxDist, i, j, x, listed, want)
					}
				}
			}
			if d.Len() != n || maxDist < 1 && d.Ceiling() != maxDist {
				t.Errorf("%d points within %v: got %d and a ceiling of %v", n, maxDist, d.Len(), d.Ceiling())
			}
		}
		if slices.Contains([]error{
			failure(cluster.FromIndexWithin(t.Context(), index, math.Inf(1))),
			failure(cluster.FromIndexWithin(t.Context(), nil, 1)),
			failure(cluster.FromIndex(t.Context(), nil)),
		}, nil) {
			t.Error("a bad argument is no error")
		}
	}
}
