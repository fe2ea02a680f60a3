package linkage

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// points are items in a square, each lying on a strand of its own choosing.
type points struct {
	at       [][2]float64
	reverse  []bool
	measured int
}

func (p *points) Similarity(a int32, b Strand) float32 {
	p.measured++
	if p.reverse[a] != p.reverse[b.ID()] != b.Reverse() {
		return 0
	}
	return float32(max(1-math.Hypot(p.at[a][0]-p.at[b.ID()][0], p.at[a][1]-p.at[b.ID()][1]), 0))
}

func (p *points) nearest(item int32, count int, keep func(Strand) bool) (near []Neighbor) {
	defer func(before int) { p.measured = before }(p.measured)
	for other := range int32(len(p.at)) {
		if s := StrandOf(other, p.reverse[item] != p.reverse[other]); other != item && keep(s) {
			near = append(near, Neighbor{s, p.Similarity(item, s)})
		}
	}
	slices.SortFunc(near, NearestFirst)
	return near[:min(count, len(near))]
}

func (p *points) Near(item int32, keep func(Strand) bool) (items []Strand) {
	for _, n := range p.nearest(item, 6, keep) {
		items = append(items, n.Item)
	}
	return items
}

func (p *points) build(t *testing.T, known int) *Tree {
	neighbors := make([][]Neighbor, len(p.at))
	for i := range neighbors {
		neighbors[i] = p.nearest(int32(i), known, func(Strand) bool { return true })
	}
	tree, err := Build(t.Context(), neighbors, []Items{p}, Options{Floor: 0.1, Pairs: 6, Progress: func(float64) {}})
	if err != nil {
		t.Fatal(err)
	}
	return tree
}

func TestAllPairsGiveExactAverageLinkage(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for range 20 {
		var p points
		var clusters [][]int32
		for i := range int32(1 + rng.IntN(40)) {
			p.at, p.reverse = append(p.at, [2]float64{rng.Float64() / 2, rng.Float64() / 2}), append(p.reverse, rng.IntN(2) == 0)
			clusters = append(clusters, []int32{i})
		}
		var want []float64
		for len(clusters) > 1 {
			best, first, second := -1.0, 0, 0
			for i, a := range clusters {
				for j, b := range clusters[:i] {
					sum := 0.0
					for _, x := range a {
						for _, y := range b {
							sum += float64(p.Similarity(x, StrandOf(y, p.reverse[x] != p.reverse[y])))
						}
					}
					if mean := sum / float64(len(a)*len(b)); mean > best {
						best, first, second = mean, j, i
					}
				}
			}
			want, clusters[first] = append(want, best), append(clusters[first], clusters[second]...)
			clusters = slices.Delete(clusters, second, second+1)
		}
		var got []float64
		for _, join := range p.build(t, len(p.at)).Joins {
			got = append(got, float64(join.Similarity))
		}
		slices.Sort(got)
		slices.Sort(want)
		if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-5 }) {
			t.Fatalf("joins at %v, want %v", got, want)
		}
	}
}

func TestAFewNeighborsFindWholeClustersAndTheirStrands(t *testing.T) {
	const blobs, size = 3, 200
	rng := rand.New(rand.NewPCG(2, 0))
	var p points
	for i := range blobs * size {
		p.at = append(p.at, [2]float64{0.7*float64(i%blobs) + rng.Float64()/5, rng.Float64() / 5})
		p.reverse = append(p.reverse, rng.IntN(2) == 0)
	}
	tree, found := p.build(t, 3), 0
	for _, root := range tree.Roots {
		tree.Cut(root, 0.6, func(node int32) {
			found++
			members := tree.Members(node)
			for _, m := range members {
				if first := members[0]; m.ID()%blobs != first.ID()%blobs || m.Reverse() != first.Reverse() != (p.reverse[m.ID()] != p.reverse[first.ID()]) {
					t.Fatalf("item %d is in the wrong cluster or on the wrong strand", m.ID())
				}
			}
		})
	}
	if found != blobs || p.measured > 40*len(p.at) {
		t.Errorf("%d clusters from %d measurements", found, p.measured)
	}
}
