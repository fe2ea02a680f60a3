package panel

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"wad/lib/distance"
	"wad/lib/internal/kernel"
	"wad/lib/internal/oracle"
	"wad/lib/internal/weights"
)

var distances = []distance.Options{
	{Rho: 0.6}, {Rho: 1}, {Rho: 0.8, MaxN: 9}, {Weights: []float64{0, 0, 0, 1, 0.85, 0, 0.6, 0.5, 0.4}},
}

func toBytes(strs []string) (seqs [][]byte) {
	for _, s := range strs {
		seqs = append(seqs, []byte(s))
	}
	return seqs
}

// build returns a panel of all the columns. With dense < 0 the Vocabulary chooses its dense levels.
func build(columns [][]byte, o distance.Options, k kernel.Kernel, dense int) (*Worker, *Panel) {
	c := Config{Kernel: k, Scheme: weights.New(o.Rho, o.Weights, o.MaxN), Unicode: o.Unicode, Sqrt: o.Counts == distance.Sqrt}
	w := newVocabulary(columns, c, func(v *Vocabulary, seqs [][]byte, total int) int {
		if dense < 0 {
			return v.chooseDenseLevels(seqs, total)
		}
		return dense
	}).NewWorker()
	members := make([]int32, len(columns))
	for i := range members {
		members[i] = int32(i)
	}
	SortAlike(members, columns)
	return w, w.Build(columns, members, c.Scheme)
}

// check holds every way of measuring to the bits of package distance. It returns how many
// distances Measure deferred.
func check(t *testing.T, columns, queries [][]byte, o distance.Options, denseLevels ...int) (deferred int) {
	t.Helper()
	comparer, err := distance.NewComparer(o)
	if err != nil {
		t.Fatal(err)
	}
	want := make([][]float64, len(queries))
	for i, seq := range queries {
		for _, column := range columns {
			d, err := comparer.Distance(seq, column)
			if err != nil {
				t.Fatal(err)
			}
			want[i] = append(want[i], d)
		}
	}
	kernels := kernel.Available()
	for run, dense := range denseLevels {
		w, p := build(columns, o, kernels[(run+1)%len(kernels)], dense)
		var q Query
		for i, seq := range queries {
			same := func(method string, r Result, bounds []float64) {
				t.Helper()
				for c, got := range r.Distances {
					if d := want[i][p.Members[c]]; got != d && min(got, d) <= bounds[c] && !slices.Contains(r.Deferred, c) {
						t.Fatalf("%s, %d dense levels, %+v: d(%q, %q) = %v, want %v", method, dense, o, seq, p.Seq(c), got, d)
					}
				}
			}
			// Bounds that are themselves distances test the edge.
			bounds := make([]float64, len(columns))
			for c := range bounds {
				bounds[c] = want[i][p.Members[c-c%2]]
			}
			w.Prepare(&q, seq)
			same("MeasureBelow", w.MeasureBelow(p, &q, 0, bounds), bounds)

			bound := want[i][0] / float64(1+i%3)
			w.Prepare(&q, seq)
			r, near := w.MeasureWithin(p, &q, bound)
			if same("MeasureWithin", r, slices.Repeat([]float64{bound}, len(columns))); !near && slices.Min(want[i]) <= bound {
				t.Fatalf("%d dense levels, %+v: nothing was found within %v of %q", dense, o, bound, seq)
			}

			for c := range bounds {
				bounds[c] = unlimited
			}
			from := i * 37 % len(columns)
			same("Measure from a later column", w.Measure(p, &q, from), append(slices.Repeat([]float64{-1}, from), bounds[from:]...))
			r = w.Measure(p, &q, 0)
			same("Measure", r, bounds)
			deferred += len(r.Deferred)
		}
	}
	return deferred
}

func TestSameBitsAtEveryNumberOfDenseLevels(t *testing.T) {
	var chinese strings.Builder
	for r := range rune(400) {
		chinese.WriteRune(0x4e00 + r)
	}
	rng := rand.New(rand.NewPCG(1, 2))
	for _, letters := range []string{"AC", "ACGT", "abcdefghijklmnopqrstuvwxyz0123456789", chinese.String()} {
		for _, o := range distances {
			for _, o.Counts = range []distance.Counts{distance.Raw, distance.Sqrt} {
				o.Unicode = letters == chinese.String()
				strs := append(oracle.Families(rng, letters, kernel.Block+12, 120), letters)
				queries := append([]string{"", "?", oracle.Mutate(rng, strs[0], "?!", 3)}, strs[:14]...)
				columns, dense := strs[6:], []int{0, 1, 3, 5}
				if deferred := check(t, toBytes(columns), toBytes(queries), o, dense...); 10*deferred > len(columns)*len(queries)*len(dense) {
					t.Errorf("%+v: %d distances were deferred", o, deferred)
				}
			}
		}
	}
}

// Their counts pass what the kernel, a byte or a termTable holds, and they repeat to great depths.
func TestLongRepeats(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	unit := oracle.Random(rng, "ACGT", 300)
	strs := []string{unit + unit, unit + unit + "A", unit + "T" + unit, unit, strings.Repeat(unit[:13], 40)}
	for _, n := range []int{15, 16, 17, 255, 256, 257, 600} {
		strs = append(strs, strings.Repeat("A", n), "T"+strings.Repeat("CAG", n)+"CAA"+strings.Repeat("CAG", 7))
	}
	for _, o := range distances {
		for _, o.Counts = range []distance.Counts{distance.Raw, distance.Sqrt} {
			check(t, toBytes(strs), toBytes(strs), o, 2, 5)
		}
	}
	if n := check(t, toBytes(strs[5:]), toBytes(strs[5:]), distance.Options{Rho: 0.6, Counts: distance.Sqrt}, 4); n > 0 {
		t.Errorf("%d distances between tandem repeats were deferred", n)
	}
}

func TestLevelsOfNoWeightHaveNoTables(t *testing.T) {
	columns := toBytes(oracle.Families(rand.New(rand.NewPCG(5, 6)), "ACGT", 50, 300))
	_, p := build(columns, distances[3], kernel.Available()[0], 5)
	for n, table := range p.counts {
		if hasWeight := n >= 3; hasWeight != (len(table) > 0) {
			t.Errorf("level %d has %d blocks", n+1, len(table))
		}
	}
}

// FuzzMeasure takes the first line as the query, and the others as the columns.
func FuzzMeasure(f *testing.F) {
	f.Add([]byte("CAGCAGCAGCAGCAGCAGCAGCAGT\nTCAGCAGCAGCAGCAGCAGCAGCAGCAGA\nCAGCAT\n"), uint8(2), uint8(1))
	f.Add([]byte("AAAAAAAAAAAAB?AAAAAAAA\nAAAAAAAAABAAAAAAAAAAAAAAAAAAAA\nB"), uint8(0), uint8(6))
	f.Fuzz(func(t *testing.T, text []byte, dense, choice uint8) {
		lines := bytes.SplitN(text[:min(len(text), 2000)], []byte("\n"), MaxColumns)
		if len(lines) < 2 {
			return
		}
		o := distances[int(choice/2)%len(distances)]
		o.Counts = []distance.Counts{distance.Raw, distance.Sqrt}[choice%2]
		check(t, lines[1:], lines[:2], o, int(dense%6), -1)
	})
}

func BenchmarkMeasure(b *testing.B) {
	columns := toBytes(oracle.Families(rand.New(rand.NewPCG(7, 8)), "ACGT", MaxColumns, 400))
	for _, k := range kernel.Available() {
		for name, counts := range map[string]distance.Counts{"raw": distance.Raw, "sqrt": distance.Sqrt} {
			b.Run(fmt.Sprintf("%s/%s", k.Name(), name), func(b *testing.B) {
				w, p := build(columns, distance.Options{Rho: 0.6, Counts: counts}, k, -1)
				var q Query
				for i := 0; b.Loop(); i++ {
					w.Prepare(&q, columns[i%len(columns)])
					w.Measure(p, &q, 0)
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(columns)), "ns/pair")
			})
		}
	}
}
