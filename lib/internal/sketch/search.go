package sketch

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"wad/internal/scratch"
)

const (
	// stretch is the most entries of one list that a search reads.
	stretch = 48
	// fullHit is what a hit in a list of ordinary length counts.
	fullHit = 16
	// mostHits is the most that a string's hits count.
	mostHits = math.MaxUint16
)

// Candidate is a string that shares minimizers with the query, or with its reverse complement.
type Candidate struct {
	ID      int32
	Reverse bool
	Score   float32 // higher is likelier to be near
}

// BestFirst orders candidates for package slices.
func BestFirst(a, b Candidate) int {
	switch {
	case a.Score > b.Score:
		return -1
	case a.Score < b.Score:
		return 1
	}
	return cmp.Compare(a.ID, b.ID)
}

// Searcher queries an Index. Each goroutine needs its own.
type Searcher struct {
	*Index
	sketcher
	hits       []uint32 // by entry, up to a power of two; all 0 between searches
	lists      []queryList
	fetched    uint32 // only so that the compiler keeps the loads that fill the cache
	candidates []Candidate
}

// A queryList is the entries that are read for one minimizer of a query.
type queryList struct {
	from, to uint32
	strand   uint32 // the minimizer's, in the query
	weight   uint32 // of a hit
}

// NewSearcher returns a Searcher of x.
func (x *Index) NewSearcher() *Searcher {
	return &Searcher{Index: x, hits: scratch.Large[uint32](2 << bits.Len(uint(len(x.norms))))}
}

// findLists sets s.lists. Of long lists it takes the entries about string
// number near, so that the lists' hits meet.
func (s *Searcher) findLists(seq []byte, near int) {
	sketch := s.sketch(s.shape, seq)
	s.lists = scratch.Sized(s.lists, len(sketch))
	lists, starts := s.lists[:len(sketch)], s.starts
	// These two loops have no branch, so that their cache misses overlap.
	for i, h := range sketch {
		number, kept := s.list(h)
		l := &lists[i]
		l.from, l.to, l.strand, l.weight = starts[number], starts[number+kept], h&1, fullHit
	}
	var fetched uint32
	for _, l := range lists {
		fetched |= s.entries[l.from] | s.entries[l.to]
	}
	s.fetched = fetched
	for i := range lists {
		l := &lists[i]
		if l.to-l.from > stretch {
			list := s.entries[l.from:l.to]
			if near > 0 {
				middle := firstFrom(list, uint32(near)<<1, near*len(list)/len(s.norms))
				l.from += uint32(min(max(middle-stretch/2, 0), len(list)-stretch))
			}
			l.to, l.weight = l.from+stretch, uint32(max(fullHit*stretch/len(list), 1))
		}
	}
}

// firstFrom returns how many of a sorted list are below entry. It looks about guess first, since the
// strings come in a random order, and a search of the whole list would miss the cache at each step.
func firstFrom(list []uint32, entry uint32, guess int) int {
	low, high := 0, len(list)
	if reach := int(math.Sqrt(float64(high))); guess < high {
		if from := guess - reach; from > 0 && list[from] < entry {
			low = from
		}
		if to := guess + reach; to < high && list[to] >= entry {
			high = to
		}
	}
	at, _ := slices.BinarySearch(list[low:high], entry)
	return low + at
}

// addHits and the next two are not inlined, so that their loops keep all they need in registers. They mask an
// entry, which is quicker than checking it.
//
//go:noinline
func addHits(hits, entries []uint32, strand, weight uint32) {
	mask := len(hits) - 1
	_ = hits[mask]
	for _, entry := range entries {
		hits[int(entry^strand)&mask] += weight
	}
}

// takeHits clears the hits of entries up to the first that has more than tooFew. It returns its hits and the
// entries from it on.
//
//go:noinline
func takeHits(hits, entries []uint32, strand, tooFew uint32) (count uint32, rest []uint32) {
	mask := len(hits) - 1
	_ = hits[mask]
	for i, entry := range entries {
		at := &hits[int(entry^strand)&mask]
		if count, *at = *at, 0; count > tooFew {
			return count, entries[i:]
		}
	}
	return 0, nil
}

// skipFew passes over the strings, from entry at on, whose hits are surely too few.
//
//go:noinline
func skipFew(hits []uint32, at int, tooFew uint32) int {
	for ; at+8 <= len(hits); at += 8 {
		if h := (*[8]uint32)(hits[at : at+8]); h[0]|h[1]|h[2]|h[3]|h[4]|h[5]|h[6]|h[7] > tooFew {
			break
		}
	}
	for at+1 < len(hits) && hits[at]|hits[at+1] <= tooFew {
		at += 2
	}
	return at
}

// metFirst returns the entry of the strand on which the lists first have a string. Of two strands that score
// alike, that one is taken.
func (s *Searcher) metFirst(id uint32) uint32 {
	for _, l := range s.lists {
		for _, entry := range s.entries[l.from:l.to] {
			if entry>>1 == id {
				return entry ^ l.strand
			}
		}
	}
	return id << 1
}

// search gives use the candidates for seq, and learns from it the least score that is still of use. Nearly
// all candidates are strays, and in a large index each costs a cache miss or more to look at. So it passes
// over those that have too few hits for that score, whatever their norm.
func (s *Searcher) search(seq []byte, near int, use func(Candidate) (least float32)) {
	s.findLists(seq, near)
	entries, tooFew := 0, uint32(0)
	for _, l := range s.lists {
		addHits(s.hits, s.entries[l.from:l.to], l.strand, l.weight)
		entries += int(l.to - l.from)
	}
	offer := func(entry, hits uint32) {
		least := use(Candidate{int32(entry >> 1), entry&1 == 1, float32(min(hits, mostHits)) * s.norms[entry>>1]})
		tooFew = uint32(max(least/s.maxNorm-1, 0)) // less 1 for the rounding
	}
	if hits := s.hits[:2*len(s.norms)]; len(hits) < 2*entries { // then it is quicker to look at every string
		for at := skipFew(hits, 0, 0); at < len(hits); at = skipFew(hits, at+2, tooFew) {
			first := uint32(at)
			if hits[at] > tooFew && min(hits[at], mostHits) == min(hits[at+1], mostHits) {
				first = s.metFirst(first >> 1)
			}
			for _, entry := range [...]uint32{first, first ^ 1} {
				if hits[entry] > tooFew {
					offer(entry, hits[entry])
				}
			}
		}
		clear(hits)
		return
	}
	for _, l := range s.lists {
		for hits, rest := takeHits(s.hits, s.entries[l.from:l.to], l.strand, tooFew); rest != nil; {
			offer(rest[0]^l.strand, hits)
			hits, rest = takeHits(s.hits, rest[1:], l.strand, tooFew)
		}
	}
}

// Good returns the candidates for seq that keep accepts and that have at least a share of the best score among
// those. They are in no useful order, and valid until the next call. Long lists are read about string number near.
func (s *Searcher) Good(seq []byte, near int, share float32, keep func(Candidate) bool) []Candidate {
	good, least := s.candidates[:0], float32(0)
	s.search(seq, near, func(c Candidate) float32 {
		if c.Score >= least && keep(c) {
			good, least = append(good, c), max(least, c.Score*share)
		}
		return least
	})
	s.candidates = slices.DeleteFunc(good, func(c Candidate) bool { return c.Score < least })
	return s.candidates
}

// Best is like Good, but returns the k best, the best first.
func (s *Searcher) Best(seq []byte, near, k int, keep func(Candidate) bool) []Candidate {
	best := s.candidates[:0]
	s.search(seq, near, func(c Candidate) float32 {
		if (len(best) < k || BestFirst(c, best[k-1]) < 0) && keep(c) {
			at := min(len(best), k-1)
			for best = append(best[:at], c); at > 0 && BestFirst(c, best[at-1]) < 0; at-- {
				best[at], best[at-1] = best[at-1], c
			}
		}
		if len(best) < k {
			return 0
		}
		return best[k-1].Score
	})
	s.candidates = best
	return best
}
