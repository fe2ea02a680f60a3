package assign

import (
	"slices"
	"testing"

	"wad/lib/group/internal/testreads"
)

func profileOf(seqs [][]byte, fidelity float32) Profile {
	p := Profile{Cut: 0.4, LeastFidelity: 0.8 * fidelity}
	for _, seq := range seqs {
		p.Members = append(p.Members, Member{Read: testreads.Read(seq), Fidelity: fidelity, Copies: 1})
	}
	return p
}

func workerOf(t *testing.T, strands Strands, groups ...Profile) *Worker {
	t.Helper()
	a, err := New(testreads.Pool(), testreads.DNA, strands, groups)
	if err != nil {
		t.Fatal(err)
	}
	return a.Workers[0]
}

func (w *Worker) placeOf(seq []byte) Place {
	if fit := w.Assign(NewQuery(testreads.Read(seq))); w.Passes(fit) {
		return fit.Place
	}
	return Nowhere
}

func TestReadsFindTheirGroupAndStrand(t *testing.T) {
	m := testreads.New(1)
	molecules := [][]byte{m.Random(500), m.Random(500)}
	molecules = append(molecules, m.Mutate(molecules[0], 0.06), m.Mutate(molecules[0], 0.06))
	var groups []Profile
	for _, molecule := range molecules {
		groups = append(groups, profileOf(m.Of(molecule, MostMembers, 0.05), 0.45))
	}
	w := workerOf(t, EitherStrand, groups...)
	for g, molecule := range molecules {
		for _, seq := range m.Of(molecule, 20, 0.05) {
			want := Place{Group: int32(g)}
			if w.placeOf(seq) != want || w.placeOf(testreads.OtherStrand(seq)) != want.Turned(true) {
				t.Errorf("a read of %d is put at %v", g, w.placeOf(seq))
			}
		}
	}
	for _, seq := range [][]byte{nil, m.Random(500), m.Mutate(molecules[1], 0.4)} {
		if got := w.placeOf(seq); got != Nowhere {
			t.Errorf("an unrelated read is put at %v", got)
		}
	}
}

func TestWhichStrandsAreTried(t *testing.T) {
	m := testreads.New(2)
	own, only := m.Random(1000), m.Random(1000)
	opposite := slices.Concat(own[:500], m.Random(1), own[501:])
	groups := []Profile{
		profileOf([][]byte{own}, 1), profileOf([][]byte{testreads.OtherStrand(opposite[:999])}, 1),
		profileOf([][]byte{only}, 1),
	}
	read := m.Mutate(opposite[:999], 0.005)
	for strands, want := range map[Strands][2]Place{
		EitherStrand: {{1, true}, {2, true}}, ForwardFirst: {{0, false}, {2, true}}, ForwardOnly: {{0, false}, Nowhere},
	} {
		w := workerOf(t, strands, groups...)
		got := [2]Place{w.placeOf(read), w.placeOf(testreads.OtherStrand(only))}
		if got != want {
			t.Errorf("with strands %d: got %v, want %v", strands, got, want)
		}
	}
}

func TestADoubtfulReadIsMeasuredAgainstMoreMembers(t *testing.T) {
	m := testreads.New(3)
	molecule := m.Random(500)
	w := workerOf(t, EitherStrand, profileOf(slices.Concat(m.Of(molecule, 3, 0.09), m.Of(molecule, 29, 0.01)), 1))
	if got := w.placeOf(molecule); got.Group != 0 {
		t.Errorf("got %v", got)
	}
	w = workerOf(t, EitherStrand, profileOf(m.Of(molecule, MostMembers, 0.005), 1))
	w.placeOf(molecule)
	if w.candidates[0].tried != 3 {
		t.Errorf("a clear read took %d measurements", w.candidates[0].tried)
	}
}

func TestAReadStaysInItsGroupOfTheTreeUnlessItFitsAnother(t *testing.T) {
	m := testreads.New(4)
	a, b := m.Random(300), m.Random(300)
	w := workerOf(t, EitherStrand, profileOf([][]byte{a}, 1), profileOf([][]byte{b}, 1))
	for want, seq := range [][]byte{m.Mutate(b, 0.1), b} {
		if fit := w.Assign(Query{Read: testreads.Read(seq), InTree: Place{Group: 0}}); fit.Group != int32(want) {
			t.Errorf("got %+v, want group %d", fit, want)
		}
	}
}

func TestAMemberIsNoEvidenceForItself(t *testing.T) {
	m := testreads.New(5)
	p := profileOf([][]byte{m.Random(300), m.Random(300)}, 1)
	p.Members[0].ID, p.Members[1].ID = 0, 1
	for copies, want := range map[int64]float32{1: 0, 4: 0.5} {
		p.Members[0].Copies = copies
		q := Query{Read: p.Members[0].Read, Fidelity: 1, InTree: Place{Group: 0}}
		if fit := workerOf(t, EitherStrand, p).FitInTree(q); fit.Similarity != want {
			t.Errorf("with %d copies: got %v, want %v", copies, fit.Similarity, want)
		}
	}
}

func TestTheParentOfManyRelativesIsFound(t *testing.T) {
	m := testreads.New(6)
	parent := m.Random(300)
	var groups []Profile
	for range 60 {
		groups = append(groups, profileOf(m.Of(m.Mutate(parent, 0.04), MostMembers, 0.003), 1))
	}
	groups = append(groups, profileOf(m.Of(parent, MostMembers, 0.003), 1))
	// Four relatives are larger, and would fill a search if they came whole.
	groups[0].Weight, groups[1].Weight, groups[2].Weight, groups[3].Weight, groups[60].Weight = 2, 2, 2, 2, 1
	w := workerOf(t, EitherStrand, groups...)
	for _, seq := range m.Of(parent, 30, 0.01) {
		if got := w.placeOf(seq); got.Group != 60 {
			t.Fatalf("got %v", got)
		}
	}
}

func TestTheMeanOverAllMembersDecidesBetweenCloseGroups(t *testing.T) {
	m := testreads.New(7)
	read := m.Random(2000)
	w := workerOf(t, EitherStrand,
		profileOf(slices.Concat([][]byte{read, read, read}, m.Of(read, 29, 0.03)), 1),
		profileOf(m.Of(read, MostMembers, 0.004), 1))
	if got := w.placeOf(read); got.Group != 1 {
		t.Errorf("got %v", got)
	}
}

func TestAHopelessReadIsGivenUpEarly(t *testing.T) {
	m := testreads.New(8)
	molecule := m.Random(500)
	w := workerOf(t, EitherStrand, profileOf(m.Of(molecule, MostMembers, 0.01), 1))
	w.placeOf(slices.Concat(molecule[:40], m.Random(460)))
	if w.candidates[0].tried != 3 {
		t.Errorf("it took %d measurements", w.candidates[0].tried)
	}
}

func TestAPieceFitsButIsNotCentral(t *testing.T) {
	molecule := testreads.New(9).Random(1000)
	fit := workerOf(t, EitherStrand, profileOf([][]byte{molecule}, 1)).Assign(NewQuery(testreads.Read(molecule[:250])))
	if fit.Similarity < 0.8 || fit.Centrality > 0.5 {
		t.Errorf("got %+v", fit)
	}
}

func TestAForwardFitThatFailsHidesNoReverseOne(t *testing.T) {
	w := workerOf(t, ForwardFirst, Profile{Cut: 0.4})
	forward, reverse := Fit{Similarity: 0.38}, Fit{Place: Place{Reverse: true}, Similarity: 0.42}
	if w.rank(forward) > w.rank(reverse) {
		t.Error("the forward fit comes first")
	}
}
