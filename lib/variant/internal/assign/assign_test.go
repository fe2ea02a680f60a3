package assign_test

import (
	"strings"
	"testing"

	"wad/lib/internal/align"
	"wad/lib/variant/internal/assign"
	"wad/lib/variant/internal/errormodel"
	"wad/lib/variant/internal/pileup"
	sim "wad/lib/variant/internal/testreads"
)

func chooser(m sim.Maker, in sim.Instrument, seqs ...string) *assign.Chooser {
	var piles []*pileup.Pile
	for _, seq := range seqs {
		piles = append(piles, sim.Pile(seq, m.Rows(30, in, seq)))
	}
	model := errormodel.Learn(piles)
	var molecules []*assign.Molecule
	for _, p := range piles {
		molecules = append(molecules, assign.NewMolecule(p, model))
	}
	return assign.NewChooser(molecules, model, &align.Aligner{})
}

func TestReadsGoToTheirMolecules(t *testing.T) {
	m := sim.New(1)
	seq, left, right := m.DNA(600), m.DNA(60)+"TT", "TT"+m.DNA(60)
	cag, cgg := func(n int) string { return left + strings.Repeat("CAG", n) + right }, func(n int) string { return strings.Repeat("CGG", n) }
	var many, alleles []string
	for i := range 12 {
		many, alleles = append(many, sim.Change(seq, 40+40*i, 55+40*i)), append(alleles, cag(10+5*i))
	}
	for name, c := range map[string]struct {
		in   sim.Instrument
		seqs []string
	}{
		"many":                       {sim.HiFi, many},
		"many alleles":               {sim.HiFi, alleles},
		"a deletion hides no errors": {sim.Nanopore, []string{seq, seq[:200] + seq[400:]}},
		"nor does a slip":            {sim.Instrument{Substitution: 0.02}, []string{cag(20), cag(21)}},
		"nor a slip in noise":        {sim.Nanopore, []string{cag(20), cag(22)}},
		"as long, but otherwise":     {sim.HiFi, []string{left + strings.Repeat("TCTA", 9) + strings.Repeat("GGAC", 14) + right, left + strings.Repeat("TCTA", 14) + strings.Repeat("GGAC", 9) + right}},
		"nor does a short allele":    {sim.Nanopore, []string{cag(20), cag(400)}},
		"nor a third that is short":  {sim.Illumina, []string{cgg(10) + "AGG" + cgg(19), cgg(10) + "AGG" + cgg(9) + "AGG" + cgg(9), cgg(10) + "AGG" + cgg(9)}},
	} {
		m := sim.New(2) // the cases come in any order
		ch, wrong := chooser(m, c.in, c.seqs...), 0
		for want, molecule := range c.seqs {
			for _, row := range m.Rows(20, c.in, molecule) {
				if ch.Choose(row.Read).Molecule != want {
					wrong++
				}
			}
		}
		if wrong > max(1, len(c.seqs)/3) {
			t.Errorf("%s: %d reads went wrong", name, wrong)
		}
	}
}

func TestAMotifTellsMoreThanALength(t *testing.T) {
	m := sim.New(4)
	left, right := m.DNA(60), m.DNA(60)
	with := func(motif string, n int) string { return left + strings.Repeat(motif, n) + right }
	ch := chooser(m, sim.Nanopore, with("AAGGG", 200), with("AAAGG", 230))
	if c := ch.Choose(m.Rows(1, sim.Nanopore, with("AAGGG", 230))[0].Read); c.Molecule != 0 {
		t.Errorf("it goes to %d", c.Molecule)
	}
}

func TestAnEditAtTheEdgeOfOneWindowDoesNotCount(t *testing.T) {
	m := sim.New(3)
	left, right := m.DNA(58)+"TT", "TT"+m.DNA(58)
	short, long := left+strings.Repeat("CAG", 8)+right, left+strings.Repeat("CAG", 100)+right
	ch := chooser(m, sim.HiFi, short, long)
	lead := func(seq string) float64 { return ch.Choose(sim.Row(seq).Read).Lead }
	if edge, none := lead(sim.Change(short, len(short)-pileup.WideMargin)), lead(short); edge != none {
		t.Errorf("it leads by %.1f, and without the edit by %.1f", edge, none)
	}
}

func TestChoiceSaysHowAReadFits(t *testing.T) {
	m := sim.New(2)
	left, right := m.DNA(300)+"TT", "TT"+m.DNA(60)
	cag := func(n int) string { return left + strings.Repeat("CAG", n) + right }
	ch := chooser(m, sim.HiFi, cag(20), sim.Change(cag(20), 200), cag(20)[:190])
	choose := func(seq string) assign.Choice { return ch.Choose(sim.Row(seq).Read) }
	if c := choose(cag(19)); c.Molecule != 0 || !c.Stutter || c.Far || c.Lead < 5 {
		t.Errorf("stutter: %+v", c)
	}
	if c := choose(cag(90)); !c.Far {
		t.Errorf("an expansion: %+v", c)
	}
	if c := choose(cag(20)[210:]); c.Lead > 0.5 {
		t.Errorf("a fragment without the site: %+v", c)
	}
	if c := choose(m.DNA(400)); c.Molecule != -1 {
		t.Errorf("junk: %+v", c)
	}
	poor := sim.Row(sim.Change(cag(20), 200)).Read
	poor.Trust = make([]byte, len(poor.Bases))
	if sure, unsure := choose(sim.Change(cag(20), 200)).Lead, ch.Choose(poor).Lead; unsure > sure-2 {
		t.Errorf("a poor base leads by %.1f, and a good one by %.1f", unsure, sure)
	}
}
