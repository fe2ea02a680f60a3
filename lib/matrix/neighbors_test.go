package matrix

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"wad/lib/distance"
	"wad/lib/internal/oracle"
)

// implied returns the neighbours that a search should find in one dense row.
func implied(cells []float64, s Search, wanted func(record int) bool) []Neighbor {
	var found []Neighbor
	for r, d := range cells {
		if d <= s.MaxDist && wanted(r) {
			found = append(found, Neighbor{r, d})
		}
	}
	if s.Nearest > 0 {
		slices.SortStableFunc(found, func(a, b Neighbor) int { return cmp.Compare(a.Distance, b.Distance) })
		found = found[:min(len(found), s.Nearest)]
	}
	return found
}

// expect returns an emit function that checks the groups of records first, first + step, … and a
// function that checks that they reached end.
func expect(t *testing.T, what string, first, step, end int, want func(record int) []Neighbor) (emit func([]Group) error, done func(error)) {
	t.Helper()
	emit = func(groups []Group) error {
		for _, g := range groups {
			if w := want(first); g.Record != first || !slices.Equal(g.Neighbors, w) {
				return fmt.Errorf("got %v, want %v", g, Group{first, w})
			}
			first += step
		}
		return nil
	}
	return emit, func(err error) {
		t.Helper()
		if err != nil || first < end {
			t.Fatalf("%s: at record %d of %d: %v", what, first, end, err)
		}
	}
}

func checkSearches(t *testing.T, strs, queries []string, o distance.Options, shards int) *Index {
	t.Helper()
	x := index(t, strs, o, 3)
	square, rectangle := collect(t, x.Square), against(t, x, queries)
	original := make([]int, len(strs))
	for i, s := range strs {
		original[i] = slices.Index(strs, s)
	}
	// A threshold that is itself a distance tests the edge.
	near := slices.Sorted(slices.Values(square[0]))[len(strs)/20]
	for _, s := range []Search{
		{MaxDist: 0}, {MaxDist: 0.1}, {MaxDist: near}, {MaxDist: math.Inf(1)},
		{MaxDist: math.Inf(1), Nearest: 1}, {MaxDist: math.Inf(1), Nearest: 150}, {MaxDist: near, Nearest: 7},
	} {
		emit, done := expect(t, fmt.Sprintf("queries, %+v, %+v", o, s), 0, 1, len(queries), func(i int) []Neighbor {
			return implied(rectangle[i], s, func(int) bool { return true })
		})
		done(x.NeighborsOf(t.Context(), toBytes(queries), s, emit))

		for _, s.Dedup = range []bool{false, true} {
			s.Shards, s.Shard = shards, max(shards-2, 0)
			emit, done := expect(t, fmt.Sprintf("%+v, %+v", o, s), s.Shard, max(shards, 1), len(strs), func(i int) []Neighbor {
				if s.Dedup && original[i] != i {
					return []Neighbor{{original[i], 0}}
				}
				return implied(square[i], s, func(r int) bool {
					return (r > i || r < i && s.Nearest > 0) && (!s.Dedup || original[r] == r)
				})
			})
			done(x.Neighbors(t.Context(), s, emit))
		}
	}
	return x
}

func TestSearchesByRows(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 10))
	for i, o := range everyDistance {
		if o.Periodic != distance.PeriodicRef {
			checkSearches(t, oracle.Families(rng, "ACGT", 50, 40), oracle.Families(rng, "ACGTN", 5, 40), o, i%4)
		}
	}
	checkSearches(t, []string{"A"}, nil, distance.Options{}, 8)
}

func TestSearchesByBalls(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 12))
	for _, o := range []distance.Options{
		{}, {Rho: 0.2, BothStrands: true}, {Counts: distance.Sqrt}, {Rho: 1, MaxN: 2}, {Weights: []float64{0, 1, 0, 0, 0, 1}},
	} {
		strs := oracle.Families(rng, "ACGT", 2*fewestForBalls+200, 50)
		queries := append(oracle.Families(rng, "ACGTN", 10, 50), strs[:10]...)
		x := checkSearches(t, strs, queries, o, 13)
		if x.balls == nil {
			t.Errorf("%+v: no search used the balls", o)
		} else if made := x.balls.searchers.created; made == 0 || made > x.threads {
			t.Errorf("%+v: %d threads made %d searchers", o, x.threads, made)
		}
	}
}

func TestBadSearches(t *testing.T) {
	x := index(t, []string{"A", "C"}, distance.Options{}, 1)
	ignore := func([]Group) error { return nil }
	for _, s := range []Search{{MaxDist: -1}, {MaxDist: math.NaN()}, {Nearest: -1}, {Shard: 2, Shards: 2}, {Shard: 1}} {
		if x.Neighbors(t.Context(), s, ignore) == nil {
			t.Errorf("%+v was accepted", s)
		}
	}
	if x.NeighborsOf(t.Context(), nil, Search{Dedup: true}, ignore) == nil {
		t.Error("queries were deduplicated")
	}
}
