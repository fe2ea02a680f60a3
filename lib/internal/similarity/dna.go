package similarity

// The angles between two DNA strings, in a few nanoseconds a base.
//
// A window is the next lastLevel bases from a position, packed in a word. Every n-gram that counts
// is the start of a window, so Bₙ = Σ √(c·c′) can be read from the windows of the two strings. Those
// of one string are filed in buckets by their first few bases, the seed, and the other string's
// are looked up there. The seed is long enough that most buckets then hold one window of each, and
// one XOR says up to which level they agree. The fuller buckets are in buckets.go. The cost is linear.

import (
	"math/bits"

	"wad/internal/scratch"
	"wad/lib/internal/kernel"
	"wad/lib/internal/twobit"
)

// A strandIndex is a strand that others are looked up in.
type strandIndex struct {
	strand
	table
	current  bool
	seed     int
	reversed []byte
}

// build indexes seq for the levels from firstLevel on.
func (x *strandIndex) build(seq []byte, firstLevel int) {
	x.current, x.seed = true, min(firstLevel, longestSeed, bits.Len(uint(len(seq)))/2+2)
	x.fill(&x.strand, seq, x.seed)
}

// A scanner looks strings up in a strandIndex.
type scanner struct {
	recent recent
	marked []int32
	pairs  [][2]window // the firsts of the marked buckets, in the index and in the string
	alone  [2][1]window
	buckets
	levels kernel.PairLevels
}

// angles fills theta from level first to the last level with a shared n-gram, and returns that level.
func (s *scanner) angles(x *strandIndex, seq []byte, first int, theta *angles) (shared int) {
	other := s.recent.strandOf(seq, x.seed)
	var ones, roots twobit.Reach
	if len(x.short) > 0 {
		lookUp(s, &ones, other.firsts, x.firsts, x.short)
	} else {
		lookUp(s, &ones, other.firsts, x.firsts, x.long)
	}
	s.addPairs(&x.strand, other)
	s.finish(&ones, &roots)
	var crowded int64
	for n := lastLevel; n >= first; n-- {
		crowded += s.steps[n]
		dot, i := int64(ones[n])*one+int64(roots[n])*root2+crowded, (n-first)&31
		if dot > 0 {
			shared = max(shared, n)
		}
		s.levels.A1[i], s.levels.A2[i], s.levels.B[i] = float64(x.grams[n]), float64(other.grams[n]), float64(dot)/one
	}
	if shared > 0 {
		kernel.Chosen().Angles(&s.levels, shared-first+1, true)
		copy(theta[first:shared+1], s.levels.Theta[:])
	}
	return shared
}

// lookUp counts the buckets that have one window a side, and lists in s.pairs those that have a crowd.
func lookUp[T twobit.Place](s *scanner, ones *twobit.Reach, windows, others []window, table []T) {
	s.marked = scratch.Sized(s.marked, len(windows)+2*twobit.Slack)
	marked := twobit.Tally(ones, s.marked, windows, others, table)
	s.pairs = scratch.Sized(s.pairs, len(marked))
	pairUp(s.pairs, marked, windows, others, table)
}

// addPairs adds the buckets in s.pairs.
func (s *scanner) addPairs(x, other *strand) {
	s.start(len(other.firsts))
	large := writeSmall(s.fours, s.pairs, x.crowds, other.crowds)
	s.sets = uint(len(s.pairs) - large)
	for _, pair := range s.pairs[:large] {
		s.add(x.bucketOf(pair[0], &s.alone[0]), other.bucketOf(pair[1], &s.alone[1]), 0)
	}
}

// pairUp finds the partners of the marked windows again. It and writeSmall are not inlined, for the sake of the registers.
//
//go:noinline
func pairUp[T twobit.Place](pairs [][2]window, marked []int32, windows, others []window, table []T) {
	pairs = pairs[:len(marked)]
	for k, j := range marked {
		w := windows[j]
		pairs[k][0], pairs[k][1] = others[table[int(w)&(len(table)-1)]], w
	}
}

// writeSmall writes out the buckets that have two windows a side at most. It moves the others to the front, and counts them.
//
//go:noinline
func writeSmall(fours []twobit.Fours, pairs [][2]window, crowdsA, crowdsB []window) (large int) {
	for k := range pairs {
		// Which side is alone cannot be foreseen. So that has the empty crowd, and nothing branches on it.
		a, b := pairs[k][0], pairs[k][1]
		atA, atB := placeOf(a), placeOf(b)
		if crowdsA[atA]|crowdsB[atB] > 2 {
			pairs[large] = pairs[k]
			large++
			continue
		}
		set := uint(k - large)
		f := &fours[set/4]
		f.A2[set%4], f.A1[set%4] = crowdsA[atA+2], crowdsA[atA+1]|a&^a.IfMarked()
		f.B2[set%4], f.B1[set%4] = crowdsB[atB+2], crowdsB[atB+1]|b&^b.IfMarked()
	}
	return large
}
