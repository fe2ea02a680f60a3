// Package sketch proposes the strings that are likely to be near a query, so that only those need
// to be measured. It is a heuristic: it ranks, and gives no distance.
//
// A string's sketch is its minimizers: of every few consecutive k-mers, the one with the least hash
// (Roberts and others, 2004). Near strings share many. An Index lists the strings that have each,
// and a search counts the hits. Of a long list, which is a common k-mer, it reads only a stretch and
// counts that for less; so a search costs the same in an index of any size.
package sketch

import (
	"slices"
	"unicode/utf8"

	"wad/internal/scratch"
	"wad/lib/internal/symbols"
)

// Shape says what the k-mers are.
type Shape struct {
	K    int  // at most 31
	DNA  bool // a k-mer and its reverse complement are one, and only A, C, G and T are symbols
	Text bool // a symbol is a code point
}

// A minimizer is a hash, with the strand of its k-mer in the lowest bit.
type minimizer = uint32

const noKmer = ^minimizer(0)

// A sketcher holds the memory for one sketch.
type sketcher struct {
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
		s.hashBases(shape.K, seq)
	} else {
		s.hashSymbols(shape, seq)
	}
	// The least of each span, by doubling: no branch depends on the hashes.
	hashes, width := s.hashes, min(span(len(seq)), len(s.hashes))
	for covered := 1; covered < width; {
		step := min(covered, width-covered)
		ahead := hashes[step:]
		hashes = hashes[:len(ahead)]
		for i, h := range ahead {
			hashes[i] = min(hashes[i], h)
		}
		covered += step
	}
	s.found = scratch.Sized(s.found, len(hashes)+1)
	n, previous := 0, noKmer
	for _, h := range hashes {
		s.found[n] = h
		if h != previous {
			n++
		}
		previous = h
	}
	return s.distinct(s.found[:n])
}

// distinct drops, in place, the minimizers that stand earlier in the list too.
func (s *sketcher) distinct(list []minimizer) []minimizer {
	size := 64
	for size < 4*len(list) {
		size *= 2
	}
	s.seen = scratch.Zeroed(s.seen, size)
	return slices.DeleteFunc(list, func(h minimizer) bool {
		for slot := int(h) & (size - 1); ; slot = (slot + 1) & (size - 1) {
			switch s.seen[slot] {
			case ^h: // so that noKmer is found in an empty slot
				return true
			case 0:
				s.seen[slot] = ^h
				return false
			}
		}
	})
}

func mix(kmer uint64) minimizer {
	kmer = (kmer + 0x9e3779b97f4a7c15) * 0xbf58476d1ce4e5b9
	return minimizer((kmer^kmer>>29)*0x94d049bb133111eb>>32) &^ 1
}

func (s *sketcher) hashBases(k int, seq []byte) {
	s.hashes = scratch.Sized(s.hashes, len(seq))
	hashes, mask, top := s.hashes[:len(seq)], uint64(1)<<(2*k)-1, uint(2*k-2)&63
	var forward, reverse uint64
	whole := k - 1 // the first position at which a k-mer ends
	for i, c := range seq {
		code := uint64(symbols.BaseCode[c])
		if code > 3 {
			whole = i + k
		}
		forward, reverse = (forward<<2|code&3)&mask, reverse>>2|(^code&3)<<top
		h := mix(min(forward, reverse)) | minimizer((reverse-forward)>>63)
		if i < whole {
			h = noKmer
		}
		hashes[i] = h
	}
	s.hashes = hashes[:copy(hashes, hashes[min(k-1, len(seq)):])]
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
		s.hashes = append(s.hashes, mix(kmer))
	}
}
