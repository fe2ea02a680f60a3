package cluster_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"wad/lib/cluster"
)

func TestDBSCANMatchesThePlainAlgorithm(t *testing.T) {
	forEachProblem(t, 900, func(rng *rand.Rand, p problem, d *cluster.Distances) {
		radii := p.radii()
		s := cluster.Settings{Eps: radii[rng.IntN(1+len(radii)/4)], MinSamples: 1 + rng.IntN(9)}
		got := must(cluster.DBSCAN(t.Context(), d, s, cluster.Options{Weights: p.weights}))
		labels, core, clusters := p.dbscan(s)
		if !slices.Equal(got.Labels, labels) || !slices.Equal(got.Core, core) {
			t.Fatalf("%+v: got %v %v, want %v %v", s, got.Labels, got.Core, labels, core)
		}
		medoids, least := make([]int, clusters), slices.Repeat([]float64{math.Inf(1)}, clusters)
		var all, clustered float64
		for i, c := range labels {
			if all += float64(p.weights[i]); c >= 0 {
				clustered += float64(p.weights[i])
				if total, _ := p.totals(i, labels, clusters); total[c] < least[c]-1e-10 {
					least[c], medoids[c] = total[c], i
				}
			}
		}
		if !slices.Equal(got.Medoids, medoids) {
			t.Errorf("medoids %v, want %v", got.Medoids, medoids)
		}
		silhouette, overall := -1.0, 0.0
		if clusters >= 2 {
			silhouette = p.score(cluster.Silhouette, s)
			overall = silhouette * clustered / all
		}
		if !near(got.Silhouette, silhouette, 1e-12) || !near(got.OverallSilhouette, overall, 1e-12) {
			t.Errorf("silhouettes %v and %v, want %v and %v", got.Silhouette, got.OverallSilhouette, silhouette, overall)
		}
	})
}

func TestSweepScoresEveryEps(t *testing.T) {
	forEachProblem(t, 300, func(rng *rand.Rand, p problem, d *cluster.Distances) {
		objective := cluster.Objective(rng.IntN(3))
		minSamples := []int{1 + rng.IntN(4), 4 + rng.IntN(10)}
		for _, curve := range must(cluster.Sweep(t.Context(), d, objective, minSamples, cluster.Options{Weights: p.weights})) {
			for _, eps := range p.radii() {
				s := cluster.Settings{Eps: eps, MinSamples: curve.MinSamples}
				if got, want := curve.At(eps), p.score(objective, s); !near(got, want, 1e-11) {
					t.Errorf("objective %d at %+v: got %v, want %v", objective, s, got, want)
					return
				}
			}
		}
	})
}

func TestTuneFindsTheBestAndBreaksTies(t *testing.T) {
	checked := 0
	forEachProblem(t, 300, func(_ *rand.Rand, p problem, d *cluster.Distances) {
		got := must(cluster.Tune(t.Context(), d, 0, cluster.Options{Weights: p.weights}))
		radii, top := p.radii(), math.Inf(-1)
		var want cluster.Settings
		for _, m := range []int{3, 5, 8, 13, 2} {
			if m == 2 && want.MinSamples != 0 {
				break
			}
			for _, eps := range slices.Backward(radii) {
				s := cluster.Settings{Eps: eps, MinSamples: m}
				if score := p.score(cluster.Auto, s); score > top+1e-10 {
					top, want = score, s
				}
			}
		}
		if got.Separated && want.MinSamples == 0 {
			t.Fatalf("got %+v, want %+v", got, want)
		}
		if !got.Separated {
			labels, _, _ := p.dbscan(got.Settings)
			if math.IsInf(p.limit, 1) && slices.ContainsFunc(labels, func(c int) bool { return c != 0 }) {
				t.Errorf("%+v gives %v, not one cluster", got.Settings, labels)
			}
			return
		}
		checked++
		k := slices.Index(radii, want.Eps)
		if got.MinSamples != want.MinSamples || got.Eps < want.Eps || got.Eps > p.limit || k+1 < len(radii) && got.Eps >= radii[k+1] {
			t.Errorf("got %+v, want %+v or an eps short of the next distance", got.Settings, want)
		}
	})
	if checked < 230 {
		t.Errorf("only %d choices were checked", checked)
	}
}

func upperRows(p problem, scale float64) [][]float64 {
	rows := make([][]float64, len(p.d))
	for i, row := range p.d {
		for _, x := range row[i+1:] {
			rows[i] = append(rows[i], x*scale)
		}
	}
	return rows
}

func sameBits(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return math.Float64bits(x) == math.Float64bits(y) })
}

func TestThreadsAndHugeDistancesChangeNoBit(t *testing.T) {
	p := randomProblem(rand.New(rand.NewPCG(7, 7)), 500)
	tune := func(threads int, scale float64) cluster.Tuning {
		d := must(cluster.FromTriangle(upperRows(p, scale)))
		return must(cluster.Tune(t.Context(), d, 0, cluster.Options{Weights: p.weights, Threads: threads}))
	}
	want := tune(1, 1)
	for _, got := range []cluster.Tuning{tune(2, 1), tune(7, 1), tune(1, 0x1p1018)} {
		for k, curve := range got.Curves {
			if !want.Separated || !sameBits(curve.Score, want.Curves[k].Score) {
				t.Errorf("the scores differ for min samples %d", curve.MinSamples)
			}
		}
	}
}

// A chain of blobs is one thin component, too large for all its points to be scored.
func TestSampledScoresStayClose(t *testing.T) {
	const blobs, size = 500, 12
	rng := rand.New(rand.NewPCG(3, 3))
	x := make([]float64, blobs*size)
	var pairs []cluster.Pair
	for i := range x {
		x[i] = float64(i/size) + 0.3*rng.Float64()
		for j := max(0, i-3*size); j < i; j++ {
			if gap := math.Abs(x[i] - x[j]); gap <= 1.5 {
				pairs = append(pairs, cluster.Pair{I: i, J: j, Distance: gap})
			}
		}
	}
	d := must(cluster.FromPairs(len(x), slices.Values(pairs), 1.5))
	curve := must(cluster.Sweep(t.Context(), d, cluster.Silhouette, []int{3}, cluster.Options{}))[0]
	for _, eps := range []float64{0.03, 0.1, 0.5} {
		exact := must(cluster.DBSCAN(t.Context(), d, cluster.Settings{Eps: eps, MinSamples: 3}, cluster.Options{})).Silhouette
		if got := curve.At(eps); !near(got, exact, 0.01) || near(got, exact, 1e-12) {
			t.Errorf("at eps %v the sample scores %v and all the points %v", eps, got, exact)
		}
	}
	tuned := must(cluster.Tune(t.Context(), d, 0, cluster.Options{}))
	if got := len(must(cluster.DBSCAN(t.Context(), d, tuned.Settings, cluster.Options{})).Medoids); got != blobs {
		t.Errorf("%d clusters, want %d", got, blobs)
	}
}

func TestProgressRisesToOneAndCancellingStops(t *testing.T) {
	p := randomProblem(rand.New(rand.NewPCG(7, 7)), 200)
	d := must(cluster.FromTriangle(upperRows(p, 1)))
	for name, call := range map[string]func(context.Context, cluster.Options) error{
		"DBSCAN": func(ctx context.Context, o cluster.Options) error {
			return failure(cluster.DBSCAN(ctx, d, cluster.Settings{Eps: 0.5, MinSamples: 8}, o))
		},
		"Tune": func(ctx context.Context, o cluster.Options) error { return failure(cluster.Tune(ctx, d, 5, o)) },
	} {
		var seen []float64
		err := call(t.Context(), cluster.Options{Progress: func(f float64) { seen = append(seen, f) }})
		if err != nil || !slices.IsSorted(seen) || !near(seen[len(seen)-1], 1, 1e-9) {
			t.Errorf("%s: error %v, progress %v", name, err, seen)
		}
		for _, at := range []float64{0.01, 0.33, 0.5, 0.9} {
			ctx, cancel := context.WithCancel(t.Context())
			err := call(ctx, cluster.Options{Progress: func(f float64) {
				if f >= at {
					cancel()
				}
			}})
			if cancel(); !errors.Is(err, context.Canceled) {
				t.Errorf("%s cancelled at %v: got %v", name, at, err)
			}
		}
	}
}

func failure[T any](_ T, err error) error { return err }

func TestBadArgumentsAreErrors(t *testing.T) {
	ctx, none := t.Context(), cluster.Options{}
	two, s := must(cluster.FromTriangle([][]float64{{1}, {}})), cluster.Settings{Eps: 1, MinSamples: 1}
	list := func(p cluster.Pair) error { return failure(cluster.FromPairs(2, slices.Values([]cluster.Pair{p}), 1)) }
	spent := false
	once := func(yield func(cluster.Pair) bool) {
		if !spent {
			spent = yield(cluster.Pair{J: 1})
		}
	}
	for name, err := range map[string]error{
		"square rows":       failure(cluster.FromTriangle([][]float64{{0, 1}, {1, 0}})),
		"NaN":               failure(cluster.FromTriangle([][]float64{{math.NaN()}, {}})),
		"infinity":          failure(cluster.FromTriangle([][]float64{{}, {math.Inf(1)}})),
		"negative":          list(cluster.Pair{J: 1, Distance: -1}),
		"point too high":    list(cluster.Pair{J: 2}),
		"point too low":     list(cluster.Pair{I: -1}),
		"negative n":        failure(cluster.FromPairs(-1, once, 1)),
		"NaN ceiling":       failure(cluster.FromPairs(2, once, math.NaN())),
		"single-use list":   failure(cluster.FromPairs(2, once, 1)),
		"nil distances":     failure(cluster.DBSCAN(ctx, nil, s, none)),
		"zero distances":    failure(cluster.Tune(ctx, &cluster.Distances{}, 0, none)),
		"NaN eps":           failure(cluster.DBSCAN(ctx, two, cluster.Settings{Eps: math.NaN(), MinSamples: 1}, none)),
		"no min samples":    failure(cluster.DBSCAN(ctx, two, cluster.Settings{Eps: 1}, none)),
		"min samples -1":    failure(cluster.Tune(ctx, two, -1, none)),
		"too few weights":   failure(cluster.DBSCAN(ctx, two, s, cluster.Options{Weights: []int64{1}})),
		"weight 0":          failure(cluster.DBSCAN(ctx, two, s, cluster.Options{Weights: []int64{1, 0}})),
		"weights too heavy": failure(cluster.DBSCAN(ctx, two, s, cluster.Options{Weights: []int64{1 << 53, 1}})),
		"negative threads":  failure(cluster.DBSCAN(ctx, two, s, cluster.Options{Threads: -1})),
		"unknown objective": failure(cluster.Sweep(ctx, two, 9, []int{1}, none)),
	} {
		if err == nil {
			t.Errorf("%s: no error", name)
		}
	}
	if _, _, err := cluster.Agreement([]int{1}, []int{}); err == nil {
		t.Error("labellings of different lengths: no error")
	}
}

// The expected values are scikit-learn's.
func TestAgreement(t *testing.T) {
	for _, c := range []struct {
		a, b     string
		ari, nmi float64
	}{
		{"", "", 1, 1},
		{"aaaa", "bbbb", 1, 1},
		{"abcd", "dcba", 1, 1},
		{"aaaa", "abcd", 0, 0},
		{"aabb", "abab", -0.5, 0},
		{"aabc", "aabb", 0.5714285714285714, 0.8},
		{"aaabbb", "aabbcc", 0.24242424242424243, 0.5158037429793889},
	} {
		ari, nmi, err := cluster.Agreement([]byte(c.a), []rune(c.b))
		if err != nil || !near(ari, c.ari, 1e-14) || !near(nmi, c.nmi, 1e-14) {
			t.Errorf("%q and %q: got %v, %v, %v; want %v, %v", c.a, c.b, ari, nmi, err, c.ari, c.nmi)
		}
	}
}
