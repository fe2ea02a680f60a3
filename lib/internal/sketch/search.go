package sketch

import (
	"cmp"
	"slices"

	"wad/internal/scratch"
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
	lists      []queryList
	joined     []uint32 // their entries
	fetched    uint32   // only so that the compiler keeps the loads that fill the cache
	candidates []Candidate
}

// NewSearcher returns a Searcher of x.
func (x *Index) NewSearcher() *Searcher {
	return &Searcher{Index: x, hits: scratch.Large[uint16](2 * len(x.norms))}
}

// search gives use the candidates for seq, and learns from it the least score that is still of use. Nearly
// all candidates are strays, and in a large index each costs a cache miss or more to look at. So it passes
// over those that have too few hits for that score, whatever their norm.
func (s *Searcher) search(seq []byte, near int, use func(Candidate) (least float32)) {
	s.findLists(seq, near)
	entries, tooFew := s.count(), uint16(0)
	offer := func(entry uint32, hits uint16) {
		least := use(Candidate{int32(entry >> 1), entry&1 == 1, float32(hits) * s.norms[entry>>1]})
		tooFew = uint16(max(least/s.maxNorm-1, 0)) // less 1 for the rounding
	}
	if hits := s.hits; len(hits) < 2*entries { // then it is quicker to look at every string
		for at := skipFew(hits, 0, 0); at < len(hits); at = skipFew(hits, at+2, tooFew) {
			first := uint32(at)
			if hits[at] > tooFew && hits[at] == hits[at+1] {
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
