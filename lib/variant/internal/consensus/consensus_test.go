package consensus_test

import (
	"slices"
	"strings"
	"testing"

	"wad/lib/variant/internal/consensus"
	"wad/lib/variant/internal/dna"
	"wad/lib/variant/internal/errormodel"
	"wad/lib/variant/internal/pileup"
	sim "wad/lib/variant/internal/testreads"
)

// builder has learnt an instrument.
func builder(in sim.Instrument) *consensus.Builder {
	m := sim.New(99)
	seq := m.DNA(1000)
	for run := 4; run <= 7; run++ {
		seq += strings.Repeat("C"+strings.Repeat("A", run)+"G"+m.DNA(10), 6)
	}
	return &consensus.Builder{Model: errormodel.Learn([]*pileup.Pile{sim.Pile(seq, m.Rows(100, in, seq))})}
}

func spelt(p *pileup.Pile) string { return string(dna.Letters(p.Bases)) }

func TestBuildSpellsNoisyReadsAmongJunkAndFragments(t *testing.T) {
	b := builder(sim.Nanopore)
	for seed := range uint64(10) {
		m := sim.New(seed)
		seq := m.DNA(700)
		rows := slices.Concat(m.Rows(3, sim.Perfect, m.DNA(1500)), m.Rows(20, sim.Nanopore, seq[100:400]), m.Rows(40, sim.Nanopore, seq))
		if got := spelt(b.Build(rows)); !strings.Contains(got, seq[5:695]) || len(got) > 702 {
			t.Errorf("seed %d: got %d bases", seed, len(got))
		}
	}
}

func TestPolishMendsADraft(t *testing.T) {
	m, b := sim.New(1), builder(sim.Nanopore)
	left, right := m.DNA(80)+"TT", "TT"+m.DNA(80)
	cag := func(units int) string { return strings.Repeat("CAG", units) }
	seq := left + cag(30) + right
	for name, draft := range map[string]string{
		"too short": seq[40:220], "too long": m.DNA(30) + seq + m.DNA(30), "ten units short": left + cag(20) + right,
		"out of frame": left + cag(15) + "C" + cag(14) + right, "with errors": m.Read(seq, sim.Nanopore),
	} {
		if got := spelt(b.Polish(sim.Pile(draft, m.Rows(60, sim.Nanopore, seq)))); !strings.Contains(got, seq[5:len(seq)-5]) || len(got) > len(seq)+3 {
			t.Errorf("%s: got\n%s", name, got)
		}
	}
}

// Each read has an error that the draft has too, and so lies over another part of it.
func TestPolishShortensARepeatWithoutFlanks(t *testing.T) {
	seq, draft := strings.Repeat("AAGGG", 11), ""
	var rows []pileup.Row
	for at := 20; at < 35; at++ {
		rows, draft = append(rows, sim.Row(sim.Change(seq, at))), draft+sim.Change(seq, at)
	}
	if got := spelt(builder(sim.Nanopore).Polish(sim.Pile(draft, rows))); got != seq {
		t.Errorf("got %d bases", len(got))
	}
}

func TestALongNoisyRepeatLosesItsFlawsAndKeepsItsInterruption(t *testing.T) {
	m, b := sim.New(4), builder(sim.Nanopore)
	start, end := m.DNA(80)+"TT"+strings.Repeat("GAA", 10)+"GA", "TT"+m.DNA(80)
	var rows []pileup.Row
	for range 30 {
		rows = append(rows, m.Rows(1, sim.Nanopore, start+strings.Repeat("GAA", 550+m.IntN(100))+end)...)
	}
	impure := func(seq string) int { return len(strings.ReplaceAll(seq, "GAA", "")) }
	if got := spelt(b.Build(rows)); !strings.Contains(got, start[40:]+"GAAGAA") || impure(got) > impure(start+end)+6 {
		t.Errorf("got\n%s", strings.ReplaceAll(got, "GAA", "."))
	}
}

// A vote allocates once for each place, which counts the rounds.
func TestALongConsensusSettlesThoughSomePlaceWavers(t *testing.T) {
	m, b := sim.New(6), builder(sim.Nanopore)
	seq := m.DNA(40_000)
	rows := m.Rows(4, sim.Nanopore, seq)
	if votes := int(testing.AllocsPerRun(1, func() { b.Build(rows) })) / len(seq); votes > 3 {
		t.Errorf("it took %d votes", votes)
	}
}

func TestWhatMovesBetweenTwoTractsIsNoVariation(t *testing.T) {
	m, model := sim.New(5), builder(sim.HiFi).Model
	left, between, right := m.DNA(80)+"TT", m.DNA(100), "TT"+m.DNA(80)
	with := func(a, b int) string {
		return left + strings.Repeat("CAG", a) + between + strings.Repeat("CAG", b) + right
	}
	for second, want := range map[int]bool{-1: false, 0: true} {
		var rows []pileup.Row
		for i := range 21 {
			rows = append(rows, sim.Row(with(100+i-10, 100+second*(i-10))))
		}
		if got := consensus.Varies(sim.Pile(with(100, 100), rows), model); got != want {
			t.Errorf("as the second tract grows by %d: got %v", second, got)
		}
	}
}

func weighted(seq string, weight float64, strand int) []pileup.Row {
	row := sim.Row(seq)
	row.Weight, row.Strand = weight, strand
	return []pileup.Row{row}
}

func TestVotes(t *testing.T) {
	m := sim.New(2)
	left, right := m.DNA(60)+"GC", "CG"+m.DNA(60)
	with := func(motif string, n int) string { return left + strings.Repeat(motif, n) + right }
	var stutter, blur []pileup.Row
	for lost, weight := range []float64{40, 27, 18, 12, 8} {
		stutter = append(stutter, weighted(with("AT", 30-lost), weight, 0)...)
	}
	for i, weight := range []float64{8, 12, 16, 18, 18, 14, 9, 5} {
		blur = append(blur, weighted(with("A", 16+i), weight, 0)...)
	}
	seq, loser := with("A", 5), sim.Instrument{Deletion: 0.02, Insertion: 0.012}
	for name, c := range map[string]struct {
		rows []pileup.Row
		want string
	}{
		"the commoner strand's error": {slices.Concat(weighted(sim.Change(seq, 40), 54, 0), weighted(seq, 36, 0), weighted(seq, 10, 1)), seq},
		"a run that is often short":   {slices.Concat(weighted(with("A", 4), 55, 0), weighted(seq, 45, 0)), seq},
		"heavy stutter":               {stutter, with("AT", 30)},
	} {
		if got := spelt(builder(loser).Build(c.rows)); got != c.want {
			t.Errorf("%s: got\n%s", name, got)
		}
	}
	// The middle read has 19, and an instrument that loses bases leaves most reads short.
	if run := len(builder(loser).Build(blur).Bases) - len(left+right); run < 20 || run > 21 {
		t.Errorf("a blurred homopolymer has %d bases", run)
	}
}

func TestRiskIsOfCloseVotesAndMixtures(t *testing.T) {
	m, model := sim.New(3), builder(sim.HiFi).Model
	left, right := m.DNA(100)+"GC", "CG"+m.DNA(100)
	seq, short := left+strings.Repeat("A", 15)+right, left+strings.Repeat("A", 14)+right
	for name, c := range map[string]struct {
		other          string
		own, others    float64
		bases, lengths bool
	}{
		"a stray error": {sim.Change(seq, 50), 9, 1, false, false}, "a mixture": {sim.Change(seq, 50), 5, 2, true, false},
		"a stray slip": {short, 18, 2, false, false}, "two lengths alike": {short, 5, 5, false, true},
	} {
		risk := consensus.RiskOf(sim.Pile(seq, weighted(seq, c.own, 0), weighted(c.other, c.others, 0)), model)
		if (risk.Bases > 0.1) != c.bases || (risk.Lengths > 0.1) != c.lengths {
			t.Errorf("%s: got %+v", name, risk)
		}
	}
	var blur []pileup.Row
	for i, weight := range []float64{50, 100, 200, 330, 200, 100, 50} {
		blur = append(blur, weighted(left+strings.Repeat("A", 12+i)+right, weight, 0)...)
	}
	if risk := consensus.RiskOf(sim.Pile(seq, blur), model); risk.Lengths < 0.1 {
		t.Errorf("a blurred homopolymer has %+v", risk)
	}
}
