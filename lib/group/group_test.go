package group

import (
	"bytes"
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"testing"

	"wad/lib/group/internal/testreads"
)

func TestThreadsChangeNothing(t *testing.T) {
	s := community(1, 10, 200, 0.1, 0.02)
	one := s.findFrom(t, Options{Threads: 1}, 60)
	for _, threads := range []int{2, 7} {
		if !reflect.DeepEqual(one, s.findFrom(t, Options{Threads: threads}, 60)) {
			t.Errorf("%d threads give another result", threads)
		}
	}
}

func TestTheTunedCutGivesTheSameGroupsAndHigherIsFiner(t *testing.T) {
	s := community(2, 10, 200, 0.05, 0.005)
	for _, first := range []int{firstSample, 60} {
		tuned := s.findFrom(t, Options{}, first)
		if !reflect.DeepEqual(tuned, s.findFrom(t, Options{Similarity: tuned.Similarity}, first)) {
			t.Error("the tuned cut, passed back, gives another result")
		}
		var largest []int64
		for _, cut := range []float64{0.05, tuned.Similarity, 1} {
			largest = append(largest, s.findFrom(t, Options{Similarity: cut}, first).Groups[0].Reads)
		}
		if largest[0] <= largest[1] || largest[1] <= largest[2] {
			t.Errorf("the largest group has %v reads as the cut rises", largest)
		}
	}
}

func TestMinSizeChangesNoOtherGroup(t *testing.T) {
	s := newSequencer(3)
	for _, depth := range []int{9, 5, 3, 2, 1} {
		s.read("", s.Random(100), depth, 0.01)
	}
	all := s.find(t, Options{MinSize: 1, Strands: BothStrands})
	for minSize, groups := range map[int64]int{1: 5, 2: 4, 4: 2, 10: 0} {
		r := s.find(t, Options{MinSize: minSize, Strands: BothStrands})
		for i, a := range r.Records {
			want, isNoise := all.Records[i], a.Group == Noise && !a.Reverse && a.Similarity <= 0.2
			if want.Group < groups && a != want || want.Group >= groups && !isNoise {
				t.Errorf("with MinSize %d record %d is %v, and with 1 %v", minSize, i, a, want)
			}
		}
	}
}

func TestStrandsAndMedoids(t *testing.T) {
	s := newSequencer(4)
	template := s.Random(300)
	for i := range 60 {
		seq := s.Mutate(template, 0.05)
		if i == 7 {
			seq = template
		}
		if i%3 == 1 {
			seq = testreads.OtherStrand(seq)
		}
		s.add("", seq)
	}
	for _, first := range []int{firstSample, 40} {
		r := s.findFrom(t, Options{}, first)
		medoid := r.Groups[0].Medoid
		if first == firstSample && medoid != 7 {
			t.Errorf("the medoid is %d, not the read without errors", medoid)
		}
		for i, a := range slices.Concat(r.Records, s.assign(t, &r.Model)) {
			if a.Group != 0 || a.Reverse != (i%3 == 1 != (medoid%3 == 1)) {
				t.Errorf("record %d is %v, and the medoid is %d", i, a, medoid)
			}
		}
	}
	if r := s.find(t, Options{Strands: PlusStrand}); len(r.Groups) != 2 || r.Groups[0].Reads != 40 {
		t.Errorf("one strand gives %d groups", len(r.Groups))
	}
}

func TestSizesAreCopies(t *testing.T) {
	s := community(5, 4, 100, 0.2, 0.02)
	sizes, copied := slices.Repeat([]int64{1}, len(s.seqs)), s.plus(set{})
	sizes[3] = 500
	for range 499 {
		copied.add("", s.seqs[3])
	}
	sized := s.find(t, Options{Sizes: sizes})
	want := groupsOf(copied.find(t, Options{}).Records)[:len(sizes)]
	if !slices.Equal(groupsOf(sized.Records), want) || sized.Groups[0].Medoid != 3 {
		t.Errorf("got %v with medoid %d, want %v", groupsOf(sized.Records), sized.Groups[0].Medoid, want)
	}
}

func TestOddInputs(t *testing.T) {
	s := newSequencer(6)
	a, b, unknown := s.Random(80), s.Random(80), bytes.Repeat([]byte("N"), 200)
	long := 10_000_000
	if testing.Short() {
		long = 100_000
	}
	for name, c := range map[string]struct {
		seqs [][]byte
		want []int
	}{
		"no records":    {nil, []int{}},
		"one record":    {[][]byte{a}, []int{Noise}},
		"all copies":    {[][]byte{a, a, a}, []int{0, 0, 0}},
		"all empty":     {[][]byte{nil, nil, nil}, []int{Noise, Noise, Noise}},
		"too short":     {[][]byte{a[:5], a[:5], a, a}, []int{Noise, Noise, 0, 0}},
		"only N":        {[][]byte{unknown, unknown}, []int{Noise, Noise}},
		"padded with N": {[][]byte{slices.Concat(a, unknown), slices.Concat(b, unknown), a}, []int{0, Noise, 0}},
		"RNA, and case": {[][]byte{a, bytes.ToLower(bytes.ReplaceAll(a, []byte("T"), []byte("U")))}, []int{0, 0}},
		"a chromosome":  {[][]byte{a, a[1:], s.Random(long), a[2:]}, []int{0, 0, Noise, 0}},
	} {
		if got := groupsOf(set{seqs: c.seqs}.find(t, Options{}).Records); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestRefusals(t *testing.T) {
	seqs := [][]byte{[]byte("MKVLEHPWFRQDISY\xff")}
	full := errors.New("full")
	for name, o := range map[string]Options{
		"similarity": {Similarity: math.NaN()}, "strands": {Strands: 9}, "min size": {MinSize: -1},
		"sizes": {Sizes: []int64{0}}, "count of sizes": {Sizes: []int64{}}, "not UTF-8": {Text: true},
		"protein strands": {Strands: BothStrands}, "memory": {Reserve: func(int64) error { return full }},
	} {
		if _, err := Find(t.Context(), seqs, o); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Find(ctx, seqs, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: got %v", err)
	}
	for name, m := range map[string]Model{
		"zero":       {},
		"no members": {Alphabet: DNA, AlphabetSize: 4, Groups: []Group{{Cut: 0.5, LeastFidelity: 0.5}}},
		"fidelity": {Alphabet: Protein, AlphabetSize: 4, Groups: []Group{
			{Cut: 0.5, LeastFidelity: 0.5, Members: []Member{{Seq: seqs[0], Copies: 1}}},
		}},
	} {
		if _, err := NewAssigner(t.Context(), &m, 1); err == nil {
			t.Errorf("model with %s: no error", name)
		}
	}
}

func TestProgressRisesToOne(t *testing.T) {
	var told []float64
	tell := func(fraction float64) { told = append(told, fraction) }
	community(1, 5, 100, 0.1, 0.02).findFrom(t, Options{Progress: tell}, 60)
	if !slices.IsSorted(told) || told[0] > 0.1 || told[len(told)-1] != 1 {
		t.Errorf("got %v", told)
	}
}
