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
	CommonPrefixes(text, got, lcp)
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

func TestSortShallow(t *testing.T) {
	const depth = 40
	rng := rand.New(rand.NewPCG(3, 4))
	var w Workspace
	for _, alphabet := range []int{3, 6, 30, 256, 100000} {
		// Copies of earlier stretches make ties of every length.
		var text []int32
		for len(text) < 5000 {
			for range 30 {
				text = append(text, rng.Int32N(int32(alphabet-1)))
			}
			from := rng.IntN(len(text))
			text = append(text, text[from:min(from+rng.IntN(2*depth), len(text))]...)
		}
		text = append(text, int32(alphabet-1))
		sa, lcp := make([]int32, len(text)), make([]int32, len(text))
		if !SortShallow(text, alphabet, depth, sa, lcp, &w) {
			t.Fatalf("%d symbols: refused", alphabet)
		}
		if len(slices.Compact(slices.Sorted(slices.Values(sa)))) != len(text) {
			t.Fatalf("%d symbols: a suffix is lost", alphabet)
		}
		for i := 1; i < len(sa); i++ {
			a, b, n := text[sa[i-1]:], text[sa[i]:], lcp[i]
			if !slices.Equal(a[:n], b[:n]) || n < depth && a[n] >= b[n] {
				t.Fatalf("%d symbols: rank %d is out of order, or does not share %d", alphabet, i, n)
			}
		}
	}
	if text := make([]uint8, 100); SortShallow(text, 4, depth, make([]int32, 100), make([]int32, 100), &w) {
		t.Error("one repeat was taken")
	}
}
