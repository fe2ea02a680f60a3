package sketch

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"wad/lib/internal/symbols"
)

func random(rng *rand.Rand, letters string, length int) []byte {
	seq := make([]byte, length)
	for i := range seq {
		seq[i] = letters[rng.IntN(len(letters))]
	}
	return seq
}

func TestASketchIsTheLeastOfEachSpan(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	var s sketcher
	for range 200 {
		k, seq := 3+rng.IntN(10), random(rng, "AAAAAAAAACCCGGGTTTTTN", rng.IntN(400))
		var hashes, want []minimizer
		for i := 0; i+k <= len(seq); i++ {
			s.hashBases(k, seq[i:i+k])
			if hashes = append(hashes, s.hashes[0]); bytes.Contains(seq[i:i+k], []byte("N")) != (s.hashes[0] == noKmer) {
				t.Fatalf("%s has the hash %x", seq[i:i+k], s.hashes[0])
			}
		}
		for width, i := min(span(len(seq)), len(hashes)), 0; width > 0 && i+width <= len(hashes); i++ {
			if least := slices.Min(hashes[i : i+width]); least != noKmer && !slices.Contains(want, least) {
				want = append(want, least)
			}
		}
		if got := s.sketch(Shape{K: k, DNA: true}, seq); !slices.Equal(got, want) {
			t.Fatalf("%s at k = %d: got %x, want %x", seq, k, got, want)
		}
	}
}

func TestTheBestCandidateIsTheSourceOnItsStrand(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	shared := random(rng, "ACGT", 150) // makes lists longer than a stretch
	seqs := make([][]byte, 500)
	for i := range seqs {
		seqs[i] = append(random(rng, "ACGT", 100), shared...)
	}
	index, err := NewIndex(t.Context(), Shape{K: 11, DNA: true}, seqs, 2)
	if err != nil {
		t.Fatal(err)
	}
	searcher := index.NewSearcher()
	for i, seq := range seqs {
		query := bytes.Clone(seq)
		if query[50] = 'N'; i%2 == 1 {
			query = symbols.ReverseComplement(nil, query, false)
		}
		if best := searcher.Best(query, 0, 3, func(Candidate) bool { return true }); int(best[0].ID) != i || best[0].Reverse != (i%2 == 1) || !slices.IsSortedFunc(best, BestFirst) {
			t.Fatalf("query %d: got %v", i, best)
		}
	}
}

func TestBestIsTheHeadOfAllCandidatesSorted(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 0))
	genome, seqs := random(rng, "AAACCGT", 1500), make([][]byte, 600)
	for i := range seqs {
		from := rng.IntN(1100)
		if seqs[i] = genome[from:][:rng.IntN(400)]; i%3 == 0 {
			seqs[i] = symbols.ReverseComplement(nil, seqs[i], false)
		}
	}
	for _, least := range []int{0, 150} { // without short strings, the bound on the norms is tight
		seqs = slices.DeleteFunc(seqs, func(s []byte) bool { return len(s) < least })
		index, err := NewIndex(t.Context(), Shape{K: 9, DNA: true}, seqs, 2)
		if err != nil {
			t.Fatal(err)
		}
		searcher := index.NewSearcher()
		for i, seq := range seqs {
			k, keep := 1+i%40, func(c Candidate) bool { return int(c.ID)%4 != i%7 }
			want := slices.DeleteFunc(slices.Clone(searcher.Search(seq, i)), func(c Candidate) bool { return !keep(c) })
			slices.SortStableFunc(want, BestFirst)
			if got, want := searcher.Best(seq, i, k, keep), want[:min(k, len(want))]; !slices.Equal(got, want) {
				t.Fatalf("query %d: got %v, want %v", i, got, want)
			}
		}
	}
}

func TestOrderPutsNearStringsSideBySide(t *testing.T) {
	const kinds, copies = 30, 5
	rng := rand.New(rand.NewPCG(3, 0))
	seqs := make([][]byte, kinds*copies, kinds*copies+1)
	for i := range seqs {
		if seqs[i] = random(rng, "ACGT", 100); i >= kinds {
			seqs[i] = seqs[i-kinds]
		}
	}
	index, err := NewIndex(t.Context(), Shape{K: 11, DNA: true}, append(seqs, nil), 2)
	if err != nil {
		t.Fatal(err)
	}
	order := index.Order()
	if len(order) != len(seqs)+1 || len(slices.Compact(slices.Sorted(slices.Values(order)))) != len(order) {
		t.Fatalf("%v does not list each string once", order)
	}
	// Kinds that share a list by chance are interleaved.
	if runs := len(slices.CompactFunc(order, func(a, b int32) bool { return a%kinds == b%kinds })); runs > len(seqs)*2/3 {
		t.Errorf("%d kinds lie in %d runs", kinds, runs)
	}
}
