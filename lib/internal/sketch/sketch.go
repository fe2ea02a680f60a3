// Package sketch proposes the strings that are likely to be near a query, so that only those need
// to be measured. It is a heuristic: it ranks, and gives no distance.
//
// A string's sketch is its minimizers: of every few consecutive k-mers, the one with the least hash
// (Roberts and others, 2004). Near strings share many. An Index lists the strings that have each,
// and a search counts the hits. Of a long list, which is a common k-mer, it reads only a stretch and
// counts that for less; so a search costs the same in an index of any size.
package sketch

import (
	"math/bits"
	"slices"
	"unicode/utf8"

	"wad/internal/scratch"
	"wad/lib/internal/twobit"
)

// Shape says what the k-mers are.
type Shape struct {
	K    int  // at most twobit.Longest
	DNA  bool // a k-mer and its reverse complement are one, and only A, C, G and T are symbols
	Text bool // a symbol is a code point
}

// A minimizer is a hash, with the strand of its k-mer in the lowest bit.
type minimizer = uint32

// A sketcher holds the memory for one sketch.
type sketcher struct {
	packed        twobit.Seq
	hashes, found []minimizer
	runes         []rune
	seen          []minimizer
}

// span returns how many k-mers compete for one minimizer. Short strings need more of theirs. The
// minimizers of a wider span are among those of a narrower one, so any two sketches can be compared.
func span(length int) int { return min(max(length/32, 1), 8) }

// sketch returns the distinct minimizers of seq. They are valid until the next call.
func (s *sketcher) sketch(shape Shape, seq []byte) []minimizer {
	if shape.DNA {
		s.packed.Set(seq)
		s.hashes = s.packed.Hashes(s.hashes, shape.K)
	} else {
		s.hashSymbols(shape, seq)
	}
	s.found = twobit.Minima(s.found, s.hashes, span(len(seq)))
	return s.distinct(s.found)
}

// distinct drops, in place, the minimizers that stand earlier in the list too.
func (s *sketcher) distinct(list []minimizer) []minimizer {
	// The table is so empty that the first slot nearly always decides.
	s.seen = scratch.Zeroed(s.seen, 4<<bits.Len(uint(len(list))))
	seen, mask, kept := s.seen, len(s.seen)-1, 0
	for _, h := range list {
		slot := int(h) & mask
		for seen[slot] != 0 && seen[slot] != ^h {
			slot = (slot + 1) & mask
		}
		if seen[slot] != ^h { // an empty slot holds NoKmer, which is so dropped too
			seen[slot], list[kept] = ^h, h
			kept++
		}
	}
	return list[:kept]
}

func (s *sketcher) hashSymbols(shape Shape, seq []byte) {
	s.runes, s.hashes = s.runes[:0], s.hashes[:0]
	for len(seq) > 0 {
		r, size := rune(seq[0]), 1
		if shape.Text {
			r, size = utf8.DecodeRune(seq)
		}
		s.runes, seq = append(s.runes, r), seq[size:]
	}
	for i := shape.K; i <= len(s.runes); i++ {
		var kmer uint64
		for _, r := range s.runes[i-shape.K : i] {
			kmer = kmer*0x100000001b3 + uint64(r)
		}
		s.hashes = append(s.hashes, twobit.Mix(kmer))
	}
	s.hashes = slices.Grow(s.hashes, twobit.Slack)
}
