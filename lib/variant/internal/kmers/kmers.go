// Package kmers finds, among many sequences, the few that are worth aligning to a query.
//
// It indexes the words of Length bases that a hash picks, the same on either strand. A search takes
// time in step with the query's words times the sequences that have each.
package kmers

import (
	"cmp"
	"iter"
	"math/bits"
	"slices"

	"wad/lib/variant/internal/dna"
)

const (
	// Length is odd, so that no word is its own reverse complement.
	Length = 15
	// One word in 1<<thinning is picked, so that each base is in about four.
	thinning = 2
)

// Word is a picked word of a sequence.
type Word struct {
	Hash    uint32
	At      int32
	Reverse bool // which of its two strands the sequence has
}

// Words yields the picked words of bases, in order.
func Words(bases []byte) iter.Seq[Word] {
	return func(yield func(Word) bool) {
		var forward, reverse uint32
		known := 0
		for i, base := range bases {
			if known++; base == dna.Unknown {
				known = 0
			}
			forward = (forward<<2 | uint32(base&3)) & (1<<(2*Length) - 1)
			reverse = reverse>>2 | uint32(3-base&3)<<(2*Length-2)
			hash := (min(forward, reverse) + 1) * 0x9e3779b1
			if known >= Length && hash>>(32-thinning) == 0 && !yield(Word{hash << thinning, int32(i + 1 - Length), reverse < forward}) {
				return
			}
		}
	}
}

// Index is the words of some sequences. Any number of goroutines may search it.
type Index struct {
	entries []uint64 // a hash, a sequence and a strand, in order
	starts  []int32  // by the first bits of a hash, where its entries start
	shift   int
	count   int
}

// New indexes seqs.
func New(seqs [][]byte) *Index {
	x := &Index{count: len(seqs)}
	for i, bases := range seqs {
		for w := range Words(bases) {
			x.entries = append(x.entries, uint64(w.Hash)<<32|uint64(i)<<1|strandBit(w.Reverse))
		}
	}
	slices.Sort(x.entries)
	x.entries = slices.Clip(slices.Compact(x.entries))
	size := bits.Len(uint(len(x.entries)))
	x.shift, x.starts = 64-size, make([]int32, 1<<size+1)
	for _, e := range x.entries {
		x.starts[e>>x.shift+1]++
	}
	for i := range 1 << size {
		x.starts[i+1] += x.starts[i]
	}
	return x
}

func strandBit(reverse bool) uint64 {
	if reverse {
		return 1
	}
	return 0
}

// having returns the entries of a word.
func (x *Index) having(w Word) []uint64 {
	slot := uint64(w.Hash) << 32 >> x.shift
	entries := x.entries[x.starts[slot]:x.starts[slot+1]]
	if len(entries) == 0 || uint32(entries[0]>>32) == w.Hash && uint32(entries[len(entries)-1]>>32) == w.Hash {
		return entries
	}
	from, _ := slices.BinarySearch(entries, uint64(w.Hash)<<32)
	to, _ := slices.BinarySearch(entries, uint64(w.Hash+1)<<32)
	return entries[from:to]
}

// Hit is a sequence that shares words with a query.
type Hit struct {
	Seq     int
	Reverse bool // it lies on the other strand
	Words   int
}

func hitOf(key uint32, words int) Hit { return Hit{int(key >> 1), key&1 == 1, words} }

// Searcher holds the memory for one goroutine's searches. The zero value is ready to use.
type Searcher struct {
	words []int32 // by sequence and strand
	met   []uint32
	hits  []Hit
	found []sharedWord
}

// A sharedWord is a word of a query that the index has.
type sharedWord struct {
	entries []uint64
	strand  uint64
}

// Search returns the sequences that share words with query, in no order. The result is good until the
// next search.
func (s *Searcher) Search(x *Index, query []byte) []Hit {
	if len(s.words) < 2*x.count {
		s.words = make([]int32, 2*x.count)
	}
	s.found = s.found[:0]
	for w := range Words(query) {
		if entries := x.having(w); len(entries) > 0 {
			s.found = append(s.found, sharedWord{entries, strandBit(w.Reverse)})
		}
	}
	return s.count()
}

// Besides repeats the last search without the words that the sequence of one of its hits has.
func (s *Searcher) Besides(hit Hit) []Hit {
	s.found = slices.DeleteFunc(s.found, func(w sharedWord) bool {
		return slices.Contains(w.entries, w.entries[0]>>32<<32|uint64(hit.Seq)<<1|(strandBit(hit.Reverse)^w.strand))
	})
	return s.count()
}

func (s *Searcher) count() []Hit {
	s.met, s.hits = s.met[:0], s.hits[:0]
	for _, w := range s.found {
		for _, e := range w.entries {
			key := uint32(e ^ w.strand)
			if s.words[key]++; s.words[key] == 1 {
				s.met = append(s.met, key)
			}
		}
	}
	for _, key := range s.met {
		s.hits, s.words[key] = append(s.hits, hitOf(key, int(s.words[key]))), 0
	}
	return s.hits
}

// Best is Search for the n allowed sequences that share most words, in that order.
func (s *Searcher) Best(x *Index, query []byte, n int, allowed func(seq int) bool) []Hit {
	hits := slices.DeleteFunc(s.Search(x, query), func(h Hit) bool { return !allowed(h.Seq) })
	n = min(n, len(hits))
	for i := range n {
		for j := i + 1; j < len(hits); j++ {
			if cmp.Or(hits[j].Words-hits[i].Words, hits[i].Seq-hits[j].Seq) > 0 {
				hits[i], hits[j] = hits[j], hits[i]
			}
		}
	}
	return hits[:n]
}

// Containing returns sequences, in order, among which are all that contain query: those that have
// its rarest word. It returns none if query has no picked word.
func (x *Index) Containing(query []byte) []Hit {
	var rarest []uint64
	var reverse bool
	for w := range Words(query) {
		if entries := x.having(w); rarest == nil || len(entries) < len(rarest) {
			rarest, reverse = entries, w.Reverse
		}
	}
	hits := make([]Hit, len(rarest))
	for i, e := range rarest {
		hits[i] = hitOf(uint32(e^strandBit(reverse)), 1)
	}
	return hits
}
