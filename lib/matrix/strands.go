package matrix

import (
	"slices"

	"wad/lib/internal/symbols"
)

// strandVotes guesses which strand of a string is the nearer to the columns, which have been
// turned to agree with each other. The guess never changes a distance. But if the nearer strand is
// measured first, the other can be dropped after a few levels, for whole panels at once.
type strandVotes struct {
	// How many more times the columns have each word than its reverse complement.
	votes [1 << (2 * voteLength)]int32
}

const voteLength = 8

// orient returns the columns, each turned to the strand that agrees best with those before it.
func (v *strandVotes) orient(columns [][]byte, unicode bool) [][]byte {
	columns = slices.Clone(columns)
	for c, s := range columns {
		if v.against(s) {
			columns[c] = symbols.ReverseComplement(nil, s, unicode)
		}
		var word, reversed uint16
		for _, base := range columns[c] {
			word, reversed = word<<2|baseBits(base), reversed>>2|(baseBits(base)^complementBit)<<(2*voteLength-2)
			v.votes[word]++
			v.votes[reversed]--
		}
	}
	return columns
}

// against reports whether the other strand of s has more votes.
func (v *strandVotes) against(s []byte) bool {
	word, total := uint16(0), 0
	for _, base := range s {
		word = word<<2 | baseBits(base)
		total += int(v.votes[word])
	}
	return total < 0
}

// baseBits returns two bits that tell A, C, G and T apart in either case. Those of a base and its
// complement differ in complementBit.
func baseBits(base byte) uint16 { return uint16(base >> 1 & 3) }

const complementBit = 2
