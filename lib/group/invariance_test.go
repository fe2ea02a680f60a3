package group

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"testing"

	"wad/lib/group/internal/testreads"
)

// seeds returns how many runs a property is tried on. WAD_SEEDS asks for more.
func seeds() uint64 {
	if n, err := strconv.ParseUint(os.Getenv("WAD_SEEDS"), 10, 64); err == nil {
		return n
	}
	if testing.Short() {
		return 3
	}
	return 9
}

// A run is a few amplicons of unequal depth, some of them related, some read from one strand, and junk.
type run struct {
	*sequencer
	rate  float64
	first []byte // the amplicon with the label 0
}

func newRun(seed uint64) run {
	platform := []struct{ rate, apart float64 }{{0.003, 0.05}, {0.02, 0.08}, {0.06, 0.15}}[seed%3]
	r := run{sequencer: newSequencer(seed), rate: platform.rate}
	var template []byte
	for i := range 4 + r.IntN(4) {
		if i%3 == 0 {
			template = r.Random(250 + r.IntN(400))
		} else {
			template = r.Mutate(template, platform.apart*(1+r.Float64()))
		}
		if i == 0 {
			r.first = template
		}
		depth, bothStrands := 10+r.IntN(60), r.IntN(2) == 0
		for range depth {
			if bothStrands {
				r.read(fmt.Sprint(i), template, 1, r.rate)
			} else {
				r.add(fmt.Sprint(i), r.Mutate(template, r.rate))
			}
		}
	}
	r.junk(3, 300)
	return r
}

// A change makes another input of a run. It returns that, with its sizes, and for each record of the
// run its place there, or -1.
type change func(r run) (s set, sizes []int64, places []int)

func inOrder(r run) []int {
	places := make([]int, len(r.seqs))
	for i := range places {
		places[i] = i
	}
	return places
}

// repeat gives each read as many more times as count says.
func repeat(count func(r run, record int) int) change {
	return func(r run) (set, []int64, []int) {
		s := r.plus(set{})
		for i, seq := range r.seqs {
			for range count(r, i) {
				s.add("", seq)
			}
		}
		return s, nil, inOrder(r)
	}
}

func turn(oneIn int) change {
	return func(r run) (s set, _ []int64, _ []int) {
		for _, seq := range r.seqs {
			if r.IntN(oneIn) == 0 {
				seq = testreads.OtherStrand(seq)
			}
			s.add("", seq)
		}
		return s, nil, inOrder(r)
	}
}

var changes = map[string]change{
	"all twice":                repeat(func(run, int) int { return 1 }),
	"all fifty times":          repeat(func(run, int) int { return 49 }),
	"half of them twice":       repeat(func(r run, _ int) int { return r.IntN(2) }),
	"each up to three times":   repeat(func(r run, _ int) int { return r.IntN(3) }),
	"a third five times":       repeat(func(r run, _ int) int { return 4 * (r.IntN(3) / 2) }),
	"one read a hundred times": repeat(func(_ run, record int) int { return 99 * (1 - min(record, 1)) }),
	"all turned over":          turn(1),
	"half turned over":         turn(2),
	"dereplicated": func(r run) (s set, sizes []int64, places []int) {
		for _, seq := range r.seqs {
			at := slices.IndexFunc(s.seqs, func(other []byte) bool { return string(other) == string(seq) })
			if at < 0 {
				at, sizes = len(sizes), append(sizes, 0)
				s.add("", seq)
			}
			sizes[at]++
			places = append(places, at)
		}
		return s, sizes, places
	},
	"shuffled": func(r run) (set, []int64, []int) {
		s, places := r.plus(set{}), r.Perm(len(r.seqs))
		for i, at := range places {
			s.seqs[at] = r.seqs[i]
		}
		return s, nil, places
	},
	"one amplicon ten times as deep": func(r run) (set, []int64, []int) {
		more := &sequencer{Maker: r.Maker}
		more.read("0", r.first, 9*slices.Index(r.labels, "1"), r.rate)
		return r.plus(more.set), nil, inOrder(r)
	},
	"a twentieth dropped": func(r run) (s set, _ []int64, places []int) {
		for _, seq := range r.seqs {
			if r.IntN(20) == 0 {
				places = append(places, -1)
			} else {
				places = append(places, len(s.seqs))
				s.add("", seq)
			}
		}
		return s, nil, places
	},
}

// moved counts the records of a run that were in a group, and are not in that group's successor.
func moved(before, after []Assignment, places []int) (count int) {
	shared := map[[2]int]int{}
	for i, at := range places {
		if at >= 0 && before[i].Group != Noise {
			shared[[2]int{before[i].Group, after[at].Group}]++
		}
	}
	for pair, n := range shared {
		successor := pair[1] != Noise
		for other, m := range shared {
			// Two groups that share a successor were merged, and a group with two was split.
			if other != pair && (other[0] == pair[0] || other[1] == pair[1]) && m >= n {
				successor = false
			}
		}
		if !successor {
			count += n
		}
	}
	return count
}

func TestTheGroupsHoldStill(t *testing.T) {
	for seed := range seeds() {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			r := newRun(seed)
			before := r.find(t, Options{})
			if accuracy := r.accuracy(t, before.Records); accuracy < 0.99 {
				t.Errorf("accuracy %.3f", accuracy)
			}
			for name, change := range changes {
				s, sizes, places := change(newRun(seed))
				if n := moved(before.Records, s.find(t, Options{Sizes: sizes}).Records, places); n > 0 {
					t.Errorf("%s: %d reads have moved", name, n)
				}
			}
		})
	}
}
