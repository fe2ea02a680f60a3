package dereplicate

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"wad/lib/group/internal/compare"
	"wad/lib/group/internal/testreads"
	"wad/lib/internal/similarity"
)

func read(t *testing.T, seqs [][]byte, sizes []int64) *Input {
	t.Helper()
	in, err := Read(testreads.Pool(), testreads.Source(seqs), sizes, false)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

// loaded returns the distinct sequences as the later stages see them.
func loaded(t *testing.T, in *Input) (seqs []string) {
	t.Helper()
	for id := range int32(len(in.Distinct)) {
		r, err := in.Load(&compare.Preparer{Alphabet: in.Alphabet}, id)
		if err != nil {
			t.Fatal(err)
		}
		seqs = append(seqs, string(r.Seq))
	}
	return seqs
}

func TestEqualSequencesAreOne(t *testing.T) {
	in := read(t, bytes.Fields([]byte("ACGTTGCAAT GGGTTTAAACC acguugcaau ACGTTGCAAT")), []int64{1, 2, 4, 8})
	own := in.Of[0]
	if !slices.Equal(in.Of, []int32{own, 1 - own, own, own}) || in.Distinct[own] != (Distinct{0, 10, 13}) {
		t.Errorf("got %v and %v", in.Of, in.Distinct)
	}
}

func TestTheOrderDependsOnTheSequencesAlone(t *testing.T) {
	m := testreads.New(1)
	seqs := m.Of(m.Random(60), 200, 0.01)
	want := loaded(t, read(t, seqs, nil))
	m.Shuffle(len(seqs), func(a, b int) { seqs[a], seqs[b] = seqs[b], seqs[a] })
	var turned [][]byte
	for _, seq := range seqs {
		turned = append(turned, testreads.OtherStrand(seq))
	}
	for name, other := range map[string][][]byte{"shuffled": seqs, "turned": turned, "thrice": slices.Repeat(seqs, 3)} {
		if !slices.Equal(loaded(t, read(t, other, nil)), want) {
			t.Errorf("%s, they come in another order", name)
		}
	}
}

func TestACommonSequenceComesEarly(t *testing.T) {
	m := testreads.New(2)
	sizes := slices.Repeat([]int64{1}, 1000)
	sizes[500] = 10_000
	if in := read(t, m.Of(m.Random(100), 1000, 0.2), sizes); in.Of[500] > 2 {
		t.Errorf("it has place %d", in.Of[500])
	}
}

func TestCopiesThatMayHaveBeenReadApart(t *testing.T) {
	for name, c := range map[string]struct {
		sequences map[int64]int // by their reads
		reads     int64
		want      int64
	}{
		"an accurate run":             {map[int64]int{1: 200, 2: 20, 5: 8, 900: 1}, 5, 5},
		"too few to count":            {map[int64]int{1: 200, 3: 1}, 3, 1},
		"that run given twice":        {map[int64]int{2: 200, 4: 20, 10: 8, 1800: 1}, 10, 5},
		"a noisy run given 50 times":  {map[int64]int{50: 100}, 50, 1},
		"a third given five times":    {map[int64]int{1: 200, 5: 100}, 5, 1},
		"a few molecules":             {map[int64]int{50: 3}, 50, 50},
		"a few common ones":           {map[int64]int{1: 10, 5: 3}, 5, 5},
		"a table of molecules":        {map[int64]int{1: 1, 5: 100, 6: 100}, 5, 5},
		"more often than by accident": {map[int64]int{1: 100, 11: 100}, 11, 11},
	} {
		var runs []run
		for reads, n := range c.sequences {
			runs = append(runs, slices.Repeat([]run{{reads: reads}}, n)...)
		}
		if found := findRepetition(runs); found.copies(c.reads) != c.want {
			t.Errorf("%s: %d reads are %d copies, want %d", name, c.reads, found.copies(c.reads), c.want)
		}
	}
}

func TestAlphabets(t *testing.T) {
	for seq, want := range map[string]similarity.Alphabet{
		"ATATTTAATA":           testreads.DNA,
		"acguNNNNNNNNNNNNNNR":  testreads.DNA,
		"ACDEFGHIKLMNPQRSTVWY": {Kind: similarity.Protein, Size: 20},
		"LLLLLLLLLL":           {Kind: similarity.Protein, Size: 2},
	} {
		got := read(t, [][]byte{[]byte(seq)}, nil).Alphabet
		if got.Kind != want.Kind || math.Abs(got.Size-want.Size) > 1e-9 {
			t.Errorf("%s: got %v, want %v", seq, got, want)
		}
	}
}
