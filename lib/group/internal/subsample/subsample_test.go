package subsample

import (
	"math"
	"slices"
	"testing"

	"wad/lib/group/internal/assign"
	"wad/lib/group/internal/compare"
	"wad/lib/group/internal/cut"
	"wad/lib/group/internal/dereplicate"
	"wad/lib/group/internal/graph"
	"wad/lib/group/internal/testreads"
	"wad/lib/internal/linkage"
)

func draw(t *testing.T, similarity float64, seqs ...[][]byte) (*dereplicate.Input, *Subsample) {
	t.Helper()
	in, err := dereplicate.Read(testreads.Pool(), testreads.Source(slices.Concat(seqs...)), nil, false)
	if err != nil {
		t.Fatal(err)
	}
	s, err := Draw(testreads.Pool(), in, Options{
		First: 200, Similarity: similarity, Reserve: func(_, _ int64) error { return nil },
	})
	if err != nil {
		t.Fatal(err)
	}
	return in, s
}

func TestADeepGroupIsThinnedAndKeepsItsWeight(t *testing.T) {
	m := testreads.New(1)
	in, s := draw(t, 0, m.Of(m.Random(200), 5, 0.03), m.Of(m.Random(200), 4000, 0.03))
	var weight float64
	for _, w := range s.StandsFor {
		weight += float64(w)
	}
	if len(s.IDs) > 800 || math.Abs(weight/float64(len(in.Distinct))-1) > 0.001 {
		t.Errorf("%d reads stand for %v of %d", len(s.IDs), weight, len(in.Distinct))
	}
	for record, id := range in.Of {
		if taken := slices.Contains(s.IDs, id); taken != (s.LeftOut[id].Group == assign.Noise) || record < 5 && !taken {
			t.Errorf("record %d is taken: %v, and has the fit %v", record, taken, s.LeftOut[id])
		}
	}
}

func TestAFinerCutKeepsWhatOnlyItTellsApart(t *testing.T) {
	m := testreads.New(2)
	common := m.Random(1000)
	_, s := draw(t, 0.85, m.Of(common, 2000, 0.002), m.Of(m.Mutate(common, 0.012), 4, 0.002))
	if !slices.ContainsFunc(s.Scored.GroupsAt(0.85), func(g cut.Group) bool { return len(g.Members) == 4 }) {
		t.Error("the rare allele is no group")
	}
}

func TestWhichGroupsAreDeep(t *testing.T) {
	s := &Subsample{}
	s.StandsFor = slices.Repeat([]float32{1}, 40)
	s.StandsFor[39] = 2
	var all []linkage.Strand
	for id := range int32(40) {
		all = append(all, linkage.StrandOf(id, false))
	}
	for name, c := range map[string]struct {
		group cut.Group
		want  bool
	}{
		"large and tight": {cut.Group{Members: all[:32], Within: 0.7}, true},
		"small":           {cut.Group{Members: all[:31], Within: 0.7}, false},
		"loose":           {cut.Group{Members: all[:39], Within: 0.5}, false},
		"deep before":     {cut.Group{Members: all, Within: 0.5}, true},
	} {
		if s.isDeep(c.group) != c.want {
			t.Errorf("%s: want %v", name, c.want)
		}
	}
}

func TestAWideRunSkipsRounds(t *testing.T) {
	m := testreads.New(3)
	var seqs [][]byte
	for range 2000 {
		seqs = append(seqs, m.Of(m.Random(60), 2, 0.03)...)
	}
	in, err := dereplicate.Read(testreads.Pool(), testreads.Source(seqs), nil, false)
	if err != nil {
		t.Fatal(err)
	}
	rounds := 0
	s, err := Draw(testreads.Pool(), in, Options{First: 200, Reserve: func(_, _ int64) error { rounds++; return nil }})
	if err != nil || rounds != 2 || len(s.IDs) != len(in.Distinct) || len(roundEnds(len(s.IDs), 200)) != 3 {
		t.Errorf("%d rounds took %d reads (%v)", rounds, len(s.IDs), err)
	}
}

func TestMembersAreSpreadByWeightAndAllowForPoorReads(t *testing.T) {
	m := testreads.New(4)
	s := &Subsample{Graph: &graph.Graph{}}
	var g cut.Group
	for id := range int32(400) {
		r := testreads.Read(m.Random(20))
		r.ID = id
		// The first hundred stand for three quarters of the reads, and are the poorer.
		s.Reads, s.Witnesses = append(s.Reads, r), append(s.Witnesses, 1)
		s.StandsFor = append(s.StandsFor, map[bool]float32{true: 9, false: 1}[id < 100])
		s.Fidelities = append(s.Fidelities, graph.Fidelity{Estimate: 0.5 + float32(id/100)/10, Least: 0.7})
		g.Members = append(g.Members, linkage.StrandOf(id, false))
	}
	s.Witnesses[390] = 4
	p := s.profile(g)
	for count, want := range map[int]int{4: 3, 8: 6, 32: 24} {
		early := slices.DeleteFunc(slices.Clone(p.Members[:count]), func(m assign.Member) bool { return m.ID >= 100 })
		if len(early) != want {
			t.Errorf("%d of the first %d members are early, want %d", len(early), count, want)
		}
	}
	if !slices.ContainsFunc(p.Members, func(m assign.Member) bool { return m.ID == 390 }) {
		t.Error("the read with witnesses is no member")
	}
	if p.LeastFidelity != shareOfPoor*0.5 {
		t.Errorf("the least fidelity is %v", p.LeastFidelity)
	}
	if few := s.profile(cut.Group{Members: g.Members[:7]}); few.LeastFidelity != 0.7 {
		t.Errorf("that of a few reads is %v", few.LeastFidelity)
	}
}

func TestTheWorstDoubtfulReadsAreTakenBackAndAsManyAtRandom(t *testing.T) {
	const reads, quota = 4000, enoughMembers + 10
	d := &drawer{Subsample: &Subsample{Deep: []DeepGroup{{usualFidelity: 1}}}}
	for id := range reads {
		d.LeftOut = append(d.LeftOut, assign.Fit{Centrality: 1 - float32(id)/reads}) // the first 1,600 are sure
	}
	counts := d.takeBackDoubtful(0, reads, 0)
	for id, fit := range d.LeftOut {
		want := id >= reads-quota || slices.Contains(counts[0].random, int32(id))
		if (fit == assign.NoFit) != want || len(counts[0].random) != quota {
			t.Fatalf("read %d has %v, and %d are random", id, fit, len(counts[0].random))
		}
	}
}

func TestAMuchLargerRoundIsNeverSkipped(t *testing.T) {
	s := &Subsample{Sample: graph.Sample{Reads: make([]compare.Read, 100)}}
	if !s.staysShallow(nil, 8) || s.staysShallow(nil, 64) {
		t.Error("reads that are alone in a thin sample may be of deep groups")
	}
}
