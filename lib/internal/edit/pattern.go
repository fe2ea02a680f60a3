// Package edit computes edit distances, 64 cells of the dynamic-programming table at a time.
//
// The table has a row for each symbol of the pattern and a column for each symbol of the text.
// Adjacent cells differ by at most one, so a column is held as bit vectors of its differences,
// and a few word operations turn it into the next column.
//
// The rows are cut into strips of 256. One strip crosses the whole text before the next starts,
// and leaves it a byte of carries for each column. A strip has match masks only for the symbols
// in it, so memory is linear whatever the alphabet. For lengths m and n each distance takes
// O(⌈m/64⌉·n) time and O(m+n) space.
package edit

import (
	"math/bits"
	"slices"
)

const (
	stripWords = 4
	stripRows  = 64 * stripWords
)

// A vector has a bit for each row of a strip.
type vector = [stripWords]uint64

// A strip is a run of the pattern's rows.
type strip struct {
	rows       int
	start, end int // its part of Pattern.masks and Pattern.symbols
}

func (s strip) words() int { return (s.rows + 63) / 64 }

// count returns how many of the strip's rows are set in v.
func (s strip) count(v *vector) int {
	n := 0
	for w := range s.words() {
		n += bits.OnesCount64(v[w] << max(0, 64*(w+1)-s.rows))
	}
	return n
}

// A Pattern is a string prepared for comparison with many others. Symbols are codes from 0 to
// 0x10FFFF. The zero value is the empty string. A Pattern must not be shared between goroutines.
type Pattern struct {
	length  int
	strips  []strip
	masks   []vector // for each strip, an empty mask and then the rows that hold each of its symbols
	symbols []int32  // the symbol of each mask
	slots   []uint16 // by symbol, the place of its mask in the open strip; 0 if it has none, as the last never has
	carries []uint8  // by column, what the strip above hands down
	lanes   laneSweep
}

// Set makes s the pattern. It keeps no reference to s.
func (p *Pattern) Set(s []int32) {
	p.length = len(s)
	p.strips, p.masks, p.symbols = p.strips[:0], p.masks[:0], p.symbols[:0]
	for part := range slices.Chunk(s, stripRows) {
		if missing := int(slices.Max(part)) + 2 - len(p.slots); missing > 0 {
			p.slots = append(p.slots, make([]uint16, missing)...)
		}
		start := len(p.masks)
		p.addMask(0)
		for row, symbol := range part {
			if p.slots[symbol] == 0 {
				p.slots[symbol] = uint16(len(p.masks) - start)
				p.addMask(symbol)
			}
			p.masks[start+int(p.slots[symbol])][row/64] |= 1 << (row % 64)
		}
		added := strip{rows: len(part), start: start, end: len(p.masks)}
		p.strips = append(p.strips, added)
		p.close(added)
	}
}

func (p *Pattern) addMask(symbol int32) {
	p.masks = append(p.masks, vector{})
	p.symbols = append(p.symbols, symbol)
}

// A matcher finds the rows of the open strip that hold a symbol.
type matcher struct {
	slots []uint16
	masks []vector
}

func (m *matcher) rows(symbol int32) *vector {
	if uint(symbol) < uint(len(m.slots)) {
		return &m.masks[m.slots[symbol]]
	}
	return &m.masks[0]
}

func (p *Pattern) open(s strip) matcher {
	for i := s.start + 1; i < s.end; i++ {
		p.slots[p.symbols[i]] = uint16(i - s.start)
	}
	return matcher{p.slots, p.masks[s.start:s.end]}
}

func (p *Pattern) close(s strip) {
	for _, symbol := range p.symbols[s.start+1 : s.end] {
		p.slots[symbol] = 0
	}
}

// A crossing takes a strip across the text, reading and replacing each column's carries, and
// returns the strip's share of the result. Carries of zero stand for the table's top edge.
type crossing func(s strip, m matcher, text []int32, carries []uint8) int

// sweep adds up the crossings of all strips, from the top down.
func (p *Pattern) sweep(text []int32, cross crossing) int {
	p.carries = slices.Grow(p.carries[:0], len(text))[:len(text)]
	clear(p.carries)
	total := 0
	for _, s := range p.strips {
		total += cross(s, p.open(s), text, p.carries)
		p.close(s)
	}
	return total
}
