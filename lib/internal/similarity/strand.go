package similarity

import (
	"math"

	"wad/internal/scratch"
	"wad/lib/internal/twobit"
)

type window = twobit.Window

const (
	// longestSeed keeps the table of buckets at 4 MB.
	longestSeed = 10
	seedMask    = 1<<(2*longestSeed) - 1
)

// A strand is the windows of a string, in buckets by their seeds.
type strand struct {
	// firsts has an empty window, and then one for each position. A bucket with several, a crowd, has only
	// its first there. That is Marked, and has the crowd's place above its seed.
	firsts []window
	// crowds has for each its size and then its windows, in the order of the string. The first is empty.
	crowds []window
	grams  [lastLevel + 1]int // the number of n-grams at index n, which with square-root counts is Aₙ
}

// placeOf returns where the crowd that w stands for starts, or else 0.
func placeOf(w window) int { return int(uint32(w >> (2 * longestSeed) & w.IfMarked())) }

// bucketOf returns the windows of the bucket whose first is w. It puts one that is alone in buf.
func (s *strand) bucketOf(w window, buf *[1]window) []window {
	if at := placeOf(w); at > 0 {
		return s.crowds[at+1:][:s.crowds[at]]
	}
	buf[0] = w
	return buf[:]
}

// A table makes strands.
type table struct {
	// By seed, the place in firsts of the latest strand's bucket, or 0. One of the two is empty.
	short []uint16
	long  []int32

	next     []int32 // by place, the next of its bucket, or 0
	followed []int32
	packed   twobit.Seq
}

// fill makes s the strand of seq.
func (t *table) fill(s *strand, seq []byte, seed int) {
	end := 1 + max(len(seq)-seed+1, 0) // the later windows are too short to count
	firsts := scratch.Sized(s.firsts, 2+len(seq)+twobit.Slack)
	t.packed.Set(seq)
	t.packed.Windows(firsts[1:])
	clear(firsts[end:])
	firsts[0], s.firsts, s.grams = 0, firsts[:end], [lastLevel + 1]int{}
	for from, to := range t.packed.Runs() {
		for n := range s.grams[:min(to-from, lastLevel)+1] {
			s.grams[n] += to - from - n + 1
		}
	}

	t.next, t.followed = scratch.Sized(t.next, end+twobit.Slack)[:end], scratch.Sized(t.followed, end+twobit.Slack)
	if t.short, t.long = t.short[:0], t.long[:0]; end <= math.MaxUint16 {
		t.short = scratch.Zeroed(t.short, 1<<(2*seed))
		link(t.next, t.short, s.firsts)
	} else {
		t.long = scratch.Zeroed(t.long, 1<<(2*seed))
		link(t.next, t.long, s.firsts)
	}
	followed := twobit.Above(t.followed, t.next, 0)
	s.crowds = scratch.Sized(s.crowds, 3+3*len(followed))
	s.crowds = s.crowds[:gather(s.crowds, firsts, t.next, followed)]
}

// gather moves the windows that have a next, and those next, to their crowds, and returns where those end.
//
//go:noinline
func gather(crowds, firsts []window, next, followed []int32) int {
	crowds[0], crowds[1], crowds[2], firsts = 0, 0, 0, firsts[:len(next)]
	end := 3
	for _, i := range followed {
		if next[i] == 0 {
			continue // it is in an earlier one's crowd
		}
		at := end
		for j := i; j != 0; j, next[j] = next[j], 0 {
			end++
			crowds[end], firsts[j] = firsts[j], 0
		}
		crowds[at], firsts[i] = window(end-at), twobit.Marked|window(at)<<(2*longestSeed)|crowds[at+1]&seedMask
		end++
	}
	return end
}

// link puts each window at the front of its bucket, from the last to the first. It does no more, since a store whose
// place depends on a load holds up the loads after it.
//
//go:noinline
func link[T twobit.Place](next []int32, first []T, windows []window) {
	mask := len(first) - 1
	_, next, next[0] = first[mask], next[:len(windows)], 0
	for i := len(windows) - 1; i > 0; i-- {
		bucket := &first[int(windows[i])&mask]
		next[i], *bucket = int32(*bucket), T(i)
	}
}
