package variant

import (
	"slices"
	"testing"

	sim "wad/lib/variant/internal/testreads"
)

type sequences []string

func (s sequences) Append(seq, qual []byte, i int) ([]byte, []byte, error) {
	return append(seq, s[i]...), qual, nil
}

func TestCopiesCountOnlyInAnAccurateRun(t *testing.T) {
	if accurate, doubled := []int64{500, 80, 3, 2, 1, 1}, []int64{2, 2, 2, 1, 2, 2, 4}; !copiesAreReads(accurate) || copiesAreReads(doubled) {
		t.Error("the two are not told apart")
	}
}

func TestNearSequencesFollowACommonOne(t *testing.T) {
	m := sim.New(1)
	common := m.DNA(250)
	src := sequences{common, sim.Change(common, 5), sim.Change(common, 5, 100, 240), sim.Change(common, 5, 70, 140, 240), common[1:], m.DNA(250)}
	in, err := survey(t.Context(), src, slices.Repeat([]Record{{Size: 1}}, len(src)), 1)
	if err != nil {
		t.Fatal(err)
	}
	got, err := findLeaders(t.Context(), in, []copies{{0}, {1}, {2}, {3}, {4}, {5}}, []int64{100, 9, 1, 1, 1, 50}, true)
	if want := []int32{0, 0, 0, 3, 4, 5}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestAReadThatGroupingMissedIsPlaced(t *testing.T) {
	m := sim.New(2)
	seq := m.DNA(300)
	src := sequences(append(m.Of(20, sim.Illumina, seq), sim.Turn(seq), seq[:100]+m.DNA(200)))
	in, err := survey(t.Context(), src, slices.Repeat([]Record{{Size: 1}}, len(src)), 1)
	if err != nil {
		t.Fatal(err)
	}
	r := &run{in: in, grouping: &grouping{make([]int32, len(src)), make([]bool, len(src)), 1}}
	r.grouping.groups[20], r.grouping.groups[21] = None, None
	if err = r.findMolecules(t.Context(), func(float64) {}); err != nil {
		t.Fatal(err)
	}
	if got := r.placements[20:]; got[0].reason != Match || !got[0].reverse || got[1].reason != Noise {
		t.Errorf("got %+v", got)
	}
}
