package suffix

import (
	"math/bits"
	"slices"

	"wad/internal/scratch"
)

// SortShallow sorts the suffixes by only their first depth symbols, and sets lcp[i] to what sa[i]
// shares with sa[i−1], exactly if that is under depth. The text must end in a symbol that occurs
// nowhere else. It reports false, having done little, if a few prefixes dominate the text.
//
// Induced sorting reads a large text at random a dozen times a symbol, and waits on memory for
// each. Here one pass in text order deals the suffixes into buckets that fit the cache, each with
// its next symbols packed beside it, and only a tie goes back to the text.
func SortShallow[T Symbol](text []T, alphabet, depth int, sa, lcp []int32, w *Workspace) bool {
	const bucketBits = 15
	s := shallow[T]{text: text, width: bits.Len(uint(alphabet - 1)), depth: depth}
	s.perKey = 32 / s.width
	lead := max(bucketBits/s.width, 1)

	w.counts = scratch.Zeroed(w.counts, 1<<(lead*s.width))
	s.eachWindow(lead, func(_ int, bucket, _ uint32) { w.counts[bucket]++ })
	largest := int(slices.Max(w.counts))
	if largest > len(text)/16 {
		return false
	}
	w.cursors = scratch.Sized(w.cursors, len(w.counts))
	heads := w.heads()
	s.eachWindow(lead, func(p int, bucket, key uint32) {
		sa[heads[bucket]], lcp[heads[bucket]] = int32(p), int32(key)
		heads[bucket]++
	})

	w.items = scratch.Sized(w.items, largest)
	previous := 0
	for bucket, count := range w.counts {
		if count == 0 {
			continue
		}
		from := int(heads[bucket] - count)
		items := w.items[:count]
		for i := range items {
			items[i] = uint64(lcp[from+i])<<32 | uint64(sa[from+i])
		}
		s.sort(items, lcp[from:], lead)
		for i, item := range items {
			sa[from+i] = int32(item)
		}
		lcp[from], previous = s.shared(uint32(bucket^previous), lead), bucket
	}
	lcp[0] = 0
	return true
}

type shallow[T Symbol] struct {
	text          []T
	width, perKey int // bits a symbol, and symbols a key
	depth         int
}

// eachWindow visits every position with its first lead symbols and the key after them, packed.
func (s *shallow[T]) eachWindow(lead int, visit func(p int, bucket, key uint32)) {
	width, keyBits := uint(s.width)%64, uint(s.perKey*s.width)%64
	top, window := uint((lead+s.perKey-1)*s.width)%64, uint64(0)
	for p := len(s.text) - 1; p >= 0; p-- {
		window = window>>width | uint64(s.text[p])<<top
		visit(p, uint32(window>>keyBits), uint32(window&(1<<keyBits-1)))
	}
}

// shared returns how many of n packed symbols agree, given the XOR of the two packings.
func (s *shallow[T]) shared(differ uint32, n int) int32 {
	return int32(uint32(n*s.width-bits.Len32(differ)) / uint32(s.width))
}

// sort orders items, each a key above a position, whose suffixes agree for known symbols. It sets
// their lcp but for the first.
func (s *shallow[T]) sort(items []uint64, lcp []int32, known int) {
	slices.Sort(items)
	for from, to := 0, 1; from < len(items); from, to = to, to+1 {
		key := items[from] >> 32
		for to < len(items) && items[to]>>32 == key {
			to++
		}
		if to < len(items) {
			lcp[to] = int32(known) + s.shared(uint32(key^items[to]>>32), s.perKey)
		}
		if to > from+1 {
			s.untie(items[from:to], lcp[from:to], known+s.perKey)
		}
	}
}

// untie is sort for items whose keys are used up.
func (s *shallow[T]) untie(items []uint64, lcp []int32, known int) {
	agree, first := max(s.depth, known), s.text[uint32(items[0]):]
	for _, item := range items[1:] {
		n, other := known, s.text[uint32(item):]
		for n < agree && first[n] == other[n] {
			n++
		}
		agree = n
	}
	if agree >= s.depth {
		for i := 1; i < len(lcp); i++ {
			lcp[i] = int32(agree)
		}
		return
	}
	for i, item := range items {
		items[i] = s.key(int(uint32(item))+agree)<<32 | uint64(uint32(item))
	}
	s.sort(items, lcp, agree)
}

func (s *shallow[T]) key(p int) (key uint64) {
	part := s.text[p:min(p+s.perKey, len(s.text))]
	for _, c := range part {
		key = key<<(uint(s.width)%64) | uint64(c)
	}
	return key << ((s.perKey - len(part)) * s.width)
}
