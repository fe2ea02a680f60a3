package graph

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"wad/lib/group/internal/compare"
	"wad/lib/group/internal/testreads"
)

func sampleOf(seqs ...[][]byte) *Sample {
	s := &Sample{}
	for i, seq := range slices.Concat(seqs...) {
		r := testreads.Read(seq)
		r.ID = int32(i)
		s.Reads, s.Copies, s.StandsFor = append(s.Reads, r), append(s.Copies, 1), append(s.StandsFor, 1)
		s.Symbols += int64(len(seq))
	}
	return s
}

func build(t *testing.T, s *Sample, strands Strands) *Graph {
	t.Helper()
	g, err := Build(testreads.Pool(), s, Options{Alphabet: testreads.DNA, Strands: strands, Floor: 0.1})
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// sizesAt returns the sizes of the sets that a cut leaves, in rising order.
func (g *Graph) sizesAt(cut float32) (sizes []int) {
	for _, root := range g.Tree.Roots {
		g.Tree.Cut(root, cut, func(id int32) { sizes = append(sizes, len(g.Tree.Members(id))) })
	}
	return slices.Sorted(slices.Values(sizes))
}

func TestFidelityIsTheSimilarityToTheMolecule(t *testing.T) {
	for _, rate := range []float64{0.01, 0.04, 0.08} {
		m := testreads.New(1)
		molecule := m.Random(1000)
		s := sampleOf(m.Of(molecule, 30, rate))
		g, c := build(t, s, AutoStrands), compare.New(testreads.DNA)
		c.Set(testreads.Read(molecule))
		var ratio float64
		for i, r := range s.Reads {
			ratio += float64(g.Fidelities[i].Value()/c.Adjusted(r, false)) / 30
		}
		if math.Abs(ratio-1.2) > 0.25 || !slices.Equal(g.sizesAt(0.6), []int{30}) {
			t.Errorf("at %v errors the fidelities are %.2f times the truth, and the sets %v",
				rate, ratio, g.sizesAt(0.6))
		}
	}
}

func TestALoneRelativeIsNotTakenForABadRead(t *testing.T) {
	m := testreads.New(2)
	molecule := m.Random(600)
	other := m.Random(600)
	// The two relatives of other are too few to show that they are noisy reads.
	s := sampleOf(m.Of(molecule, 40, 0.003), m.Of(molecule, 1, 0.08), m.Of(other, 2, 0.04))
	if got := build(t, s, AutoStrands).sizesAt(0.6); !slices.Equal(got, []int{1, 1, 1, 40}) {
		t.Errorf("got %v", got)
	}
}

func TestANoisyFamilyHasItsOwnBoundOnErrors(t *testing.T) {
	m := testreads.New(3)
	g := build(t, sampleOf(m.Of(m.Random(600), 200, 0.003), m.Of(m.Random(600), 20, 0.08)), AutoStrands)
	if got := g.sizesAt(0.6); !slices.Equal(got, []int{20, 200}) {
		t.Errorf("got %v", got)
	}
}

func TestReadsThatShareOnlyAnAdapterArePartial(t *testing.T) {
	m := testreads.New(4)
	var seqs [][]byte
	for adapter := m.Random(80); len(seqs) < 20; {
		seqs = append(seqs, slices.Concat(adapter, m.Random(150)))
	}
	g := build(t, sampleOf(seqs, m.Of(m.Random(230), 20, 0.06)), AutoStrands)
	for i, f := range g.Fidelities {
		if f.Partial != (i < 20) {
			t.Errorf("read %d: %+v", i, f)
		}
	}
}

func TestCopiesAreWitnessesOnlyAmongAccurateReads(t *testing.T) {
	for name, c := range map[string]struct {
		rate   float64
		copies []int64 // of the first reads
		want   int64
	}{
		"accurate":                {0.002, []int64{6}, 6},
		"noisy":                   {0.05, []int64{100, 100, 6}, 1},
		"counts that differ":      {0.05, []int64{100, 30}, 100},
		"nothing but high counts": {0.05, slices.Repeat([]int64{100}, 20), 100},
	} {
		m := testreads.New(5)
		// The other family is the larger, and of the other kind.
		s := sampleOf(m.Of(m.Random(800), 20, c.rate), m.Of(m.Random(800), 40, 0.052-c.rate))
		copy(s.Copies, c.copies)
		g := build(t, s, AutoStrands)
		if g.Witnesses[0] != c.want || c.want > 1 && g.Fidelities[0].Value() != 1 {
			t.Errorf("%s: %d witnesses, and a fidelity of %v", name, g.Witnesses[0], g.Fidelities[0].Value())
		}
	}
}

func TestStrandsAreDecidedForEachFamily(t *testing.T) {
	m := testreads.New(6)
	rare, repeat := m.Random(300), bytes.Repeat([]byte("GATA"), 30)
	locus := slices.Concat(m.Random(15), repeat, m.Random(15))
	opposite := slices.Concat(m.Random(15), testreads.OtherStrand(repeat), m.Random(15))
	s := sampleOf(
		m.Of(m.Random(300), 300, 0.02), m.Of(rare, 5, 0.02), m.Of(testreads.OtherStrand(rare), 5, 0.02),
		m.Of(locus, 20, 0.005), m.Of(opposite, 20, 0.005),
	)
	for strands, want := range map[Strands][]int{
		AutoStrands: {10, 20, 20, 300}, BothStrands: {10, 40, 300}, PlusStrand: {5, 5, 20, 20, 300},
	} {
		if got := build(t, s, strands).sizesAt(0.3); !slices.Equal(got, want) {
			t.Errorf("with strands %d: got %v, want %v", strands, got, want)
		}
	}
}

func TestARunOfBothStrandsDecidesForItsSmallFamilies(t *testing.T) {
	m := testreads.New(7)
	common, rare := m.Random(300), m.Random(300)
	s := sampleOf(
		m.Of(common, 20, 0.01), m.Of(testreads.OtherStrand(common), 20, 0.01),
		m.Of(rare, 3, 0.002), m.Of(testreads.OtherStrand(m.Mutate(rare, 0.02)), 3, 0.002),
	)
	if got := build(t, s, AutoStrands).sizesAt(0.4); !slices.Equal(got, []int{6, 40}) {
		t.Errorf("got %v", got)
	}
}

func TestErrorsThatOneStrandSharesAreAllowedFor(t *testing.T) {
	m := testreads.New(8)
	molecule := m.Random(2000)
	forward, reverse := m.Mutate(molecule, 0.002), testreads.OtherStrand(m.Mutate(molecule, 0.002))
	g := build(t, sampleOf(m.Of(forward, 20, 0.001), m.Of(reverse, 20, 0.001)), BothStrands)
	if got := g.Tree.Join(g.Tree.Roots[0]).Similarity; got < 0.93 {
		t.Errorf("the last join is at %v", got)
	}
}

func TestReadsCountForThoseThatTheyStandFor(t *testing.T) {
	s := &Sample{Reads: make([]compare.Read, 3), StandsFor: []float32{1, 8, 1}}
	if got := s.spread(5); !slices.Equal(got, []int32{0, 1, 1, 1, 1}) {
		t.Errorf("spread: %v", got)
	}
	if got := s.quantileOf([]int32{0, 1, 2}, []float32{0.1, 0.5, 0.9}, 0.85); got != 0.5 {
		t.Errorf("quantile: %v", got)
	}
}

func TestWhichReadsCross(t *testing.T) {
	run := runStrands{sameLocus: 0.6}
	plain, repeat := compare.Read{Complexity: 1, Chance: 0.03}, compare.Read{Complexity: 0.2, Chance: 0.03}
	for name, c := range map[string]struct {
		read        compare.Read
		same, other float32
		want        bool
	}{
		"a poor read":              {plain, 0.3, 0.3, true},
		"by chance":                {plain, 0.04, 0.04, false},
		"a relative":               {plain, 0.9, 0.6, false},
		"a repeat, like its motif": {repeat, 0.4, 0.4, false},
		"a repeat, like its locus": {repeat, 0.7, 0.7, true},
	} {
		if run.crosses(c.read, c.same, c.other) != c.want {
			t.Errorf("%s: want %v", name, c.want)
		}
	}
}

func TestNoFidelityIsNearZero(t *testing.T) {
	m := testreads.New(9)
	for _, f := range build(t, sampleOf(m.Of(m.Random(3000), 20, 0.24)), AutoStrands).Fidelities {
		if f.Value() < 0.2 {
			t.Fatalf("got %+v", f)
		}
	}
}

func TestASmallSampleGetsMoreNeighbours(t *testing.T) {
	for symbols, want := range map[int64]int{1e4: 32, 6e6: 16, 1e9: 8} {
		if got := (&Sample{Symbols: symbols}).neighborCount(); got != want {
			t.Errorf("%d symbols: got %d, want %d", symbols, got, want)
		}
	}
}

func TestOneRaggedReadAmongWholeOnesIsNotPartial(t *testing.T) {
	m := testreads.New(10)
	molecule := m.Random(600)
	ragged := slices.Concat(molecule[:330], m.Random(270))
	g := build(t, sampleOf(m.Of(ragged, 1, 0.05), m.Of(molecule, 10, 0.05)), AutoStrands)
	if g.Fidelities[0].Partial {
		t.Errorf("got %+v", g.Fidelities[0])
	}
}
