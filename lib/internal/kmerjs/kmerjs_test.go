package kmerjs

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"wad/internal/testkit"
)

func between(k int, s, t string) float64 {
	table := NewTable(k)
	return Distance(table.Add([]int32(s)), table.Add([]int32(t)))
}

// divergenceByDefinition needs a k-mer in each string.
func divergenceByDefinition(k int, s, t []int32) float64 {
	shares := map[string][2]float64{}
	for side, text := range [][]int32{s, t} {
		n := len(text) - k + 1
		for i := range n {
			share := shares[string(text[i:i+k])]
			share[side] += 1 / float64(n)
			shares[string(text[i:i+k])] = share
		}
	}
	sum := 0.0
	for _, share := range shares {
		for _, p := range share {
			if p > 0 {
				sum += p * math.Log2(2*p/(share[0]+share[1])) / 2
			}
		}
	}
	return sum
}

// noisyRepeats returns strings of at least minLength symbols that share k-mers even for large k.
func noisyRepeats(rng *rand.Rand, minLength int) [][]int32 {
	alphabet := []int32("\x00a語\U0010FFFF")
	motif := make([]int32, 1+rng.IntN(30))
	for i := range motif {
		motif[i] = alphabet[rng.IntN(len(alphabet))]
	}
	texts := make([][]int32, 4)
	for i := range texts {
		texts[i] = slices.Repeat(motif, minLength+300)[:minLength+rng.IntN(300)]
		for range rng.IntN(20) {
			texts[i][rng.IntN(len(texts[i]))] = alphabet[rng.IntN(len(alphabet))]
		}
	}
	return texts
}

func TestAgainstTheDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for k := 1; k <= 70; k++ {
		table := NewTable(k)
		for range 10 {
			texts := noisyRepeats(rng, k)
			table.Reset()
			got := Distance(table.Add(texts[0]), table.Add(texts[1]))
			if want := divergenceByDefinition(k, texts[0], texts[1]); !(math.Abs(got*got-want) < 1e-13) {
				t.Fatalf("k = %d, %v: divergence %v, want %v", k, texts[:2], got*got, want)
			}
		}
	}
}

func TestBitsDependOnlyOnTheTwoStrings(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 500 {
		k := 1 + rng.IntN(9)
		texts := noisyRepeats(rng, k)
		want := between(k, string(texts[0]), string(texts[1]))

		table := NewTable(k)
		table.Add(texts[2])
		table.Add(texts[3])
		b := table.Add(texts[1])
		looked := table.Lookup(texts[0])
		added := table.Add(texts[0])
		for _, got := range []float64{Distance(looked, b), Distance(b, looked), Distance(added, b), Distance(b, added)} {
			if got != want {
				t.Fatalf("k = %d, %v: got %v, want %v", k, texts, got, want)
			}
		}
	}
}

func TestExactEnds(t *testing.T) {
	for _, c := range []struct {
		k    int
		s, t string
		want float64
	}{
		{3, "", "ab", 0},
		{3, "abc", "ab", 1},
		{math.MaxInt, "abc", "abd", 0},
		{2, "abcabc", "xyzzy", 1},
		{1, "aabbbbbbbbbbc", strings.Repeat("cbbbbbbbbbbaa", 7), 0},
	} {
		if got := between(c.k, c.s, c.t); got != c.want {
			t.Errorf("k = %d, %q, %q: got %v, want %v", c.k, c.s, c.t, got, c.want)
		}
	}
}

func TestAccurateNearZero(t *testing.T) {
	// Shares of ½ ± e give a divergence of 2e²/ln 2, to within a factor of 1 + e².
	const n = 100_000_000
	a := Profile{kmers: []kmer{{0, n + 1}, {1, n - 1}}, total: 2 * n}
	b := Profile{kmers: []kmer{{0, n - 1}, {1, n + 1}}, total: 2 * n}
	if got, want := Distance(a, b), math.Sqrt(2/math.Ln2)/(2*n); !(math.Abs(got/want-1) < 1e-14) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestGoldenValues(t *testing.T) {
	for _, row := range testkit.Table(t, testkit.Shared(t, "golden/baselines.tsv")) {
		want, err := strconv.ParseFloat(row["kmer_js_3"], 64)
		if err != nil {
			t.Fatal(err)
		}
		if got := between(3, row["seq1"], row["seq2"]); !(math.Abs(got-want) < 1e-12) {
			t.Errorf("%q, %q: got %v, want %v", row["seq1"], row["seq2"], got, want)
		}
	}
}

func TestNoAllocationOnceWarm(t *testing.T) {
	texts := noisyRepeats(rand.New(rand.NewPCG(5, 6)), 100)
	table := NewTable(5)
	pair := func() {
		table.Reset()
		Distance(table.Add(texts[0]), table.Add(texts[1]))
	}
	if n := testing.AllocsPerRun(100, pair); n != 0 {
		t.Errorf("%v allocations a pair", n)
	}
}
