package align

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"wad/lib/internal/tandem"
)

func random(rng *rand.Rand, n int) []byte {
	s := make([]byte, n)
	for i := range s {
		s[i] = byte(rng.IntN(4))
	}
	return s
}

func misread(rng *rand.Rand, s []byte, rate float64) (read []byte) {
	for _, base := range s {
		switch x := rng.Float64() / rate; {
		case x < 0.3:
		case x < 0.6:
			read = append(read, base, byte(rng.IntN(4)))
		case x < 1:
			read = append(read, base^byte(1+rng.IntN(3)))
		default:
			read = append(read, base)
		}
	}
	return read
}

func alignTo(ref, read []byte) Alignment {
	return new(Aligner).Align(NewReference(ref, tandem.Find(ref)), read)
}

// scoreOf checks that the edits turn the reference into the read, and returns their score.
func scoreOf(t *testing.T, a Alignment, ref, read []byte) int {
	t.Helper()
	var made []byte
	score, i := 0, a.From
	for _, e := range a.Edits {
		made, score = append(made, ref[i:e.Pos]...), score+match*(int(e.Pos)-i)
		if int(e.At) != a.ReadFrom+len(made) {
			t.Fatalf("%+v is at %d of the read", e, a.ReadFrom+len(made))
		}
		if e.Kind != Deletion {
			made = append(made, read[e.At:e.At+e.Len]...)
		}
		if i = e.End(); e.Kind == Substitution {
			score -= mismatch
		} else {
			score -= int(gapCost(int(e.Len)))
		}
	}
	if made = append(made, ref[i:a.To]...); !bytes.Equal(made, read[a.ReadFrom:a.ReadTo]) {
		t.Fatalf("%+v makes %v, not %v", a, made, read)
	}
	return score + match*(a.To-i) - endCost(a.From, a.ReadFrom) - endCost(len(ref)-a.To, len(read)-a.ReadTo)
}

func endCost(inRef, inRead int) int {
	switch {
	case inRef+inRead == 0:
		return 0
	case inRef == 0 || inRead == 0:
		return min(clip, int(gapCost(inRef+inRead)))
	}
	return clip
}

// bestScore is the definition, with no band and no anchors.
func bestScore(ref, read []byte) int {
	h := make([][]int, len(ref)+1)
	best := impossible
	for i := range h {
		h[i] = make([]int, len(read)+1)
		for j := range h[i] {
			s := -endCost(i, j)
			if i > 0 && j > 0 {
				s = max(s, h[i-1][j-1]-mismatch)
				if ref[i-1] == read[j-1] {
					s = max(s, h[i-1][j-1]+match)
				}
			}
			for k := range i {
				s = max(s, h[k][j]-int(gapCost(i-k)))
			}
			for k := range j {
				s = max(s, h[i][k]-int(gapCost(j-k)))
			}
			h[i][j], best = s, max(best, s-endCost(len(ref)-i, len(read)-j))
		}
	}
	return best
}

func TestAgainstTheDefinition(t *testing.T) {
	const trials = 400
	rng, short := rand.New(rand.NewPCG(1, 1)), 0
	for range trials {
		left, unit, right := random(rng, 15+rng.IntN(30)), random(rng, 1+rng.IntN(6)), random(rng, 15+rng.IntN(30))
		ref := slices.Concat(left, bytes.Repeat(unit, rng.IntN(10)), right)
		read := slices.Concat(random(rng, rng.IntN(2)*9), left[rng.IntN(4):], bytes.Repeat(unit, rng.IntN(10)), right)
		read = misread(rng, read, 0.12*rng.Float64())
		got, want := scoreOf(t, alignTo(ref, read), ref, read), bestScore(ref, read)
		if got > want {
			t.Fatalf("%v against %v scores %d, above the best, %d", read, ref, got, want)
		}
		if got < want {
			short++
		}
	}
	if short > trials/100 {
		t.Errorf("the anchors and the band missed the best score in %d of %d", short, trials)
	}
}

func TestAnyPairGivesAValidAlignment(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 3000 {
		ref := random(rng, rng.IntN(1<<rng.IntN(9)))
		read := slices.Concat(random(rng, rng.IntN(20)), ref[rng.IntN(len(ref)+1):], ref[:rng.IntN(len(ref)+1)])
		read = misread(rng, read, 0.3*rng.Float64())
		scoreOf(t, alignTo(ref, read), ref, read)
	}
}

func TestAnExpansionIsOneGapAtTheLeft(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	left, right, cag := append(random(rng, 40), 3), append([]byte{3}, random(rng, 40)...), []byte{1, 0, 2}
	for _, units := range [][2]int{{20, 21}, {20, 3000}, {3000, 20}, {30_000, 33_000}} {
		ref, read := slices.Concat(left, bytes.Repeat(cag, units[0]), right), slices.Concat(left, bytes.Repeat(cag, units[1]), right)
		var al Aligner
		a := al.Align(NewReference(ref, tandem.Find(ref)), read)
		if len(a.Edits) != 1 || a.Edits[0].Growth() != len(read)-len(ref) || int(a.Edits[0].Pos) != len(left) {
			t.Errorf("%v units: %+v", units, a)
		}
		if cap(al.table.cells) > 3*mostCells {
			t.Errorf("%v units took a table of %d cells", units, cap(al.table.cells))
		}
		read = misread(rng, read, 0.03)
		if a = alignTo(ref, read); scoreOf(t, a, ref, read) < min(len(ref), len(read)) {
			t.Errorf("%v units with errors: a score of %d", units, scoreOf(t, a, ref, read))
		}
	}
}

func TestALongNoisyRepeatScoresAsInOneTable(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	between := func(repeat []byte) []byte { return slices.Concat(random(rng, 200), repeat, random(rng, 200)) }
	imperfect, pure := between(misread(rng, bytes.Repeat(random(rng, 45), 1500), 0.02)), between(bytes.Repeat([]byte{1, 0, 2}, 7000))
	drifting := slices.Clone(pure)
	for range 100 {
		at := rng.IntN(len(drifting))
		drifting = slices.Delete(drifting, at, at+1)
	}
	for i, pair := range [][2][]byte{{misread(rng, imperfect, 0.05), misread(rng, imperfect, 0.05)}, {pure, drifting}} {
		ref, read := pair[0], pair[1]
		want := new(table).compute(ref, read, bandOf(box{i1: len(ref), j1: len(read)}), -clip)
		if got := scoreOf(t, alignTo(ref, read), ref, read); got < int(want)-2*clip {
			t.Errorf("pair %d scores %d, and in one table %d", i, got, want)
		}
	}
}

func TestTheFlawsOfALongRepeatAreNoAnchors(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	molecule := slices.Concat(random(rng, 200), bytes.Repeat(random(rng, 45), 2000), random(rng, 200))
	ref := misread(rng, molecule, 0.07)
	for _, a := range new(Aligner).chain(NewReference(ref, tandem.Find(ref)), misread(rng, molecule, 0.07)) {
		if max(a.i-a.j, a.j-a.i) > 500 {
			t.Fatalf("got %+v", a)
		}
	}
}

func TestReadPos(t *testing.T) {
	a := Alignment{From: 2, To: 30, ReadFrom: 5, Edits: []Edit{{10, 13, 4, Deletion}, {20, 19, 2, Insertion}}}
	for pos, want := range map[int]int{2: 5, 10: 13, 12: 13, 14: 13, 20: 19, 21: 22} {
		if got := a.ReadPos(pos); got != want {
			t.Errorf("ReadPos(%d) = %d, not %d", pos, got, want)
		}
	}
}

func TestTheLoopInUseHasTheBitsOfItsTwin(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for range 500 {
		rows, width, shift := 1+rng.IntN(30), lanes*(1+rng.IntN(5)), rng.IntN(2)
		floor := []int32{impossible, -clip}[rng.IntN(2)]
		ref, read := random(rng, rows), random(rng, rows+width)
		var state [2][3][]int32
		for k, size := range []int{(rows+1)*(width+1) + 1, rows + width, rows + width} {
			for range size {
				state[0][k] = append(state[0][k], rng.Int32N(60)-30)
			}
			state[1][k] = slices.Clone(state[0][k])
		}
		want := fillRowsGo(state[0][0], state[0][1], state[0][2], read, ref, width, shift, floor)
		got := rowsLoop()(state[1][0], state[1][1], state[1][2], read, ref, width, shift, floor)
		if got != want || !slices.EqualFunc(state[0][:], state[1][:], slices.Equal) {
			t.Fatalf("%d rows of %d, shift %d: best %d, not %d, or other cells", rows, width, shift, got, want)
		}
	}
}

func BenchmarkNoisyAmplicon(b *testing.B) {
	rng := rand.New(rand.NewPCG(5, 5))
	bases := random(rng, 1100)
	ref, reads := NewReference(bases, tandem.Find(bases)), make([][]byte, 500)
	for i := range reads {
		reads[i] = misread(rng, bases[rng.IntN(50):], 0.055)
	}
	var al Aligner
	for i := 0; b.Loop(); i++ {
		al.Align(ref, reads[i%len(reads)])
	}
}
