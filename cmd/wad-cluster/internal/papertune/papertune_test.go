package papertune

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"wad/lib/cluster"
)

func TestQuantilesMatchSorting(t *testing.T) {
	for seed := range uint64(20) {
		rng := rand.New(rand.NewPCG(seed, 1))
		const ceiling = 2
		n := 2 + rng.IntN(12)
		weights := make([]int64, n)
		var pairs []cluster.Pair
		var all []float64
		for i := range n {
			weights[i] = 1 + rng.Int64N(1+int64(seed%3))
			all = append(all, make([]float64, weights[i]*(weights[i]-1)/2)...)
			for j := range i {
				x := math.Round(rng.Float64()*30) / 10
				if x <= ceiling {
					pairs = append(pairs, cluster.Pair{I: i, J: j, Distance: x})
				}
				all = append(all, slices.Repeat([]float64{min(x, ceiling)}, int(weights[i]*weights[j]))...)
			}
		}
		slices.Sort(all)
		d, err := cluster.FromPairs(n, slices.Values(pairs), ceiling)
		if err != nil {
			t.Fatal(err)
		}
		shares := []float64{0.02, 0.2, 0.9}
		for k, got := range quantiles(d, weights, shares...) {
			whole, part := math.Modf(shares[k] * float64(len(all)-1))
			want := all[int(whole)]*(1-part) + all[min(int(whole)+1, len(all)-1)]*part
			if math.Abs(got-want) > 1e-12 {
				t.Errorf("seed %d: quantile %v is %v, want %v", seed, shares[k], got, want)
			}
		}
	}
}

func TestTuneRepeatsForASeedAndImprovesWithTrials(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	x, rows := make([]float64, 200), make([][]float64, 200)
	for i := range x {
		x[i] = float64(i%5*4) + rng.NormFloat64()
		for _, y := range x[:i] {
			rows[i] = append(rows[i], math.Abs(x[i]-y))
		}
	}
	d, err := cluster.FromTriangle(rows)
	if err != nil {
		t.Fatal(err)
	}
	tune := func(s Search) (cluster.Settings, float64) {
		r, err := s.Tune(t.Context(), d, cluster.Options{})
		if err != nil || r.Eps < r.Low || r.Eps > r.High {
			t.Fatalf("%+v: %+v, %v", s, r.Settings, err)
		}
		c, err := cluster.DBSCAN(t.Context(), d, r.Settings, cluster.Options{})
		if err != nil {
			t.Fatal(err)
		}
		return r.Settings, c.Silhouette
	}
	first, score := tune(Search{Trials: 60, Seed: 1})
	if other, _ := tune(Search{Trials: 60, Seed: 2}); other == first {
		t.Error("the seed changes nothing")
	}
	if again, _ := tune(Search{Trials: 60, Seed: 1}); again != first {
		t.Errorf("%+v, then %+v", first, again)
	}
	if _, early := tune(Search{Trials: 1, Seed: 1}); early >= score {
		t.Errorf("one trial scores %v, and sixty %v", early, score)
	}
	if fixed, _ := tune(Search{Trials: 20, MinSamples: 4}); fixed.MinSamples != 4 {
		t.Errorf("got %+v", fixed)
	}
}
