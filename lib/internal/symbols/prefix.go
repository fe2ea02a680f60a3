package symbols

import (
	"encoding/binary"
	"math/bits"
)

// Padding is how far past a difference, or past its limit, CommonPrefix may read.
const Padding = 8

// CommonPrefix returns how many bytes s and t start with in common, up to limit. The first known
// of them are not looked at.
func CommonPrefix(s, t []byte, known, limit int) int {
	for ; known < limit; known += Padding {
		if differ := word(s, known) ^ word(t, known); differ != 0 {
			return min(known+bits.TrailingZeros64(differ)>>3, limit)
		}
	}
	return limit
}

func word(text []byte, at int) uint64 { return binary.LittleEndian.Uint64(text[at : at+Padding]) }
