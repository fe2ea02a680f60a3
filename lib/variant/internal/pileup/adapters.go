package pileup

import (
	"slices"

	"wad/lib/variant/internal/dna"
)

const (
	// An adapter and its barcode lie within longestAdapter of an end, and within its quarter.
	longestAdapter = 150
	// They are known by leastAdapterWords different words of adapterWord bases, which no short repeat has.
	adapterWord, leastAdapterWords = 12, 16
)

// adapters returns how many bases at each end of a consensus are adapter and barcode. Nanopore and
// PacBio libraries have the same at both ends, so that the sequence ends in its own start, turned.
func adapters(bases []byte) (lengths [2]int) {
	reach := min(longestAdapter, len(bases)/4)
	if reach < adapterWord+leastAdapterWords {
		return lengths
	}
	start, end := wordsOf(bases[:reach]), wordsOf(dna.OnStrand(bases[len(bases)-reach:], true))
	var atEnd [1 << 12]bool // by a word's last bases; it spares most searches
	for _, word := range end {
		atEnd[word%uint32(len(atEnd))] = true
	}
	shared := 0
	for i, word := range start {
		if !atEnd[word%uint32(len(atEnd))] {
			continue
		}
		if j := slices.Index(end, word); j >= 0 && slices.Index(start, word) == i {
			shared, lengths = shared+1, [2]int{i + adapterWord, max(lengths[1], j+adapterWord)}
		}
	}
	if shared < leastAdapterWords {
		return [2]int{}
	}
	return lengths
}

func wordsOf(bases []byte) []uint32 {
	words := make([]uint32, len(bases))
	var word uint32
	for i, base := range bases {
		word = (word<<2 | uint32(base&3)) & (1<<(2*adapterWord) - 1)
		words[i] = word
	}
	return words[adapterWord-1:]
}
