package catalog_test

import (
	"slices"
	"strings"
	"testing"

	"wad/lib/variant/internal/catalog"
	sim "wad/lib/variant/internal/testreads"
)

func TestJoin(t *testing.T) {
	m := sim.New(1)
	seq, bare := m.DNA(400), "AGG"+strings.Repeat("CGG", 20)
	for name, c := range map[string]struct {
		first, second string
		sample        int
		// upTo is how many of the leeways, from the widest, join them.
		upTo int
	}{
		"equal":                    {seq, seq, 1, 3},
		"reaching further":         {seq[:390], sim.Turn(seq[10:]), 1, 3},
		"another last base":        {seq, sim.Change(seq, 399), 1, 2},
		"another primer":           {seq, sim.Change(seq, 10), 1, 1},
		"another base":             {seq, sim.Change(seq, 30), 1, 0},
		"a fragment":               {seq, seq[:200], 0, 3},
		"half, in another sample":  {seq, seq[:200], 1, 0},
		"a unit less, with no end": {bare, bare[:len(bare)-3], 0, 0},
	} {
		entries := []catalog.Entry{{Template: sim.Pile(c.first).Template}, {Template: sim.Pile(c.second).Template, Sample: c.sample, Group: 1}}
		for i, leeway := range []catalog.Leeway{catalog.WideMargin, catalog.PlainMargin, catalog.Exact} {
			if home := catalog.Join(entries, leeway)[1]; (home.Entry == 0) != (i < c.upTo) || home.Reverse != (name == "reaching further") {
				t.Errorf("%s, with leeway %d: got %+v", name, leeway, home)
			}
		}
	}
}

func TestStrandsShowThePurinesOfAGroupsFirst(t *testing.T) {
	entry := func(seq string, group int) catalog.Entry {
		return catalog.Entry{Template: sim.Pile(seq).Template, Group: group}
	}
	got := catalog.Strands([]catalog.Entry{entry("CTGCTGCTG", 0), entry("AAGG", 0), entry("CAGCAGCAG", 1), entry("GT", 2), entry("AC", 3)})
	if [5]bool(got) != [5]bool{true, true, false, true, false} {
		t.Errorf("got %v", got)
	}
}

// Were each copy searched, they would hide a true relative, and take time in the square of the samples.
func TestRegroupSearchesEachSpellingOnce(t *testing.T) {
	m := sim.New(1)
	query := m.DNA(400)
	decoy, relative := query[:310]+m.DNA(90), query
	for at := 30; at < 380; at += 35 {
		relative = sim.Change(relative, at)
	}
	var entries []catalog.Entry
	for i, seq := range []string{decoy, decoy, decoy, relative, sim.Turn(query), sim.Turn(query)} {
		entries = append(entries, catalog.Entry{Template: sim.Pile(seq).Template, Group: i, Sample: i})
	}
	want := []catalog.Place{{}, {}, {}, {Group: 1}, {Group: 1, Reverse: true}, {Group: 1, Reverse: true}}
	if got := catalog.Regroup(t.Context(), entries, 0); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
