package memory

import (
	"bytes"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"wad/lib/distance"
	"wad/lib/matrix"
)

// kept returns the bytes that what build returns holds on to.
func kept(build func() any) int64 {
	live := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	before := live()
	built := build()
	defer runtime.KeepAlive(built)
	return live() - before
}

// A bound above what the library takes would refuse a job that fits. The index is measured at two
// sizes, since only what grows with the input matters in a large job.
func TestLeastIsNoMoreThanTheLibraryTakes(t *testing.T) {
	if testing.Short() {
		t.Skip("skipped: -short")
	}
	random := rand.New(rand.NewPCG(1, 2))
	letters := func(alphabet string, n int) []byte {
		seq := make([]byte, n)
		for i := range seq {
			seq[i] = alphabet[random.IntN(len(alphabet))]
		}
		return seq
	}
	dna := func(n int) []byte { return letters("ACGT", n) }
	amplicon := dna(600)
	options := distance.Options{Rho: 0.5}.WithDefaults()
	for name, next := range map[string]func() []byte{
		"unrelated":     func() []byte { return dna(300) },
		"short":         func() []byte { return dna(40) },
		"long":          func() []byte { return dna(20_000) },
		"proteins":      func() []byte { return letters("ACDEFGHIKLMNPQRSTVWY", 300) },
		"two letters":   func() []byte { return letters("AT", 500) },
		"one amplicon":  func() []byte { return slices.Concat(amplicon, dna(12)) },
		"short motif":   func() []byte { return slices.Concat(dna(12), bytes.Repeat([]byte("CAG"), 1000)) },
		"minisatellite": func() []byte { return bytes.Repeat(dna(100), 10) },
	} {
		var seqs [][]byte
		var taken, least [2]int64
		for k, size := range []int{300_000, 900_000} {
			for len(seqs) == 0 || len(seqs)*len(seqs[0]) < size {
				seqs = append(seqs, next())
			}
			least[k] = LeastForIndex(seqs, options)
			taken[k] = kept(func() any {
				index, err := matrix.New(t.Context(), seqs, options, 1)
				if err == nil {
					err = index.Against(t.Context(), [][]byte{amplicon}, func(int, [][]float64) error { return nil })
				}
				if err != nil {
					t.Fatal(err)
				}
				return index
			})
		}
		if bound, grown := least[1]-least[0], taken[1]-taken[0]; bound > grown || bound == 0 {
			t.Errorf("%s: the index grew by %d bytes, and its lower bound by %d", name, grown, bound)
		}

		a, b := slices.Concat(seqs[:len(seqs)/4]...), slices.Concat(seqs[len(seqs)/4:len(seqs)/2]...)
		pair := kept(func() any {
			comparer, err := distance.NewComparer(options)
			if err == nil {
				_, err = comparer.Distance(a, b)
			}
			if err != nil {
				t.Fatal(err)
			}
			return comparer
		})
		if bound := LeastForPair(a, b, options); bound > pair || bound == 0 {
			t.Errorf("%s: a pair took %d bytes, and its lower bound is %d", name, pair, bound)
		}
	}
}
