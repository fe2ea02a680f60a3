package sketch

import (
	"cmp"
	"math"
	"slices"

	"wad/internal/scratch"
)

const (
	// stretch is the most entries of one list that a search reads.
	stretch = 48
	// fullHit is what a hit in a list of ordinary length counts.
	fullHit = 16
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
	hits       []uint16 // by entry; all 0 between searches
	touched    []uint32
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
	return &Searcher{Index: x, hits: make([]uint16, 2*len(x.norms))}
}

// findLists sets s.lists. Of long lists it takes the entries about string number near, so that the
// lists' hits meet.
func (s *Searcher) findLists(seq []byte, near int) {
	sketch := s.sketch(s.shape, seq)
	// The lists' bounds first, and then their first entries, so that the cache misses overlap.
	s.lists = scratch.Sized(s.lists, len(sketch))
	for i, h := range sketch {
		s.lists[i] = queryList{s.starts[s.list(h)], s.starts[s.list(h)+1], h & 1, fullHit}
	}
	var fetched uint32
	for _, l := range s.lists {
		if l.from < l.to {
			fetched |= s.entries[l.from]
		}
	}
	s.fetched = fetched
	for i := range s.lists {
		if l := &s.lists[i]; l.to-l.from > stretch {
			list := s.entries[l.from:l.to]
			if near > 0 {
				middle, _ := slices.BinarySearch(list, uint32(near)<<1)
				l.from += uint32(min(max(middle-stretch/2, 0), len(list)-stretch))
			}
			l.to, l.weight = l.from+stretch, uint32(max(fullHit*stretch/len(list), 1))
		}
	}
}

func (s *Searcher) candidate(entry uint32, hits uint16) Candidate {
	return Candidate{int32(entry >> 1), entry&1 == 1, float32(hits) * s.norms[entry>>1]}
}

// Search returns the candidates for seq in no useful order, valid until the next call. Long lists
// are read about string number near.
func (s *Searcher) Search(seq []byte, near int) []Candidate {
	s.findLists(seq, near)
	s.touched = scratch.Sized(s.touched, min(len(s.lists)*stretch, len(s.hits))+1)
	touched, n := s.touched, 0
	for _, l := range s.lists {
		for _, entry := range s.entries[l.from:l.to] {
			entry ^= l.strand
			before := uint32(s.hits[entry])
			s.hits[entry], touched[n] = uint16(min(before+l.weight, math.MaxUint16)), entry
			n += int((before - 1) >> 31)
		}
	}
	s.candidates = s.candidates[:0]
	for _, entry := range touched[:n] {
		s.candidates = append(s.candidates, s.candidate(entry, s.hits[entry]))
		s.hits[entry] = 0
	}
	return s.candidates
}

// Best returns the k best of Search's candidates that keep accepts, the best first. In a large index
// nearly all candidates are strays, and each costs a cache miss or more to look at. So it passes
// over those that have too few hits to be among the best, whatever their norm.
func (s *Searcher) Best(seq []byte, near, k int, keep func(Candidate) bool) []Candidate {
	s.findLists(seq, near)
	hits := s.hits
	for _, l := range s.lists {
		for _, entry := range s.entries[l.from:l.to] {
			entry ^= l.strand
			hits[entry] = uint16(min(uint32(hits[entry])+l.weight, math.MaxUint16))
		}
	}
	best, tooFew := s.candidates[:0], uint16(0)
	for _, l := range s.lists {
		for _, entry := range s.entries[l.from:l.to] {
			entry ^= l.strand
			count := hits[entry]
			if hits[entry] = 0; count <= tooFew {
				continue
			}
			c := s.candidate(entry, count)
			if len(best) == k && BestFirst(c, best[k-1]) >= 0 || !keep(c) {
				continue
			}
			at := min(len(best), k-1)
			for best = append(best[:at], c); at > 0 && BestFirst(c, best[at-1]) < 0; at-- {
				best[at], best[at-1] = best[at-1], c
			}
			if len(best) == k {
				tooFew = uint16(max(best[k-1].Score/s.maxNorm-1, 0)) // less 1 for the rounding
			}
		}
	}
	s.candidates = best
	return best
}
