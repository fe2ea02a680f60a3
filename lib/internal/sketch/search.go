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
	// piece is how many entries are copied at once.
	piece = 16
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
	joined     []uint32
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
	lists := s.lists
	for i, h := range sketch {
		number, kept := s.list(h)
		l := &lists[i]
		l.from, l.to, l.strand, l.weight = number, number+kept, h&1, fullHit
	}
	s.fetched = fetch(lists, s.starts, s.entries)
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

// fetch turns the numbers of lists into their bounds, and brings their entries into the cache. Its loops are
// short and have no branch, so that many misses overlap.
//
//go:noinline
func fetch(lists []queryList, starts, entries []uint32) (fetched uint32) {
	for i := range lists {
		l := &lists[i]
		l.from, l.to = starts[l.from], starts[l.to]
	}
	for i := range lists {
		fetched |= entries[lists[i].from] | entries[lists[i].from+piece-1] | entries[lists[i].to]
	}
	return fetched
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

// count adds up the hits, and returns how many entries it read. It first copies the ordinary lists end to end,
// in pieces of one size, since the end of each short loop could not be foreseen.
func (s *Searcher) count() (read int) {
	for i := range s.lists {
		read += int(s.lists[i].to - s.lists[i].from)
	}
	room := read + piece
	s.joined = scratch.Sized(s.joined, 2*room)
	joined, entries, ends := s.joined, s.entries, [2]int{0, room} // by strand
	for i := range s.lists {
		l := &s.lists[i]
		from, size, end := int(l.from), int(l.to-l.from), &ends[l.strand&1]
		if l.weight != fullHit {
			addHits(s.hits, entries[l.from:l.to], l.strand, l.weight)
			continue
		}
		for done := 0; done == 0 || done < size; done += piece {
			// The compiler copies a quarter by itself, but would call a function for more.
			to, source := (*[piece]uint32)(joined[*end+done:][:piece]), (*[piece]uint32)(entries[from+done:][:piece])
			*(*[4]uint32)(to[0:]) = [4]uint32(source[0:])
			*(*[4]uint32)(to[4:]) = [4]uint32(source[4:])
			*(*[4]uint32)(to[8:]) = [4]uint32(source[8:])
			*(*[4]uint32)(to[12:]) = [4]uint32(source[12:])
		}
		*end += size
	}
	addHits(s.hits, joined[:ends[0]], 0, fullHit)
	addHits(s.hits, joined[room:ends[1]], 1, fullHit)
	return read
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
	entries, tooFew := s.count(), uint32(0)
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
