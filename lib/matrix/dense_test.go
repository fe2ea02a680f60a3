package matrix

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"wad/internal/testkit"
	"wad/lib/distance"
	"wad/lib/internal/kernel"
	"wad/lib/internal/oracle"
	"wad/lib/internal/panel"
)

func toBytes(strs []string) [][]byte {
	seqs := make([][]byte, len(strs))
	for i, s := range strs {
		seqs[i] = []byte(s)
	}
	return seqs
}

func index(t *testing.T, strs []string, o distance.Options, threads int) *Index {
	t.Helper()
	x, err := New(t.Context(), toBytes(strs), o, threads)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

// collect gathers what one of the dense methods emits.
func collect(t *testing.T, method func(context.Context, func(int, [][]float64) error) error) (all [][]float64) {
	t.Helper()
	err := method(t.Context(), func(first int, rows [][]float64) error {
		if first != len(all) {
			return fmt.Errorf("row %d came after %d others", first, len(all))
		}
		for _, r := range rows {
			all = append(all, slices.Clone(r))
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func against(t *testing.T, x *Index, queries []string) [][]float64 {
	t.Helper()
	return collect(t, func(ctx context.Context, emit func(int, [][]float64) error) error {
		return x.Against(ctx, toBytes(queries), emit)
	})
}

// pairwise returns the distances that the pair engine gives.
func pairwise(t *testing.T, rows, columns []string, o distance.Options) [][]float64 {
	t.Helper()
	c, err := distance.NewComparer(o)
	if err != nil {
		t.Fatal(err)
	}
	all := make([][]float64, len(rows))
	for i, s := range rows {
		for _, u := range columns {
			d, err := c.Distance([]byte(s), []byte(u))
			if err != nil {
				t.Fatal(err)
			}
			all[i] = append(all[i], d)
		}
	}
	return all
}

func sameCells(t *testing.T, what string, got, want [][]float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%s: %d rows, want %d", what, len(got), len(want))
	}
	for i := range want {
		if len(got[i]) != len(want[i]) {
			t.Fatalf("%s: row %d has %d cells, want %d", what, i, len(got[i]), len(want[i]))
		}
		for j := range want[i] {
			if got[i][j] != want[i][j] {
				t.Fatalf("%s: cell %d, %d is %v, want %v", what, i, j, got[i][j], want[i][j])
			}
		}
	}
}

func eachKernel(t *testing.T, test func(name string, threads int)) {
	t.Helper()
	for i, k := range kernel.Available() {
		t.Setenv(kernel.Variable, k.Name())
		test(k.Name(), 1+2*i)
	}
}

// checkSameBits holds every dense method, under every kernel, to the pair engine's bits.
func checkSameBits(t *testing.T, strs, queries []string, o distance.Options) [][]float64 {
	t.Helper()
	square, rectangle := pairwise(t, strs, strs, o), pairwise(t, queries, strs, o)
	upper := make([][]float64, len(square))
	for i, r := range square {
		upper[i] = r[i+1:]
	}
	eachKernel(t, func(name string, threads int) {
		x, what := index(t, strs, o, threads), fmt.Sprintf("%s, %+v", name, o)
		sameCells(t, "Against, "+what, against(t, x, append(queries, strs...)), append(rectangle, square...))
		if o.Periodic != distance.PeriodicRef {
			sameCells(t, "Square, "+what, collect(t, x.Square), square)
			sameCells(t, "Triangle, "+what, collect(t, x.Triangle), upper)
		}
	})
	return square
}

func TestAllShortStrings(t *testing.T) {
	for _, strs := range [][]string{oracle.AllStrings("ab", 7), oracle.AllStrings("abc", 4)} {
		square := checkSameBits(t, strs, []string{"abd", "d"}, distance.Options{})
		for i, s := range strs {
			for j, u := range strs[:i] {
				if want := oracle.Sum(oracle.Thetas(s, u, false), 0.6); !oracle.Close(square[i][j], want) {
					t.Fatalf("d(%q, %q) = %v, want %v", s, u, square[i][j], want)
				}
			}
		}
	}
}

var everyDistance = []distance.Options{
	{}, {Rho: 0.1}, {Rho: 1}, {Rho: 1.5}, {Rho: 1e-200, MaxN: 9}, {MaxN: 1}, {MaxN: 12}, {Rho: 0.9, MaxN: 60},
	{Weights: []float64{0, 2, 0, 0, 1, 0, 0, 0, 1e-300, 3}},
	{Counts: distance.Sqrt}, {Counts: distance.Sqrt, Rho: 1, BothStrands: true}, {BothStrands: true},
	{Periodic: distance.PeriodicAll}, {Periodic: distance.PeriodicRef, BothStrands: true},
	{Metric: distance.KmerAngle}, {Metric: distance.KmerAngle, K: 21}, {Metric: distance.KmerJS, K: 3, BothStrands: true},
	{Metric: distance.Levenshtein, BothStrands: true}, {Metric: distance.Damerau}, {Metric: distance.LCS},
}

func TestSameBitsAsThePairEngine(t *testing.T) {
	var many strings.Builder
	for r := rune(0x4e00); r < 0x4e00+300; r++ {
		many.WriteRune(r)
	}
	rng := rand.New(rand.NewPCG(3, 4))
	for _, letters := range []string{"A", "AU", "ACGT", "ACDEFGHIKLMNPQRSTVWY#$\x00", many.String()} {
		for _, o := range everyDistance {
			o.Unicode = len(letters) > 100
			strs := oracle.Families(rng, letters, 24, 160)
			queries := []string{"", oracle.Mutate(rng, strs[0], "Z!", 3), oracle.Repetitive(rng, letters, 300)}
			checkSameBits(t, strs, queries, o)
		}
	}
}

func TestManyPanels(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	strs := oracle.Families(rng, "ACGT", 2*panel.MaxColumns+40, 90)
	for _, set := range [][]string{strs, slices.Compact(slices.Sorted(slices.Values(strs)))} {
		for _, o := range []distance.Options{{}, {Counts: distance.Sqrt}} {
			x := index(t, set, o, 3)
			square, triangle := collect(t, x.Square), collect(t, x.Triangle)
			for i := 0; i < len(set); i += 23 {
				sameCells(t, "Square", square[i:i+1], pairwise(t, set[i:i+1], set, o))
			}
			for i := range set {
				sameCells(t, "Triangle", triangle[i:i+1], [][]float64{square[i][i+1:]})
			}
			// Against computes both halves, so this is also the test of symmetry.
			sameCells(t, "Against", against(t, x, set), square)
		}
	}
}

// periodicStrings returns repeats that meet in every way: in and out of phase, ending together or
// not, one inside another, and with a left symbol that is rare in a large alphabet.
func periodicStrings(rng *rand.Rand) (strs []string) {
	const letters = "abcdefghijklmnopqrstuvwxyz0123456789"
	strs = append(strs, letters)
	for period := 1; period <= 11; period++ {
		motif := oracle.Random(rng, "a89", period)
		for range 3 {
			repeat := strings.Repeat(motif, 2+rng.IntN(30))[rng.IntN(period):]
			strs = append(strs, oracle.Random(rng, "a789", 2)+repeat+"xyz"+oracle.Random(rng, "xy", 3))
		}
	}
	return append(strs, strings.Repeat(strings.Repeat("a", 20)+"9", 9), strings.Repeat("a", 90))
}

// These leave the kernels' integers, the panels' depth or the budget for matches.
func TestExtremeStrings(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	long := oracle.Random(rng, "ACGT", 6000)
	sets := map[string][]string{
		"homopolymers": {"", "A", "AC"},
		"wide counts":  {strings.Repeat("A", 70000), strings.Repeat("AC", 30000), oracle.Random(rng, "AC", 70000), "AAAC", "CACAC"},
		"near copies":  {long, oracle.Mutate(rng, long, "ACGT", 1), long[:5000], long + long, "ACGT"},
	}
	for _, n := range []int{100, 101, 700, 1500, 1501, 5000, 5001} {
		sets["homopolymers"] = append(sets["homopolymers"], strings.Repeat("A", n))
	}
	for range 4 {
		sets["imperfect repeats"] = append(sets["imperfect repeats"], oracle.Mutate(rng, strings.Repeat("CAG", 1000), "ACGT", 80))
	}
	sets["repeats of every period"] = periodicStrings(rng)
	for name, strs := range sets {
		t.Run(name, func(t *testing.T) {
			for _, o := range []distance.Options{{}, {Rho: 1}, {MaxN: 60}, {MaxN: 1490}, {Counts: distance.Sqrt}} {
				checkSameBits(t, strs, []string{strings.Repeat("A", 40000), strings.Repeat("CAGCAGCAGCAG?", 20)}, o)
			}
		})
	}
}

func TestHugeCounts(t *testing.T) {
	if testing.Short() {
		t.Skip("skipped: it takes 1 GB")
	}
	const m = 1<<24 + 100
	strs := []string{strings.Repeat("A", m) + "C", strings.Repeat("A", 90) + "C", "CAAAC"}
	got, want := collect(t, index(t, strs, distance.Options{}, 1).Triangle)[0], make([]float64, 2)
	for i, short := range strs[1:] {
		// The long string's n-grams are A^n, many times, and A^(n−1)·C, once.
		for n := 1; n <= 150; n++ {
			long := map[string]int64{strings.Repeat("A", n): int64(m - n + 1), strings.Repeat("A", n-1) + "C": 1}
			want[i] += math.Pow(0.6, float64(n)) * oracle.Angle(oracle.Products(long, oracle.Counts(short, n)))
		}
		if !oracle.Close(got[i], want[i]) {
			t.Errorf("the distance to %q is %v, want %v", short, got[i], want[i])
		}
	}
}

func TestGolden(t *testing.T) {
	for _, r := range testkit.Table(t, testkit.Shared(t, "golden/wad.tsv")) {
		rho, _ := strconv.ParseFloat(r["rho"], 64)
		for column, maxN := range map[string]int{"distance": 0, "distance_max_n_60": 60} {
			want, _ := strconv.ParseFloat(r[column], 64)
			square := checkSameBits(t, []string{r["seq1"], r["seq2"]}, nil, distance.Options{Rho: rho, MaxN: maxN, Unicode: true})
			if !oracle.Close(square[0][1], want) {
				t.Errorf("%s of %q, %q at %v = %v, want %v", column, r["seq1"], r["seq2"], rho, square[0][1], want)
			}
		}
	}
}

func TestRealSets(t *testing.T) {
	for _, name := range []string{"strseq", "repeat_alleles", "repeat_motifs", "proteins", "splice"} {
		var strs []string
		for _, r := range testkit.Table(t, testkit.Shared(t, "data/"+name+".tsv"))[:600] {
			strs = append(strs, r["sequence"])
		}
		queries := []string{strs[0], strs[299], strs[599]}
		want := pairwise(t, queries, strs, distance.Options{})
		eachKernel(t, func(kernel string, threads int) {
			sameCells(t, name+", "+kernel, against(t, index(t, strs, distance.Options{}, threads), queries), want)
		})
	}
}

func TestNoRecords(t *testing.T) {
	for _, o := range everyDistance {
		checkSameBits(t, nil, []string{"A"}, o)
		checkSameBits(t, []string{""}, []string{"A"}, o)
	}
}

func TestErrors(t *testing.T) {
	ignore := func(int, [][]float64) error { return nil }
	long := []string{strings.Repeat("AC", 1000), strings.Repeat("AC", 1001)}
	if err := index(t, long, distance.Options{Rho: 2}, 1).Square(t.Context(), ignore); !errors.Is(err, distance.ErrOverflow) {
		t.Errorf("an overflow gave %v", err)
	}
	if err := index(t, long, distance.Options{Periodic: distance.PeriodicRef}, 1).Triangle(t.Context(), ignore); err == nil {
		t.Error("motifs were measured against each other")
	}

	x := index(t, oracle.AllStrings("ab", 8), distance.Options{}, 2)
	calls, full := 0, errors.New("disk full")
	if err := x.Triangle(t.Context(), func(int, [][]float64) error { calls++; return full }); !errors.Is(err, full) || calls != 1 {
		t.Errorf("a failing emit was called %d times and gave %v", calls, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if err := x.Square(ctx, func(int, [][]float64) error { cancel(); return nil }); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelling gave %v", err)
	}

	if _, err := New(t.Context(), [][]byte{{0xff}}, distance.Options{Unicode: true}, 1); err == nil {
		t.Error("bytes that are not UTF-8 were taken as text")
	}
	t.Setenv(kernel.Variable, "abacus")
	if _, err := New(t.Context(), nil, distance.Options{}, 1); err == nil {
		t.Error("an unknown kernel was accepted")
	}
}
