package pileup_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"wad/lib/variant/internal/pileup"
	sim "wad/lib/variant/internal/testreads"
)

func rows(seqs ...string) (rows []pileup.Row) {
	for _, seq := range seqs {
		rows = append(rows, sim.Row(seq))
	}
	return rows
}

func TestSitesHaveTheClassOfTheirContext(t *testing.T) {
	m := sim.New(1)
	left, right := m.DNA(100)+"GT", "TG"+m.DNA(100)
	const middle = "ACGAAAACTCG"
	for read, want := range map[string]pileup.Class{
		"ATGAAAACTCG":     4*1 + 3,
		"ACGAAACTCG":      pileup.Deletion + 3,
		"ACGAACTCG":       pileup.Deletion + 3,
		"ACGAAAAACTCG":    pileup.Insertion + 4,
		"ACGAAAACTACG":    pileup.Insertion,
		"ACGAAAACTAGCG":   pileup.ShortGap,
		"ACGAAAACTAGGACG": pileup.LongGap,
	} {
		if sites := sim.Pile(left+middle+right, rows(left+read+right)).Sites(); len(sites) != 1 || sites[0].Class != want {
			t.Errorf("%s: got %+v, want class %d", read, sites, want)
		}
	}
	seq := left + strings.Repeat("CA", 12) + right
	for read, want := range map[string]pileup.Class{strings.Replace(seq, "CACACACA", "CACACA", 1): pileup.Slip, seq[:180] + strings.Repeat("N", 40): pileup.Clip} {
		if sites := sim.Pile(seq, rows(read)).Sites(); len(sites) != 1 || sites[0].Class != want {
			t.Errorf("got %+v, want class %d", sites, want)
		}
	}
}

func TestOppositesAndStrandsUndoThemselves(t *testing.T) {
	for c := range pileup.Classes {
		if c.On(1).On(1) != c || c.On(0) != c || c.Opposite().Opposite() != c && c != pileup.ShortGap-1 {
			t.Errorf("class %d", c)
		}
	}
	if aToG, tToC := pileup.Class(4*0+2), pileup.Class(4*3+1); aToG.On(1) != tToC || (pileup.Deletion+3).Opposite() != pileup.Insertion+3 {
		t.Error("A to G is not T to C on the other strand, or a run of 4 does not shrink to one of 3")
	}
}

func TestCountsGoByStrandWeightCoverageAndTrust(t *testing.T) {
	seq := sim.New(2).DNA(200)
	changed := sim.Change(seq, 10, 150)
	all := rows(seq, changed, changed, seq[:100], changed)
	all[1].Weight, all[2].Strand, all[4].Trust = 5, 1, make([]byte, 200)
	sites := sim.Pile(seq, all).Sites()
	if want := (pileup.Count{Shown: [2]float64{5.25, 1}, Seen: [2]float64{6.25, 1}}); len(sites) != 1 || sites[0].Count != want || sites[0].Untrusted[0] != 0.75 {
		t.Errorf("got %+v", sites)
	}
}

func TestLengthsAreBetweenTheFlanks(t *testing.T) {
	m := sim.New(3)
	long := m.DNA(70) + "CC"
	for name, flanks := range map[string][2]string{"long": {long, sim.Turn(long)}, "short": {long, "GGGAAATAAGG"}, "short first": {"CCTTATTTCCC", sim.Turn(long)}, "no": {}} {
		allele := func(units int) string { return flanks[0] + strings.Repeat("AATG", units) + flanks[1] }
		p := sim.Pile(allele(12), rows(allele(12), allele(6), allele(6), allele(300)))
		want := []pileup.Length{{-24, [2]float64{2}}, {0, [2]float64{1}}, {4 * 288, [2]float64{1}}}
		if got := p.Lengths(&p.Tracts[0], 0); !slices.Equal(got, want) || pileup.Quantile(got, 0.6) != 0 {
			t.Errorf("%s flanks: got %v", name, got)
		}
	}
	p := sim.Pile(long+strings.Repeat("AATG", 12)+sim.Turn(long), rows(long+strings.Repeat("AATG", 8)))
	if got := p.Lengths(&p.Tracts[0], 0); got != nil {
		t.Errorf("a read that ends in the repeat has %v", got)
	}
}

func TestFitsTellsKindsApart(t *testing.T) {
	m := sim.New(4)
	seq := m.DNA(600)
	for name, c := range map[string]struct {
		read string
		fits bool
	}{
		"noisy": {m.Read(seq, sim.Nanopore), true}, "a fragment with an adapter": {m.DNA(60) + seq[200:], true},
		"unrelated": {m.DNA(600), false}, "half of it": {seq[:300] + m.DNA(300), false}, "its primer": {seq[:45], false},
	} {
		if p := sim.Pile(seq, rows(c.read)); p.Fits(&p.Rows[0]) != c.fits {
			t.Errorf("%s: fits is %v", name, !c.fits)
		}
	}
}

func TestWindowLeavesOutMarginsAndAdapters(t *testing.T) {
	m := sim.New(5)
	tag, seq, at := m.DNA(50), "A"+m.DNA(598)+"A", strings.Repeat("AT", 40)
	for name, c := range map[string]struct {
		ends  pileup.Ends
		seq   string
		start int
	}{
		"wide": {seq: seq, start: 25}, "short": {seq: seq[:80], start: 10}, "plain": {pileup.Ends{Plain: true}, seq, 4},
		"adapters": {seq: tag + seq + sim.Turn(tag), start: 75}, "a repeat at both ends": {seq: at + seq + at, start: 25},
	} {
		if got := c.ends.Window(sim.Codes(c.seq)); got.Start != c.start || got.End != len(c.seq)-c.start {
			t.Errorf("%s: got %d to %d", name, got.Start, got.End)
		}
	}
}

func TestDrawKeepsTheSharesOfHeavyRows(t *testing.T) {
	all := sim.New(6).Rows(100, sim.Illumina, "ACGT")
	all[40].Weight = 99
	drawn := pileup.Draw(all, 20)
	heaviest := slices.MaxFunc(drawn, func(a, b pileup.Row) int { return int(a.Weight - b.Weight) })
	if pileup.Weight(drawn) != 20 || math.Abs(heaviest.Weight-10) > 1 {
		t.Errorf("they weigh %g, and the heaviest %g", pileup.Weight(drawn), heaviest.Weight)
	}
}
