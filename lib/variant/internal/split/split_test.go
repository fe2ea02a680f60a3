package split_test

import (
	"slices"
	"strings"
	"testing"

	"wad/lib/variant/internal/errormodel"
	"wad/lib/variant/internal/pileup"
	"wad/lib/variant/internal/split"
	sim "wad/lib/variant/internal/testreads"
)

// best splits a pile under the errors of its first rows.
func best(template string, first []pileup.Row, more ...[]pileup.Row) split.Split {
	return split.Best(sim.Pile(template, first, slices.Concat(more...)), errormodel.Learn([]*pileup.Pile{sim.Pile(template, first)}))
}

// parts reports whether s is made, and puts all but so many rows on the right side of a boundary.
func parts(s split.Split, boundary, mistakes int) bool {
	agree := 0
	for i, in := range s.Side {
		if in == (i >= boundary) {
			agree++
		}
	}
	return s.Odds >= split.LeastOdds && min(agree, len(s.Side)-agree) <= mistakes
}

func TestLinkedSitesPartWhatNoneDoesAlone(t *testing.T) {
	m := sim.New(1)
	seq := m.DNA(800)
	common := m.Rows(400, sim.Nanopore, seq)
	if s := best(seq, common, m.Rows(8, sim.Nanopore, sim.Change(seq, 200))); s.Odds >= split.LeastOdds {
		t.Errorf("one site in 2%% has the odds %.1f", s.Odds)
	}
	if s := best(seq, common, m.Rows(8, sim.Nanopore, sim.Change(seq, 200, 350, 500, 650))); !parts(s, 400, 1) {
		t.Errorf("four have %.1f", s.Odds)
	}
	if s := best(seq, common, m.Rows(8, sim.Nanopore, sim.Change(seq, 200, 203, 206))); s.Odds >= split.LeastOdds {
		t.Errorf("three that one error could make have %.1f", s.Odds)
	}
}

func TestAFlawInTheTemplateDoesNotPartASmear(t *testing.T) {
	for seed := range uint64(3) {
		m := sim.New(seed)
		left, right, cgg := m.DNA(100), m.DNA(100), func(n int) string { return strings.Repeat("CGG", n) }
		var rows []pileup.Row
		for i := range 32 {
			rows = append(rows, m.Rows(1, sim.Nanopore, left+cgg(260+m.IntN(80))+right)...)
			rows[i].Strand = i % 2
		}
		if s := best(left+cgg(100)+"CAG"+cgg(199)+right, rows); s.Odds >= split.LeastOdds {
			t.Errorf("seed %d has the odds %.1f", seed, s.Odds)
		}
	}
}

func TestNoiseIsNotParted(t *testing.T) {
	for seed := range uint64(60) {
		m := sim.New(seed)
		seq := m.DNA(600)
		if s := best(seq, m.Rows(200, sim.Nanopore, seq)); s.Odds >= split.LeastOdds {
			t.Errorf("seed %d: the odds are %.1f", seed, s.Odds)
		}
	}
}

func TestPoorReadsThatShareErrorsAreNoVariant(t *testing.T) {
	m := sim.New(2)
	seq := m.DNA(1000)
	if s := best(seq, m.Rows(300, sim.HiFi, seq), m.Rows(30, sim.Instrument{Substitution: 0.08}, seq)); s.Odds >= split.LeastOdds {
		t.Errorf("the odds are %.1f", s.Odds)
	}
}

func TestNoisyReadsNeedMoreWitnesses(t *testing.T) {
	m := sim.New(3)
	seq := m.DNA(1000)
	other := sim.Change(seq, 100, 200, 300, 400, 500, 600, 700, 800, 900)
	if s := best(seq, m.Rows(50, sim.Perfect, seq), m.Rows(2, sim.Perfect, other)); !parts(s, 50, 0) {
		t.Errorf("two exact reads have the odds %.1f", s.Odds)
	}
	if s := best(seq, m.Rows(2, sim.Perfect, seq), m.Rows(2, sim.Perfect, sim.Change(seq, 500))); s.Odds >= split.LeastOdds {
		t.Errorf("four reads are parted into no variant, at the odds %.1f", s.Odds)
	}
	if s := best(seq, m.Rows(50, sim.Nanopore, seq), m.Rows(3, sim.Nanopore, other)); s.Odds >= split.LeastOdds {
		t.Errorf("three noisy reads have %.1f", s.Odds)
	}
}

func TestASideGrowsToTheReadsThatLackItsSeed(t *testing.T) {
	m := sim.New(5)
	seq := m.DNA(800)
	if s := best(seq, m.Rows(200, sim.Nanopore, seq), m.Rows(200, sim.Nanopore, sim.Change(seq, 100, 200, 300, 400, 500, 600, 700))); !parts(s, 200, 0) {
		t.Errorf("some reads are on the wrong side, at the odds %.1f", s.Odds)
	}
}

func TestEvenSplitsAreLikelierAmongDiploids(t *testing.T) {
	m := sim.New(6)
	seq := m.DNA(300)
	p := sim.Pile(seq, m.Rows(5, sim.HiFi, seq), m.Rows(5, sim.HiFi, sim.Change(seq, 150)))
	model := errormodel.Guess([]*pileup.Pile{p})
	before := split.Best(p, model).Odds
	if model.LearnShares(slices.Repeat([][2]float64{{9, 10}}, 20)); split.Best(p, model).Odds < before+0.5 {
		t.Errorf("the odds stay %.1f", before)
	}
}

func TestStutterIsBoundedByTheRepeat(t *testing.T) {
	m := sim.New(7)
	left, right := m.DNA(60)+"TT", "TT"+m.DNA(60)
	for _, c := range []struct {
		motif string
		units int
		ratio float64
		two   bool
	}{{"CA", 25, 0.65, false}, {"GATA", 6, 0.65, true}, {"GATCAGGACC", 20, 0.55, true}} {
		var rows []pileup.Row
		for lost, weight := 0, 100.0; lost < 4; lost, weight = lost+1, weight*c.ratio {
			rows = append(rows, sim.Row(left+strings.Repeat(c.motif, c.units-lost)+right))
			rows[lost].Weight = float64(int(weight))
		}
		if s := best(left+strings.Repeat(c.motif, c.units)+right, rows); (s.Odds >= split.LeastOdds) != c.two {
			t.Errorf("%+v: the odds are %.1f", c, s.Odds)
		}
	}
}

func TestLengths(t *testing.T) {
	m := sim.New(4)
	left, right := m.DNA(60)+"TT", "TT"+m.DNA(60)
	allele := func(units int) string { return left + strings.Repeat("CAG", units) + right }
	type reads struct{ units, weight, strand int }
	for name, c := range map[string]struct {
		reads []reads
		two   bool
	}{
		"stutter that goes on in one ratio": {[]reads{{25, 100, 0}, {24, 30, 0}, {23, 9, 0}, {22, 3, 0}}, false},
		"a step that does not":              {[]reads{{25, 100, 0}, {24, 70, 0}, {23, 3, 0}}, true},
		"a flaw of the kernel, at depth":    {[]reads{{25, 9000, 0}, {24, 900, 0}, {23, 250, 0}}, false},
		"a strand with a length of its own": {[]reads{{25, 20, 0}, {24, 20, 1}}, false},
		"both lengths on both strands":      {[]reads{{25, 10, 0}, {24, 10, 1}, {25, 10, 1}, {24, 10, 0}}, true},
		"a rare expansion":                  {[]reads{{25, 900, 0}, {300, 3, 0}, {320, 3, 0}, {335, 3, 0}}, true},
		"as rare a contraction":             {[]reads{{25, 2000, 0}, {5, 9, 0}}, false},
	} {
		var rows []pileup.Row
		for _, r := range c.reads {
			row := sim.Row(allele(r.units))
			row.Weight, row.Strand = float64(r.weight), r.strand
			rows = append(rows, row)
		}
		if s := best(allele(25), rows); (s.Odds >= split.LeastOdds) != c.two {
			t.Errorf("%s: the odds are %.1f", name, s.Odds)
		}
	}
}
