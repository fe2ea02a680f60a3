package suffix

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"wad/lib/internal/oracle"
)

func check(t *testing.T, text []byte, w *Workspace) {
	t.Helper()
	want := make([]int32, len(text))
	for i := range want {
		want[i] = int32(i)
	}
	slices.SortFunc(want, func(p, q int32) int { return bytes.Compare(text[p:], text[q:]) })
	got := make([]int32, len(text))
	Sort(text, 128, got, w)
	if !slices.Equal(got, want) {
		t.Fatalf("suffix array of %q = %v, want %v", text, got, want)
	}
	if !bytes.HasSuffix(text, []byte{0}) {
		return
	}
	lcp := make([]int32, len(text))
	CommonPrefixes(text, got, lcp, w)
	for i := 1; i < len(got); i++ {
		a, b, n := text[got[i-1]:], text[got[i]:], lcp[got[i]]
		if !bytes.Equal(a[:n], b[:n]) || a[n] == b[n] {
			t.Fatalf("%q and %q do not share exactly %d symbols", a, b, n)
		}
	}
}

func TestAgainstComparisonSort(t *testing.T) {
	texts := append(oracle.AllStrings("ab", 12), oracle.AllStrings("abc", 8)...)
	rng := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		texts = append(texts, oracle.Repetitive(rng, "acgt", 600))
	}
	// Fibonacci words recurse as deep as any text can.
	for a, b := "a", "ab"; len(b) < 3000; a, b = b, b+a {
		texts = append(texts, b)
	}
	var w Workspace
	for _, text := range texts {
		check(t, []byte(text), &w)
		check(t, []byte(text+"\x00"), &w)
	}
}
