package twobit

import (
	"encoding/binary"
	"math/bits"
)

// Longest is the most bases of a Window: as many as a word holds beside their number.
const Longest = 29

// Window is the bases from a position on, up to Longest or to the first letter that is no base.
// The first is in the lowest bits, and twice their number in the highest six. What lies between
// is unspecified. The zero Window is empty.
type Window uint64

// Marked is the highest six bits of an empty Window that stands for something else. The other
// bits are its user's.
const Marked Window = 1 << lengthShift

const (
	lengthShift = 2 * Longest
	basesMask   = 1<<lengthShift - 1
	fullLength  = 2 * Longest << lengthShift
)

// Len returns the number of bases in w.
func (w Window) Len() int { return int(w >> (lengthShift + 1)) }

// IfMarked returns a word of ones if w is Marked, and else 0.
func (w Window) IfMarked() Window { return -(w >> lengthShift & 1) }

// ended returns a bit in the place after the last base of w.
func (w Window) ended() uint64 { return 1 << (w >> lengthShift) }

// Common returns the number of bases with which both windows start.
func Common(a, b Window) int {
	return bits.TrailingZeros64(uint64(a^b)|a.ended()|b.ended()|1<<63) >> 1
}

// Windows writes the window at each position. There must be room for Slack more.
func (s *Seq) Windows(windows []Window) {
	fillWindows(windows[:(len(s.letters)+3)&^3], s.packed)
	for from, to := range s.Runs() {
		// The letter after the run has an empty window.
		short := windows[max(from, to-Longest+1) : to+1]
		for i, w := range short {
			short[i] = w&basesMask | Window(len(short)-1-i)<<(lengthShift+1)
		}
	}
}

// fillWindowsGo writes windows, four at a time, as if all were whole.
func fillWindowsGo(windows []Window, packed []byte) {
	for i := range len(windows) / 4 {
		word, four := Window(binary.LittleEndian.Uint64(packed[i:])), (*[4]Window)(windows[4*i:])
		four[0], four[1] = word&basesMask|fullLength, word>>2&basesMask|fullLength
		four[2], four[3] = word>>4&basesMask|fullLength, word>>6|fullLength
	}
}
