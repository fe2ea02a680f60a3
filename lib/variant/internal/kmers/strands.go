package kmers

// mostLearntWords bounds the memory of Strands. It is some hundreds of long reads.
const mostLearntWords = 1 << 17

// Strands puts sequences of one locus on one strand: that of the first.
type Strands map[uint32]int32

// Reverse reports whether bases lie on the other strand than the sequences before them, and learns
// their words.
func (s Strands) Reverse(bases []byte) bool {
	sign := func(reverse bool) int32 { return 1 - 2*int32(strandBit(reverse)) }
	var lead int64
	for w := range Words(bases) {
		lead += int64(s[w.Hash] * sign(w.Reverse))
	}
	if len(s) < mostLearntWords {
		for w := range Words(bases) {
			s[w.Hash] += sign(w.Reverse != (lead < 0))
		}
	}
	return lead < 0
}
