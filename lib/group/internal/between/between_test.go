package between

import (
	"bytes"
	"slices"
	"testing"

	"wad/lib/group/internal/assign"
	"wad/lib/group/internal/testreads"
)

func assignerOf(t *testing.T, groups ...[][]byte) *assign.Assigner {
	t.Helper()
	profiles := make([]assign.Profile, len(groups))
	for g, seqs := range groups {
		profiles[g].Cut = 0.6
		for _, seq := range seqs {
			profiles[g].Members = append(profiles[g].Members, assign.Member{Read: testreads.Read(seq), Fidelity: 0.9})
		}
	}
	a, err := assign.New(testreads.Pool(), testreads.DNA, assign.EitherStrand, profiles)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

// pieces takes the bounds of each piece, in hundreds of bases.
func pieces(molecule []byte, bounds ...int) (seqs [][]byte) {
	for pair := range slices.Chunk(bounds, 2) {
		seqs = append(seqs, molecule[100*pair[0]:100*pair[1]])
	}
	return seqs
}

func TestWhichGroupsArePartsOfOne(t *testing.T) {
	m := testreads.New(1)
	long, other := m.Random(3000), m.Random(3000)
	repeat, both := bytes.Repeat(m.Random(50), 60), slices.Concat(other[:1500], long[:1500])
	without := func(from, to int) []byte { return slices.Concat(long[:100*from], long[100*to:]) }
	left := pieces(long, 0, 8, 0, 12, 0, 20, 11, 15, 0, 22)
	for name, c := range map[string]struct {
		groups [][][]byte
		wholes int
	}{
		"two ends":           {[][][]byte{left, pieces(long, 22, 30, 18, 30, 10, 30, 15, 19, 8, 30)}, 1},
		"cut once":           {[][][]byte{pieces(long, 0, 5, 0, 15, 0, 25), pieces(long, 5, 30, 15, 30, 25, 30)}, 1},
		"barely overlapping": {[][][]byte{pieces(long, 0, 5, 0, 10, 0, 16), pieces(long, 7, 30, 14, 30, 25, 30)}, 2},
		"deletions":          {[][][]byte{{long}, {without(10, 25), without(8, 26), without(6, 27)}}, 1},
		"short pieces":       {[][][]byte{left, pieces(long, 1, 5, 2, 8, 3, 12)}, 1},
		"few short pieces":   {[][][]byte{left, pieces(long, 1, 5, 22, 30, 24, 30)}, 2},
		"a nested amplicon":  {[][][]byte{left, pieces(long, 1, 6, 1, 6, 1, 6)}, 2},
		"a relative":         {[][][]byte{left, pieces(m.Mutate(long, 0.04), 1, 5, 2, 8, 3, 12)}, 2},
		"nearly as long":     {[][][]byte{pieces(long, 0, 24), pieces(long, 0, 20, 0, 22, 0, 24)}, 2},
		"repeats":            {[][][]byte{pieces(repeat, 0, 20), pieces(repeat, 0, 10, 0, 12, 0, 15)}, 2},
		"scraps of both":     {[][][]byte{{long}, {both}, pieces(long, 0, 8, 0, 10, 0, 12)}, 2},
	} {
		a, wholes := assignerOf(t, c.groups...), NewWholes(len(c.groups))
		if err := wholes.JoinPieces(testreads.Pool(), a); err != nil {
			t.Fatal(err)
		}
		roots := map[int32]bool{}
		for g, isPart := range wholes.Parts() {
			roots[wholes[g].Group] = true
			if isPart != (a.Groups[g].Cut < 0.6) {
				t.Errorf("%s: group %d has the cut %v", name, g, a.Groups[g].Cut)
			}
		}
		if len(roots) != c.wholes {
			t.Errorf("%s: got %v", name, wholes)
		}
	}
}

func TestPartsKeepTheirStrands(t *testing.T) {
	w := NewWholes(3)
	w.join(0, assign.Place{Group: 1, Reverse: true})
	w.join(0, assign.Place{Group: 2, Reverse: true})
	if a, b, c := w.root(0), w.root(1), w.root(2); b != c || a != b.Turned(true) {
		t.Errorf("got %v, %v and %v", a, b, c)
	}
}

func TestDifferAtEnds(t *testing.T) {
	m := testreads.New(2)
	amplicon, repeat := m.Random(150), bytes.Repeat([]byte("GATAC"), 30)
	tagged := func(middle []byte) [][]byte {
		return m.Of(slices.Concat(m.Random(24), middle, m.Random(24)), 5, 0.005)
	}
	for name, c := range map[string]struct {
		groups [][][]byte
		reads  []int64
		want   bool
	}{
		"barcodes":       {[][][]byte{tagged(amplicon), tagged(amplicon)}, []int64{50, 20}, true},
		"a rare chimera": {[][][]byte{tagged(amplicon), tagged(amplicon)}, []int64{500, 20}, false},
		"relatives":      {[][][]byte{tagged(amplicon), tagged(m.Mutate(amplicon, 0.05))}, []int64{50, 20}, false},
		"one motif":      {[][][]byte{tagged(repeat), tagged(repeat)}, []int64{50, 20}, false},
		"few of the reads": {
			[][][]byte{tagged(m.Random(150)), tagged(amplicon), tagged(amplicon)}, []int64{100, 20, 20}, false,
		},
	} {
		if got := DifferAtEnds(assignerOf(t, c.groups...).Workers[0], c.reads); got != c.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}
