package sketch

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"wad/lib/internal/symbols"
	"wad/lib/internal/twobit"
)

func random(rng *rand.Rand, letters string, length int) []byte {
	seq := make([]byte, length)
	for i := range seq {
		seq[i] = letters[rng.IntN(len(letters))]
	}
	return seq
}

func indexOf(t *testing.T, k int, queries Queries, seqs [][]byte) *Index {
	t.Helper()
	index, err := NewIndex(t.Context(), Shape{K: k, DNA: true}, queries, len(seqs), func(i int) []byte { return seqs[i] }, 2)
	if err != nil {
		t.Fatal(err)
	}
	return index
}

func TestASketchIsTheLeastOfEachSpan(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	var s sketcher
	for range 200 {
		k, seq := 3+rng.IntN(10), random(rng, "AAAAAAAAACCCGGGTTTTTN", rng.IntN(400))
		var hashes, want []minimizer
		for i := 0; i+k <= len(seq); i++ {
			s.packed.Set(seq[i : i+k])
			s.hashes = s.packed.Hashes(s.hashes, k)
			if hashes = append(hashes, s.hashes[0]); bytes.Contains(seq[i:i+k], []byte("N")) != (s.hashes[0] == twobit.NoKmer) {
				t.Fatalf("%s has the hash %x", seq[i:i+k], s.hashes[0])
			}
		}
		for width, i := min(span(len(seq)), len(hashes)), 0; width > 0 && i+width <= len(hashes); i++ {
			if least := slices.Min(hashes[i : i+width]); least != twobit.NoKmer && !slices.Contains(want, least) {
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
	searcher := indexOf(t, 11, AnyStrings, seqs).NewSearcher()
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

// A plainIndex is an Index by its definition.
type plainIndex struct {
	*Index
	lists map[uint32][]uint32
}

func (x *plainIndex) fill(seqs [][]byte) {
	x.lists = map[uint32][]uint32{}
	for id, seq := range seqs {
		for _, h := range new(sketcher).sketch(x.shape, seq) {
			x.lists[h>>1&x.mask] = append(x.lists[h>>1&x.mask], uint32(id)<<1|h&1)
		}
	}
}

// candidates returns them all, the best first. Of a string's two strands that tie, the one met first is.
func (x *plainIndex) candidates(seq []byte, near int) (all []Candidate) {
	hits, met := map[uint32]int{}, []uint32{}
	for _, h := range new(sketcher).sketch(x.shape, seq) {
		list, weight := x.lists[h>>1&x.mask], fullHit
		if len(list) > stretch {
			middle, _ := slices.BinarySearch(list, uint32(near)<<1)
			list, weight = list[min(max(middle-stretch/2, 0), len(list)-stretch):][:stretch], max(fullHit*stretch/len(list), 1)
		}
		for _, entry := range list {
			if hits[entry^h&1] += weight; hits[entry^h&1] == weight {
				met = append(met, entry^h&1)
			}
		}
	}
	for _, entry := range met {
		all = append(all, Candidate{int32(entry >> 1), entry&1 == 1, float32(min(hits[entry], math.MaxUint16)) * x.norms[entry>>1]})
	}
	slices.SortStableFunc(all, BestFirst)
	return all
}

func TestSearchesAgainstTheDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 0))
	genome, seqs := random(rng, "AAACCGT", 1500), make([][]byte, 400)
	for i := range seqs {
		seq := genome[rng.IntN(1100):][:rng.IntN(400)]
		reverse := symbols.ReverseComplement(nil, seq, false)
		// A hairpin is as near on either strand, and a stranger has few hits.
		seqs[i] = [][]byte{seq, reverse, slices.Concat(seq, reverse), random(rng, "ACGT", len(seq))}[i%4]
	}
	long := random(rng, "ACGT", 30_000) // whose hits are more than can be counted
	seqs = append(seqs, long, long[10:])
	for least, queries := range map[int]Queries{0: AnyStrings, 150: OwnStrings} { // without short strings, the bound on the norms is tight
		seqs := slices.DeleteFunc(slices.Clone(seqs), func(s []byte) bool { return len(s) < least })
		plain := plainIndex{Index: indexOf(t, 9, queries, seqs)}
		plain.fill(seqs)
		searcher := plain.NewSearcher()
		for i, seq := range seqs {
			k, keep := 1+i%40, func(c Candidate) bool { return int(c.ID) != i && int(c.ID)%4 != i%7 }
			want := slices.DeleteFunc(plain.candidates(seq, i), func(c Candidate) bool { return !keep(c) })
			if got, want := searcher.Best(seq, i, k, keep), want[:min(k, len(want))]; !slices.Equal(got, want) {
				t.Fatalf("the best for query %d: got %v, want %v", i, got, want)
			}
			got := slices.SortedStableFunc(slices.Values(searcher.Good(seq, i, 0.4, keep)), BestFirst)
			if want := slices.DeleteFunc(slices.Clone(want), func(c Candidate) bool { return c.Score < want[0].Score*0.4 }); !slices.Equal(got, want) {
				t.Fatalf("the good for query %d: got %v, want %v", i, got, want)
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
	order := indexOf(t, 11, OwnStrings, append(seqs, nil)).Order()
	if len(order) != len(seqs)+1 || len(slices.Compact(slices.Sorted(slices.Values(order)))) != len(order) {
		t.Fatalf("%v does not list each string once", order)
	}
	// Kinds that share a list by chance are interleaved.
	if runs := len(slices.CompactFunc(order, func(a, b int32) bool { return a%kinds == b%kinds })); runs > len(seqs)*2/3 {
		t.Errorf("%d kinds lie in %d runs", kinds, runs)
	}
}
