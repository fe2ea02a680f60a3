package distance_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"wad/internal/testkit"
	"wad/lib/distance"
	"wad/lib/internal/oracle"
)

func comparer(t *testing.T, o distance.Options) *distance.Comparer {
	t.Helper()
	c, err := distance.NewComparer(o)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// metric returns the distance that o describes, as a plain function.
func metric(t *testing.T, o distance.Options) func(s, u string) float64 {
	t.Helper()
	c := comparer(t, o)
	return func(s, u string) float64 {
		t.Helper()
		d, err := c.Distance([]byte(s), []byte(u))
		if err != nil {
			t.Fatal(err)
		}
		return d
	}
}

func levels(t *testing.T, o distance.Options, s, u string) (all []distance.Level) {
	t.Helper()
	err := comparer(t, o).Levels([]byte(s), []byte(u), func(l distance.Level) bool {
		all = append(all, l)
		return true
	})
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func number(t *testing.T, cell string) float64 {
	t.Helper()
	x, err := strconv.ParseFloat(cell, 64)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

func TestGolden(t *testing.T) {
	type column struct {
		name     string
		options  distance.Options
		relative float64
		absolute float64
	}
	files := map[string][]column{
		"wad": {{"distance", distance.Options{}, 1e-12, 0}, {"distance_max_n_60", distance.Options{MaxN: 60}, 1e-12, 0}},
		"periodic": {
			{"periodic_all", distance.Options{Periodic: distance.PeriodicAll}, 1e-12, 0},
			{"periodic_ref", distance.Options{Periodic: distance.PeriodicRef}, 1e-12, 0},
		},
		"baselines": {
			{"kmer_angle_3", distance.Options{Metric: distance.KmerAngle, K: 3}, 1e-12, 0},
			{"kmer_js_3", distance.Options{Metric: distance.KmerJS, K: 3}, 0, 1e-9},
			{"levenshtein", distance.Options{Metric: distance.Levenshtein}, 0, 0},
			{"damerau", distance.Options{Metric: distance.Damerau}, 0, 0},
			{"lcs", distance.Options{Metric: distance.LCS}, 0, 0},
			{"wad_sqrt_0.6", distance.Options{Counts: distance.Sqrt}, 0, 1e-7},
		},
	}
	for file, columns := range files {
		for _, row := range testkit.Table(t, testkit.Shared(t, "golden/"+file+".tsv")) {
			for _, c := range columns {
				if c.options.Unicode = true; row["rho"] != "" {
					c.options.Rho = number(t, row["rho"])
				}
				got, want := metric(t, c.options)(row["seq1"], row["seq2"]), number(t, row[c.name])
				if !(math.Abs(got-want) <= c.relative*want+c.absolute) {
					t.Errorf("%s of %q, %q at %q = %v, want %v", c.name, row["seq1"], row["seq2"], row["rho"], got, want)
				}
			}
		}
	}
}

func checkAgainstDefinition(t *testing.T, pairs func(check func(s, u string))) {
	t.Helper()
	rhos := []float64{0.15, 0.6, 0.999999, 1, 1.5}
	c, swept := comparer(t, distance.Options{Unicode: true}), make([]float64, len(rhos))
	cut := metric(t, distance.Options{MaxN: 5, Unicode: true})
	sqrt := metric(t, distance.Options{Counts: distance.Sqrt, Unicode: true})
	weighted := metric(t, distance.Options{Weights: []float64{0, 1e-9, 3}, Unicode: true})
	pairs(func(s, u string) {
		if err := c.Sweep([]byte(s), []byte(u), rhos, swept); err != nil {
			t.Fatal(err)
		}
		thetas := append(oracle.Thetas(s, u, false), 0, 0, 0, 0, 0)
		for i, rho := range rhos {
			if want := oracle.Sum(thetas, rho); !oracle.Close(swept[i], want) {
				t.Fatalf("d(%q, %q) at %v = %v, want %v", s, u, rho, swept[i], want)
			}
		}
		if got, want := cut(s, u), oracle.Sum(thetas[:5], 0.6); !oracle.Close(got, want) {
			t.Fatalf("d(%q, %q) up to 5 = %v, want %v", s, u, got, want)
		}
		if got, want := weighted(s, u), 1e-9*thetas[1]+3*thetas[2]; !oracle.Close(got, want) {
			t.Fatalf("weighted d(%q, %q) = %v, want %v", s, u, got, want)
		}
		if got, want := sqrt(s, u), oracle.Sum(oracle.Thetas(s, u, true), 0.6); !(math.Abs(got-want) <= 1e-7) {
			t.Fatalf("sqrt d(%q, %q) = %v, want %v", s, u, got, want)
		}
	})
}

func TestAllShortStrings(t *testing.T) {
	checkAgainstDefinition(t, func(check func(s, u string)) {
		for _, strs := range [][]string{oracle.AllStrings("ab", 7), oracle.AllStrings("#$\x00", 4)} {
			for i, s := range strs {
				for _, u := range strs[:i+1] {
					check(s, u)
				}
			}
		}
	})
}

func TestRandomAndRepetitiveStrings(t *testing.T) {
	var many []rune
	for r := range rune(2000) {
		many = append(many, 0x4e00+r)
	}
	rng := rand.New(rand.NewPCG(1, 1))
	checkAgainstDefinition(t, func(check func(s, u string)) {
		for _, letters := range []string{"a", "ab", "ACGT", "aé語🧬", string(many)} {
			for range 8 {
				s := oracle.Repetitive(rng, letters, 300)
				check(s, oracle.Mutate(rng, s, letters, rng.IntN(4)))
				check(s, oracle.Repetitive(rng, letters, 300))
				check(oracle.Random(rng, letters, 200), oracle.Random(rng, letters, 150))
			}
		}
	})
}

// A^m·C against A^(m+1)·C has counts past 2^24, squared norms past 2^48, and angles near 1e-15.
func TestHugeCounts(t *testing.T) {
	if testing.Short() {
		t.Skip("skipped: it takes 400 MB")
	}
	const m = 1<<24 + 100
	s, want := strings.Repeat("A", m)+"C", 0.0
	for n := int64(1); n <= 150; n++ {
		c := m - n + 1
		want += math.Pow(0.6, float64(n)) * oracle.Angle(c*c+1, (c+1)*(c+1)+1, c*(c+1)+1)
	}
	if got := metric(t, distance.Options{})(s, "A"+s); !oracle.Close(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// Long strings are first sorted only shallowly, and again in full once deeper levels count.
func TestLongStrings(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	s := oracle.Random(rng, "ACGT", 270_000)
	u := oracle.Mutate(rng, s, "ACGT", 3)
	all := levels(t, distance.Options{MaxN: 100}, s, u)
	for _, n := range []int{3, 16, 96, 97} {
		a1, a2, b := oracle.Products(oracle.Counts(s, n), oracle.Counts(u, n))
		shallow := levels(t, distance.Options{MaxN: n}, s, u)
		if l := shallow[n-1]; l != all[n-1] || l.A1 != uint64(a1) || l.A2 != uint64(a2) || l.B != uint64(b) {
			t.Errorf("got %+v and %+v, want %d %d %d", l, all[n-1], a1, a2, b)
		}
	}
}

func TestTinyAndHugeDistances(t *testing.T) {
	a := func(n int) string { return strings.Repeat("A", n) }
	for _, c := range []struct {
		options distance.Options
		m, n    int
		want    float64
	}{
		{distance.Options{}, 100, 101, math.Pi / 2 * math.Pow(0.6, 101)},
		{distance.Options{}, 5000, 5001, math.SmallestNonzeroFloat64},
		{distance.Options{}, 5000, 5000, 0},
		{distance.Options{MaxN: 5000}, 5000, 5001, 0},
		{distance.Options{MaxN: 5001}, 5000, 5002, math.SmallestNonzeroFloat64},
		{distance.Options{Rho: 1}, 100000, 100007, 7 * math.Pi / 2},
		{distance.Options{Rho: 0.9999}, 20000, 20001, math.Pi / 2 * math.Exp(20001*math.Log(0.9999))},
		{distance.Options{Rho: 2}, 5000, 5000, 0},
	} {
		if got := metric(t, c.options)(a(c.m), a(c.n)); !oracle.Close(got, c.want) {
			t.Errorf("%+v: d(A×%d, A×%d) = %v, want %v", c.options, c.m, c.n, got, c.want)
		}
	}
	if _, err := distance.Between(a(5000), a(5001), 2); !errors.Is(err, distance.ErrOverflow) {
		t.Errorf("an overflow gave %v", err)
	}
}

func TestLevels(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 20 {
		s := oracle.Repetitive(rng, "ACGT", 250)
		u := oracle.Mutate(rng, s, "ACGT", 2)
		thetas, all := oracle.Thetas(s, u, false), levels(t, distance.Options{}, s, u)
		if len(all) != len(thetas) {
			t.Fatalf("%d levels, want %d", len(all), len(thetas))
		}
		for i, l := range all {
			a1, a2, b := oracle.Products(oracle.Counts(s, i+1), oracle.Counts(u, i+1))
			if l.N != i+1 || l.A1 != uint64(a1) || l.A2 != uint64(a2) || l.B != uint64(b) || !oracle.Close(l.Theta, thetas[i]) ||
				!oracle.Close(l.Weight, math.Pow(0.6, float64(i+1))) || !oracle.Close(l.Cumulative, oracle.Sum(thetas[:i+1], 0.6)) {
				t.Fatalf("%q, %q: got %+v, want %d %d %d and θ = %v", s, u, l, a1, a2, b, thetas[i])
			}
		}
	}
	for _, o := range []distance.Options{
		{MaxN: 3}, {BothStrands: true}, {Counts: distance.Sqrt}, {Weights: []float64{1, 2}},
		{Periodic: distance.PeriodicRef}, {Periodic: distance.PeriodicAll, Rho: 0.99},
	} {
		for _, u := range []string{"CTGCTG", "AGCAGC", "CAGCAGCAGT"} {
			all := levels(t, o, "CAGCAGCAG", u)
			if got, want := all[len(all)-1].Cumulative, metric(t, o)("CAGCAGCAG", u); got != want {
				t.Errorf("%+v, %q: the levels add up to %v, not %v", o, u, got, want)
			}
		}
	}
}

func TestBothStrands(t *testing.T) {
	for _, m := range []distance.Metric{distance.WAD, distance.KmerAngle, distance.KmerJS, distance.Levenshtein} {
		one, both := metric(t, distance.Options{Metric: m}), metric(t, distance.Options{Metric: m, BothStrands: true})
		if d := both("AACGURYKMBVDHSWN-", "-NWSDHBVKMRYACGUU"); d != 0 {
			t.Errorf("%s: the two strands are %v apart", m, d)
		}
		if got, want := both("AAAACCAG", "CUGGTTTA"), one("AAAACCAG", "TAAACCAG"); got != want {
			t.Errorf("%s: got %v, want %v", m, got, want)
		}
	}
}

func TestBadOptions(t *testing.T) {
	for _, o := range []distance.Options{
		{Rho: -1}, {Rho: math.NaN()}, {Rho: math.Inf(1)}, {MaxN: -1}, {Metric: "hamming"}, {K: 3}, {Counts: 7}, {Periodic: 7},
		{Weights: []float64{0}}, {Weights: []float64{1, -1}}, {Weights: []float64{math.NaN()}}, {Weights: []float64{1}, Rho: 0.5},
		{Periodic: distance.PeriodicAll, Rho: 1}, {Metric: distance.KmerJS, K: -1}, {Metric: distance.LCS, Rho: 0.5},
	} {
		if _, err := distance.NewComparer(o); err == nil {
			t.Errorf("%+v was accepted", o)
		}
	}
	if _, err := new(distance.Comparer).Distance(nil, nil); err == nil {
		t.Error("a zero Comparer measured something")
	}
	if _, err := distance.Between("a", "b", 0); err == nil {
		t.Error("ρ = 0 was accepted")
	}
	if _, err := distance.Between("a", "\xff", 0.5); err == nil {
		t.Error("bytes that are not UTF-8 were taken as text")
	}
}

func TestNoAllocationOnceWarm(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	s := []byte(oracle.Random(rng, "ACGT", 150))
	u := slices.Concat(s[:70], s[75:])
	for _, o := range []distance.Options{{}, {BothStrands: true, Counts: distance.Sqrt}, {Metric: distance.KmerJS}, {Metric: distance.Damerau}} {
		c := comparer(t, o)
		if n := testing.AllocsPerRun(10, func() { _, _ = c.Distance(s, u) }); n > 0 {
			t.Errorf("%+v allocates %v times a pair", o, n)
		}
	}
}
