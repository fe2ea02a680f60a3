package place

import (
	"slices"
	"testing"

	"wad/lib/group/internal/assign"
	"wad/lib/group/internal/cut"
	"wad/lib/group/internal/dereplicate"
	"wad/lib/group/internal/subsample"
	"wad/lib/group/internal/testreads"
)

func TestEverySequenceIsPlacedAndCounted(t *testing.T) {
	m := testreads.New(1)
	common, twice := m.Random(300), m.Random(300)
	seqs := slices.Concat(
		[][]byte{common, twice, twice, twice, m.Random(300)}, m.Of(m.Random(300), 2, 0.03), m.Of(common, 100, 0.03),
	)
	in, s := draw(t, seqs, 1000)
	p, err := All(testreads.Pool(), in, s, Options{Groups: s.Scored.GroupsAt(0.3), Cut: 0.3, MinSize: 3})
	if err != nil {
		t.Fatal(err)
	}
	if len(p.Tallies) != 2 || p.Tallies[0].Reads != 101 || p.Tallies[0].Medoid != in.Of[0] || p.Tallies[1].Reads != 3 {
		t.Errorf("got %+v", p.Tallies)
	}
	for record, id := range in.Of {
		if noise := 4 <= record && record < 7; noise != (p.Fits[id].Group == assign.Noise) {
			t.Errorf("record %d has %+v", record, p.Fits[id])
		}
	}
}

func TestOnlySureFitsOutliveTheirRound(t *testing.T) {
	m := testreads.New(2)
	in, s := draw(t, m.Of(m.Random(300), 500, 0.03), 100)
	for name, c := range map[string]struct {
		group  cut.Group
		strays int // members that the last tree put elsewhere
		kept   bool
	}{
		"as it was":       {cut.Group{Cut: 0.4}, 2, true},
		"split since":     {cut.Group{Cut: 0.4}, 3, false},
		"a relative near": {cut.Group{Cut: 0.4, Nearest: 0.3}, 0, false},
		"a higher cut":    {cut.Group{Cut: 0.99}, 0, false},
	} {
		p := &placer{sample: s, fits: slices.Clone(s.LeftOut), inTree: make([]assign.Place, len(s.IDs))}
		for _, member := range s.Deep[0].Members[1:][:c.strays] {
			p.inTree[member.ID] = assign.Nowhere
		}
		for id := range p.fits {
			p.fits[id].Centrality /= 2 // as if they were poor reads
		}
		p.keepSureFits([]cut.Group{c.group})
		kept := len(slices.DeleteFunc(p.fits, func(f assign.Fit) bool { return f == assign.NoFit }))
		if mostly := 2*kept > len(in.Distinct)-len(s.IDs); mostly != c.kept {
			t.Errorf("%s: %d are kept", name, kept)
		}
	}
}

func TestAReadLeavesItsGroupOfTheTreeForOneThatItFitsBetter(t *testing.T) {
	m := testreads.New(3)
	a := m.Random(500)
	seqs := slices.Concat(m.Of(a, 20, 0.01), m.Of(m.Mutate(a, 0.06), 20, 0.01))
	in, s := draw(t, seqs, 1000)
	groups := s.Scored.GroupsAt(s.Scored.Tuned)
	groups[1].Members = append(slices.Clone(groups[1].Members), groups[0].Members[0])
	groups[0].Members = groups[0].Members[1:]
	p, err := All(testreads.Pool(), in, s, Options{Groups: groups, Cut: 0.3, MinSize: 2})
	if err != nil || len(p.Tallies) != 2 || p.Tallies[0].Reads != 20 {
		t.Errorf("got %+v (%v)", p.Tallies, err)
	}
}

func draw(t *testing.T, seqs [][]byte, first int) (*dereplicate.Input, *subsample.Subsample) {
	t.Helper()
	in, err := dereplicate.Read(testreads.Pool(), testreads.Source(seqs), nil, false)
	if err != nil {
		t.Fatal(err)
	}
	s, err := subsample.Draw(testreads.Pool(), in, subsample.Options{
		First: first, Reserve: func(_, _ int64) error { return nil },
	})
	if err != nil {
		t.Fatal(err)
	}
	return in, s
}
