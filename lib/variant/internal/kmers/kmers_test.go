package kmers_test

import (
	"slices"
	"testing"

	"wad/lib/variant/internal/kmers"
	sim "wad/lib/variant/internal/testreads"
)

func TestSearchCountsThePickedWordsThatASequenceHas(t *testing.T) {
	m := sim.New(1)
	base := m.DNA(400)
	texts := []string{m.DNA(400), m.Read(base, sim.Nanopore), sim.Turn(m.Read(base, sim.HiFi)), base[:100] + "N" + base[101:200], ""}
	var seqs [][]byte
	for _, text := range texts {
		seqs = append(seqs, sim.Codes(text))
	}
	has := func(text, word string) bool {
		for i := range len(text) - kmers.Length + 1 {
			if text[i:i+kmers.Length] == word {
				return true
			}
		}
		return false
	}
	var want []kmers.Hit
	for _, hit := range []kmers.Hit{{Seq: 2, Reverse: true}, {Seq: 1}, {Seq: 3}} {
		for w := range kmers.Words(sim.Codes(base)) {
			if word := base[w.At:][:kmers.Length]; has(texts[hit.Seq], word) || has(texts[hit.Seq], sim.Turn(word)) {
				hit.Words++
			}
		}
		want = append(want, hit)
	}
	slices.SortStableFunc(want, func(a, b kmers.Hit) int { return b.Words - a.Words })
	index, searcher := kmers.New(seqs), kmers.Searcher{}
	if got := searcher.Best(index, sim.Codes(base), 9, func(int) bool { return true }); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := index.Containing(sim.Codes(sim.Turn(texts[0][100:200]))); len(got) != 1 || got[0].Seq != 0 || !got[0].Reverse {
		t.Errorf("a part of the first is in %v", got)
	}
	if got := searcher.Search(kmers.New(nil), sim.Codes(base)); len(got) != 0 {
		t.Errorf("an empty index has %v", got)
	}
}

func TestStrandsFollowTheFirstRead(t *testing.T) {
	m, strands := sim.New(2), kmers.Strands{}
	for i, read := range m.Of(40, sim.Nanopore, m.DNA(400)) {
		if strands.Reverse(sim.Codes(read)) != (i%2 == 1) {
			t.Errorf("read %d", i)
		}
	}
}
