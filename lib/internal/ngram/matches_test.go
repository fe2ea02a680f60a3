package ngram

import (
	"math/rand/v2"
	"strings"
	"testing"

	"wad/lib/internal/oracle"
)

// checkMatches compares every level with that of the other methods, and reports whether the matcher took the pair.
func checkMatches(t *testing.T, c, other *Counter, s, u string) bool {
	t.Helper()
	depth := c.Load([]byte(s), []byte(u), false, false)
	if want := other.join([]byte(s), []byte(u), false, false); depth != want {
		t.Fatalf("%q and %q: the depth is %d, want %d", s, u, depth, want)
	}
	for n := 1; n <= depth; n++ {
		if got, want := *c.At(n), *other.At(n); got != want {
			t.Fatalf("%q and %q: level %d is %v, want %v", s, u, n, got, want)
		}
	}
	return c.matched
}

func TestMatchesAgreeWithTheOtherMethods(t *testing.T) {
	c, other, rng := NewCounter(false, false), NewCounter(false, false), rand.New(rand.NewPCG(1, 2))
	tiny, taken := oracle.AllStrings("AC", 5), 0
	for _, s := range tiny {
		for _, u := range tiny {
			checkMatches(t, c, other, s, u)
		}
	}
	for trial := range 600 {
		letters := []string{"A", "AT", "ACGT", "ACGT", "AACCGGTTN"}[trial%5]
		s := oracle.Repetitive(rng, letters, 1+rng.IntN(300))
		for _, u := range []string{oracle.Mutate(rng, s, letters, rng.IntN(4)), oracle.Random(rng, letters, rng.IntN(200))} {
			if checkMatches(t, c, other, s, u) {
				taken++
			}
		}
	}
	longest := oracle.Random(rng, "ACGT", mostPlaces-2)
	if taken < 400 || !checkMatches(t, c, other, longest[:99], longest[100:]) || checkMatches(t, c, other, longest[:99], longest[99:]) {
		t.Errorf("the matcher took %d pairs, or not just those up to its longest", taken)
	}
	if checkMatches(t, c, other, strings.Repeat("A", 4000), strings.Repeat("A", 4001)) {
		t.Error("the matcher took a long repeat")
	}
	// These are short enough, but have too long matches, and too many.
	for _, s := range []string{strings.Repeat("A", 2000), strings.Repeat("AAAAAAAAAC", 30) + oracle.Random(rng, "AC", 1700)} {
		if checkMatches(t, c, other, s, s[1:]) {
			t.Errorf("the matcher took %.20s…", s)
		}
	}
}

func FuzzMatches(f *testing.F) {
	f.Add([]byte("CAGCAGCAGT"), []byte("CAGCAT"))
	c, other := NewCounter(false, false), NewCounter(false, false)
	asDNA := func(seq []byte) (dna string) {
		for _, b := range seq {
			dna += string("ACGT"[b&3])
		}
		return dna
	}
	f.Fuzz(func(t *testing.T, s, u []byte) { checkMatches(t, c, other, asDNA(s), asDNA(u)) })
}
