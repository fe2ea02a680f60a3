package memory

import (
	"encoding/binary"
	"math/bits"

	"wad/internal/scratch"
	"wad/lib/distance"
)

// The estimates come in twos. The least that a job can take decides whether it is refused, and a test
// holds it under what the library does take. The most that it usually takes decides whether it goes a
// slower way that needs less.

// MostForPair is what a distance.Comparer may take for two sequences of so many bytes together.
func MostForPair(bytes int) int64 { return 64 * int64(bytes) }

// MostForIndex is what a matrix.Index may take for distinct sequences of so many bytes together.
func MostForIndex(bytes int) int64 { return 128 * int64(bytes) }

// usesEveryLevel reports whether o is the weighted angle distance with a long tail of weights. The
// other distances may need little more than the sequences themselves.
func usesEveryLevel(o distance.Options) bool {
	return o.Metric == distance.WAD && o.MaxN == 0 && o.Weights == nil && o.Rho >= 0.5 && !o.Unicode && o.Periodic == distance.Finite
}

// LeastForPair is what a distance.Comparer surely takes: a suffix array and its common prefixes.
func LeastForPair(a, b []byte, o distance.Options) int64 {
	if !usesEveryLevel(o) || len(a) == 0 || len(b) == 0 || string(a) == string(b) {
		return 0
	}
	return 8 * int64(len(a)+len(b))
}

// LeastForIndex is what a matrix.Index of distinct sequences surely takes. A tandem repeat takes very
// little, so this goes by how many different substrings each sequence has, and not by its length.
func LeastForIndex(distinct [][]byte, o distance.Options) int64 {
	const bytesPerSubstring = 24
	const longestIndexed = 1 << 26 // with any longer, the library compares pair by pair
	if !usesEveryLevel(o) {
		return 0
	}
	var substrings int64
	var seen []uint64
	for i, seq := range distinct {
		if len(seq) > longestIndexed {
			return LeastForPair(seq, distinct[(i+1)%len(distinct)], o)
		}
		seen = scratch.Zeroed(seen, len(seq)/8+1)
		substrings += countSubstrings(seq, seen)
	}
	return bytesPerSubstring * substrings
}

// countSubstrings counts the different substrings of 16 bytes. Each sets a bit of seen, so a collision
// can only lower the count.
func countSubstrings(seq []byte, seen []uint64) (count int64) {
	const scramble = 0x9e3779b97f4a7c15
	for ; len(seq) >= 16; seq = seq[1:] {
		hash := bits.RotateLeft64(binary.LittleEndian.Uint64(seq)*scramble, 32) ^ binary.LittleEndian.Uint64(seq[8:])
		bit, _ := bits.Mul64(hash*scramble, 64*uint64(len(seen)))
		count += int64(^seen[bit/64] >> (bit % 64) & 1)
		seen[bit/64] |= 1 << (bit % 64)
	}
	return count
}
