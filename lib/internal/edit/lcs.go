package edit

import "math/bits"

// LCS returns the longer of the two lengths less that of the longest common subsequence.
func (p *Pattern) LCS(t []int32) int {
	return max(p.length, len(t)) - p.sweep(t, crossLCS)
}

// crossLCS is the algorithm of Allison and Dix, in Hyyrö's form (2004). It returns how much the
// strip's rows add to the common subsequence.
//
// A bit is clear at each row where the column grows, and one addition moves every such step up
// to the earliest match above it. The words are separate variables to keep them in registers.
func crossLCS(s strip, m matcher, text []int32, carries []uint8) int {
	f0, f1, f2, f3 := ^uint64(0), ^uint64(0), ^uint64(0), ^uint64(0)
	carries = carries[:len(text)]
	for j, symbol := range text {
		match := m.rows(symbol)
		m0, m1, m2, m3 := f0&match[0], f1&match[1], f2&match[2], f3&match[3]
		s0, carry := bits.Add64(f0, m0, uint64(carries[j]))
		s1, carry := bits.Add64(f1, m1, carry)
		s2, carry := bits.Add64(f2, m2, carry)
		s3, carry := bits.Add64(f3, m3, carry)
		carries[j] = uint8(carry)
		f0, f1, f2, f3 = s0|(f0^m0), s1|(f1^m1), s2|(f2^m2), s3|(f3^m3)
	}
	return s.rows - s.count(&vector{f0, f1, f2, f3})
}
