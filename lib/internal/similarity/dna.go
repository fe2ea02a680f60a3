package similarity

// The angles between two DNA strings, in a few nanoseconds a base.
//
// A window is the next lastLevel bases from a position, packed in a word. Every n-gram that counts
// is the start of a window, so Bₙ = Σ √(c·c′) can be read from the windows of the two strings. Those
// of one string are filed in buckets by their first few bases, the seed, and the other string's
// are looked up there. The seed is long enough that most buckets then hold one window of each, and
// one XOR says up to which level they agree. Fuller buckets, as in repeats, are sorted and split
// base by base. The cost is linear, but for the sorting within repeats.

import (
	"math"
	"math/bits"
	"slices"

	"wad/internal/scratch"
	"wad/lib/internal/angle"
	"wad/lib/internal/symbols"
)

// A window has its first base in the top two bits and its length in the bottom six, so windows
// sort as their strings do.
type window = uint64

const (
	lengthMask = 63
	// longestSeed keeps the table of buckets at 4 MB.
	longestSeed = 10
	// one is 1 in the fixed point of the sums, which therefore do not depend on their order.
	one = 1 << 32
)

func commonBases(a, b window) int {
	return int(min(uint64(bits.LeadingZeros64((a^b)|1))/2, a&lengthMask, b&lengthMask))
}

// gramCounts holds the number of n-grams at index n, which with square-root counts is Aₙ.
type gramCounts [lastLevel + 1]int

// windowsOf returns the window at each position of seq, in buf if it fits, and counts the n-grams.
func windowsOf(buf []window, seq []byte, grams *gramCounts) []window {
	buf = scratch.Sized(buf, len(seq))
	*grams = gramCounts{}
	for end := len(seq); end > 0; {
		run := fillRun(buf[:end], seq[:end])
		for n := 1; n <= min(run, lastLevel); n++ {
			grams[n] += run - n + 1
			if n < lastLevel {
				buf[end-n] -= window(lastLevel - n) // these windows are cut short
			}
		}
		if end -= run + 1; end >= 0 {
			buf[end] = 0
		}
	}
	return buf
}

// fillRun writes the windows of the bases at the end of seq as if all were whole, and counts them.
func fillRun(windows []window, seq []byte) int {
	windows = windows[:len(seq)]
	var word uint64
	for i := len(seq) - 1; i >= 0; i-- {
		code := uint64(symbols.BaseCode[seq[i]])
		if code > 3 {
			return len(seq) - 1 - i
		}
		word = word>>2 | code<<62
		windows[i] = word&^lengthMask | lastLevel
	}
	return len(seq)
}

// A strandIndex holds the windows of one strand of a string.
type strandIndex struct {
	current  bool
	seed     int
	bucketOf []int32  // by seed; buckets count from 1, and 0 is none
	ends     []int32  // bucket b is windows[ends[b-1]:ends[b]]
	windows  []window // sorted within each bucket
	grams    gramCounts

	unsorted []window
	reversed []byte
}

// build indexes seq for the levels from firstLevel on.
func (x *strandIndex) build(seq []byte, firstLevel int) {
	clear(x.bucketOf[:min(1<<(2*x.seed), len(x.bucketOf))])
	x.current, x.seed = true, min(firstLevel, longestSeed, bits.Len(uint(len(seq)))/2+2)
	if len(x.bucketOf) < 1<<(2*x.seed) {
		x.bucketOf = make([]int32, 1<<(2*x.seed))
	}
	x.unsorted = windowsOf(x.unsorted, seq, &x.grams)
	// A bucket is numbered by the position of a window in it, so that making one needs no branch.
	x.ends, x.windows = scratch.Zeroed(x.ends, len(seq)+1), scratch.Sized(x.windows, len(seq))
	shift, bucketOf, ends, windows := (64-2*x.seed)&63, x.bucketOf, x.ends, x.windows
	for i, w := range x.unsorted {
		bucketOf[w>>shift] = int32(i + 1)
	}
	for _, w := range x.unsorted {
		ends[bucketOf[w>>shift]]++
	}
	start := int32(0)
	for b, size := range ends {
		ends[b], start = start, start+size
	}
	for _, w := range x.unsorted {
		end := &ends[bucketOf[w>>shift]]
		windows[*end] = w
		*end++
	}
	for b := 1; b < len(ends); b++ {
		if ends[b]-ends[b-1] > 1 {
			sortWindows(x.windows[ends[b-1]:ends[b]])
		}
	}
}

// A scanner looks strings up in a strandIndex.
type scanner struct {
	windows []window
	hits    []hit
	latest  []int32 // for each bucket, its latest hit counted from 1; all 0 between calls
	crowded []int32
	bucket  []window
	// dots[n] is Bₙ − Bₙ₊₁.
	dots [lastLevel + 1]int64
}

type hit struct {
	window          window
	bucket, earlier int32 // earlier is the hit before it in its bucket, counted from 1
}

// angles fills theta from level first to the last level with a shared n-gram, and returns that level.
func (s *scanner) angles(x *strandIndex, seq []byte, first int, theta *angles) (shared int) {
	var grams gramCounts
	s.windows = windowsOf(s.windows, seq, &grams)
	s.addMatches(x)
	var dot int64
	for n := lastLevel; n >= first; n-- {
		if dot += s.dots[n]; dot > 0 {
			shared = max(shared, n)
			theta[n] = angle.Rounded(norm(x.grams[n]), norm(grams[n]), float64(dot)/one)
		}
	}
	return shared
}

// addMatches fills dots. Whether a window hits, and whether it is alone in its bucket, cannot be
// predicted, so the loops over all windows have no branch.
func (s *scanner) addMatches(x *strandIndex) {
	if len(s.latest) < len(x.ends) {
		s.latest = make([]int32, 2*len(x.ends))
	}
	s.hits, s.crowded = scratch.Sized(s.hits, len(s.windows)), scratch.Sized(s.crowded, len(s.windows))
	hits := s.hits[:findHits(s.hits, s.windows, x.bucketOf, 64-2*x.seed)]
	latest := s.latest
	for i := range hits {
		h := &hits[i]
		h.earlier, latest[h.bucket] = latest[h.bucket], int32(i+1)
	}
	var alone [32]int32
	crowded := s.crowded[:s.countAlone(&alone, hits, x)]
	for n := range s.dots {
		s.dots[n] = int64(alone[n]) * one
	}
	for _, last := range crowded {
		b := hits[last-1].bucket
		s.bucket = s.bucket[:0]
		for ; last != 0; last = hits[last-1].earlier {
			s.bucket = append(s.bucket, hits[last-1].window)
		}
		sortWindows(s.bucket)
		s.addBucket(x.windows[x.ends[b-1]:x.ends[b]], s.bucket, 0)
	}
}

// isPositive returns 1 if x > 0, and else 0.
func isPositive(x int32) int32 { return int32(uint32(-x) >> 31) }

// findHits lists the windows whose seeds have a bucket, and counts them.
func findHits(hits []hit, windows []window, bucketOf []int32, shift int) (found int) {
	for _, w := range windows {
		h := &hits[found]
		h.window, h.bucket = w, bucketOf[w>>(shift&63)]
		found += int(isPositive(h.bucket))
	}
	return found
}

// countAlone counts, by their common bases, the buckets with one window of each string. For the
// others it lists the latest hit in s.crowded, and returns how many they are. It clears s.latest.
func (s *scanner) countAlone(alone *[32]int32, hits []hit, x *strandIndex) (n int) {
	latest, crowded, ends, windows := s.latest, s.crowded, x.ends, x.windows
	for i := range hits {
		h := &hits[i]
		start, last := ends[h.bucket-1], latest[h.bucket] // last is 0 but at a bucket's first hit
		latest[h.bucket] = 0
		first := isPositive(last)
		more := first & isPositive((last-int32(i+1))|(ends[h.bucket]-start-1))
		alone[commonBases(windows[start], h.window)&31] += first - more
		crowded[n] = last
		n += int(more)
	}
	return n
}

// sortWindows is quick for two, which is nearly always how many they are.
func sortWindows(w []window) {
	if len(w) == 2 {
		w[0], w[1] = min(w[0], w[1]), max(w[0], w[1])
	} else if len(w) > 2 {
		slices.Sort(w)
	}
}

// addBucket adds the levels above done for two sorted lists of windows that agree up to there.
func (s *scanner) addBucket(a, b []window, done int) {
	for len(a) > 0 && len(b) > 0 {
		if len(a) == 1 && len(b) == 1 {
			s.dots[commonBases(a[0], b[0])] += one
			s.dots[done] -= one
			return
		}
		lowest := min(a[0], b[0])
		depth := commonBases(lowest, max(a[len(a)-1], b[len(b)-1]))
		root := int64(math.Sqrt(float64(len(a)*len(b))) * one)
		s.dots[depth] += root
		s.dots[done] -= root
		if done = depth; depth == lastLevel {
			return
		}
		// Split off the windows that end here, or else those that go on as the lowest does.
		limit := lowest
		if int(lowest&lengthMask) > depth {
			limit |= 1<<(62-2*depth) - 1
		}
		i, j := countUpTo(a, limit), countUpTo(b, limit)
		if limit != lowest && i > 0 && j > 0 {
			s.addBucket(a[:i], b[:j], depth)
		}
		a, b = a[i:], b[j:]
	}
}

func countUpTo(sorted []window, limit window) int {
	low, high := 0, len(sorted)
	for low < high {
		if middle := (low + high) / 2; sorted[middle] <= limit {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

func norm(grams int) angle.Norm { return angle.NormOf(float64(grams)) }
