package similarity

// What a bucket with several windows adds to the dot products.
//
// One window of the bucket is the pivot. Counting how far each of the others agrees with it gives the
// counts of all the pivot's n-grams. The windows that leave it after the same number of bases make a
// smaller bucket. In a tandem repeat the first window is like most others, so those buckets are tiny.
// No window is in more than three buckets for each level, so the cost is linear.

import (
	"bytes"
	"math"
	"math/bits"

	"wad/internal/scratch"
	"wad/lib/internal/twobit"
)

// These are 1 and √2 in the fixed point of the sums, which therefore do not depend on their order.
const one, root2 = 1 << 32, 6074000999

// steps holds Bₙ − Bₙ₊₁ at index n.
type steps [32]int64

// buckets adds them up.
type buckets struct {
	steps  steps
	fours  []twobit.Fours // the smallest buckets, which are added all at once
	sets   uint           // in those
	splits []*[2]split    // for each depth of the recursion
	depth  int
}

// A split is one string's windows of a bucket, by how many bases they share with the pivot.
type split struct {
	shared []uint8 // by window
	count  [32]int32
	last   [32]window
	part   []window
}

func fixedRoot(product int) int64 { return int64(math.Sqrt(float64(product)) * one) }

var smallRoots = func() (roots [1024]int64) {
	for product := range roots {
		roots[product] = fixedRoot(product)
	}
	return roots
}()

// rootOf is fixedRoot, with the common values looked up.
func rootOf(product int) int64 {
	if uint(product) < uint(len(smallRoots)) {
		return smallRoots[product]
	}
	return fixedRoot(product)
}

// addFour adds every level for up to two windows a side.
func (s *buckets) addFour(a1, a2, b1, b2 window) {
	f, k := &s.fours[s.sets/4], s.sets%4
	f.A1[k], f.A2[k], f.B1[k], f.B2[k] = a1, a2, b1, b2
	s.sets++
}

// start makes room for a string of so many windows, each of which is in one set of four at most.
func (s *buckets) start(windows int) {
	s.steps, s.sets, s.fours = steps{}, 0, scratch.Sized(s.fours, windows/4+1)
}

// finish counts the sets of four.
func (s *buckets) finish(ones, roots *twobit.Reach) {
	for s.sets%4 != 0 {
		s.addFour(0, 0, 0, 0)
	}
	twobit.TallyFours(ones, roots, s.fours[:s.sets/4])
}

// add adds the levels above done for any windows that agree so far.
func (s *buckets) add(a, b []window, done int) {
	if len(a) == 0 || len(b) == 0 {
		return
	}
	if len(a) <= 2 && len(b) <= 2 {
		s.addFour(a[0], a[len(a)-1]*window(len(a)-1), b[0], b[len(b)-1]*window(len(b)-1))
		s.steps[done] -= rootOf(len(a) * len(b))
		return
	}
	if s.depth == len(s.splits) {
		s.splits = append(s.splits, new([2]split))
	}
	inA, inB := &s.splits[s.depth][0], &s.splits[s.depth][1]
	s.depth++
	for depths := s.steps.addPivot(inA, inB, inA.divide(a, a[0])|inB.divide(b, a[0]), done); depths != 0; depths &= depths - 1 {
		n := bits.TrailingZeros32(depths)
		s.add(inA.leaving(a, n), inB.leaving(b, n), n)
	}
	s.depth--
}

// addPivot adds the n-grams of the pivot, and the smaller buckets that have one window a side. It returns a bit
// for each of the others, and clears the counts. Which kind a bucket is cannot be foreseen, so nothing branches on it.
//
//go:noinline
func (s *steps) addPivot(a, b *split, depths uint32, done int) (larger uint32) {
	var countA, countB int
	var above int64
	for depths != 0 {
		n := (bits.Len32(depths) - 1) & 31
		depths &^= 1 << n
		leaveA, leaveB := int(a.count[n]), int(b.count[n])
		countA, countB, a.count[n], b.count[n] = countA+leaveA, countB+leaveB, 0, 0
		root, pairs := rootOf(countA*countB), int64(leaveA*leaveB)
		single := (pairs ^ 1 - 1) >> 63 & one
		s[twobit.Common(a.last[n], b.last[n])&31] += single
		s[n] += root - above - single
		above, larger = root, larger|uint32(uint64(1-pairs)>>63)<<n
	}
	s[done] -= above
	return larger &^ (1 << lastLevel)
}

// divide counts the windows that share each number of bases with the pivot, and returns a bit for each
// number that has any. The counts must be 0 before.
//
//go:noinline
func (s *split) divide(windows []window, pivot window) (depths uint32) {
	s.shared = scratch.Sized(s.shared, len(windows))
	shared := s.shared[:len(windows)]
	for i := 0; i < len(windows); {
		// A long repeat has its window many times in a row.
		w, from := windows[i], i
		n := twobit.Common(w, pivot) & 31
		for ; i < len(windows) && windows[i] == w; i++ {
			shared[i] = uint8(n)
		}
		s.last[n], s.count[n], depths = w, s.count[n]+int32(i-from), depths|1<<n
	}
	return depths
}

// leaving returns the windows that share n bases with the pivot, and go on.
func (s *split) leaving(windows []window, n int) []window {
	s.part = s.part[:0]
	for rest := s.shared; ; {
		at := bytes.IndexByte(rest, uint8(n))
		if at < 0 {
			return s.part
		}
		if w := windows[len(windows)-len(rest)+at]; w.Len() > n {
			s.part = append(s.part, w)
		}
		rest = rest[at+1:]
	}
}
