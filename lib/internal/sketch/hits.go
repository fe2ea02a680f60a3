package sketch

import (
	"math"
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
)

// A queryList is the entries that are read for one minimizer of a query.
type queryList struct {
	from, to uint32
	strand   uint32 // the minimizer's, in the query
	weight   uint32 // of a hit
}

// findLists sets s.lists. Of long lists it takes the entries about string number near, so
// that the lists' hits meet.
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
	room, few := read+piece, read <= math.MaxUint16/fullHit
	s.joined = scratch.Sized(s.joined, 2*room)
	joined, entries, ends := s.joined, s.entries, [2]int{0, room} // by strand
	for i := range s.lists {
		l := &s.lists[i]
		from, size, end := int(l.from), int(l.to-l.from), &ends[l.strand&1]
		if l.weight != fullHit {
			addHits(s.hits, entries[l.from:l.to], l.strand, l.weight, few)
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
	addHits(s.hits, joined[:ends[0]], 0, fullHit, few)
	addHits(s.hits, joined[room:ends[1]], 1, fullHit, few)
	return read
}

// addHits and the next two are not inlined, so that their loops keep all they need in registers. Hits stop at the
// most that they can hold, which costs time, and so is left out if the search reads few entries.
//
//go:noinline
func addHits(hits []uint16, entries []uint32, strand, weight uint32, few bool) {
	if few {
		for _, entry := range entries {
			hits[entry^strand] += uint16(weight)
		}
		return
	}
	for _, entry := range entries {
		hits[entry^strand] = uint16(min(uint32(hits[entry^strand])+weight, math.MaxUint16))
	}
}

// takeHits clears the hits of entries up to the first that has more than tooFew. It returns its hits and the
// entries from it on.
//
//go:noinline
func takeHits(hits []uint16, entries []uint32, strand uint32, tooFew uint16) (count uint16, rest []uint32) {
	for i, entry := range entries {
		at := &hits[entry^strand]
		if count, *at = *at, 0; count > tooFew {
			return count, entries[i:]
		}
	}
	return 0, nil
}

// skipFew passes over the strings, from entry at on, whose hits are surely too few.
//
//go:noinline
func skipFew(hits []uint16, at int, tooFew uint16) int {
	for ; at+8 <= len(hits); at += 8 {
		if h := (*[8]uint16)(hits[at : at+8]); h[0]|h[1]|h[2]|h[3]|h[4]|h[5]|h[6]|h[7] > tooFew {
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
