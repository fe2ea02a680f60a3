package ngram

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"wad/lib/internal/oracle"
)

// checkTree compares the tree's window with the suffix array's, for each kind of pair and of count.
func checkTree(t *testing.T, counters [2]*Counter, s, u string) (checked int) {
	t.Helper()
	for kind := range 8 {
		c := counters[kind&1]
		depth := c.join([]byte(s), []byte(u), kind&2 != 0, kind&4 != 0)
		if !c.fillShort(min(firstWindow, len(c.suffixes))) {
			continue
		}
		checked++
		size := min(firstWindow, depth)
		got := slices.Clone(c.window[:size])
		sort(c, c.bytes, size)
		c.fill(1, size)
		for i, want := range c.window {
			if got[i] != want {
				t.Fatalf("kind %d of %q and %q: level %d is %v, want %v", kind, s, u, i+1, got[i], want)
			}
		}
	}
	return checked
}

func rawAndSqrt() [2]*Counter { return [2]*Counter{NewCounter(false, false), NewCounter(false, true)} }

func TestTreeAgreesWithSuffixArray(t *testing.T) {
	counters, rng := rawAndSqrt(), rand.New(rand.NewPCG(1, 2))
	tiny := oracle.AllStrings("ab", 4)
	for _, s := range tiny {
		for _, u := range tiny {
			checkTree(t, counters, s, u)
		}
	}
	for _, letters := range []string{"A", "AC", "ACGT", "ACGTN", "ACDEFGHIKLMNPQRSTVWY", "aé語🧬"} {
		for _, length := range []int{12, 150, 150, 400, 2000} {
			s := oracle.Repetitive(rng, letters, length)
			checkTree(t, counters, s, oracle.Mutate(rng, s, letters, rng.IntN(4)))
			checkTree(t, counters, s, oracle.Random(rng, letters, length/2))
		}
	}
	for _, split := range []int{0, maxShort / 2} {
		longest := oracle.Random(rng, "ACGT", maxShort-2)
		if checkTree(t, counters, longest[split:], longest[:split]) == 0 {
			t.Error("the tree declined the longest pair")
		}
	}
	if checkTree(t, counters, strings.Repeat("CAG", 1000), "CAG") != 0 {
		t.Error("the tree took a long repeat")
	}
}

func FuzzTree(f *testing.F) {
	f.Add("CAGCAGCAGT", "CAGCAT")
	counters := rawAndSqrt()
	f.Fuzz(func(t *testing.T, s, u string) { checkTree(t, counters, s, u) })
}
