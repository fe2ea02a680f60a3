package panel

import (
	"encoding/binary"
	"math/bits"

	"wad/internal/scratch"
)

// packing lays symbol codes end to end, width bits each, the first in the lowest bits.
type packing struct {
	width      uint
	perWord    int    // whole symbols in 64 bits
	reciprocal uint64 // 2^64/width, rounded up, to divide by multiplying
}

func newPacking(width int) packing {
	return packing{uint(width), 64 / width, ^uint64(0)/uint64(width) + 1}
}

// blank returns zeroed room for n symbols, and for reading a word at any of them or just after.
func (p *packing) blank(buf []byte, n int) []byte {
	return scratch.Zeroed(buf, n*int(p.width)/8+16)
}

// put writes codes into blank text from position at on.
func (p *packing) put(text []byte, at int, codes []int32) {
	width := p.width
	i, used := uint(at)*width/8, uint(at)*width%8
	word := uint64(text[i])
	for _, code := range codes {
		word |= uint64(code) << (used % 64)
		if used += width; used >= 32 {
			binary.LittleEndian.PutUint32(text[i:], uint32(word))
			i, used, word = i+4, used-32, word>>32
		}
	}
	binary.LittleEndian.PutUint32(text[i:], uint32(word))
}

// word returns the 64 bits that start at position at.
func (p *packing) word(text []byte, at int) uint64 {
	bit := uint(at) * p.width
	nine := text[bit/8:][:9]
	return binary.LittleEndian.Uint64(nine)>>(bit%8) | uint64(nine[8])<<56<<(8-bit%8)
}

func (p *packing) symbol(text []byte, at int) int32 {
	bit := uint(at) * p.width
	return int32(binary.LittleEndian.Uint32(text[bit/8:]) >> (bit % 8) & (1<<(p.width%32) - 1))
}

// whole returns how many whole symbols so many bits hold.
func (p *packing) whole(n int) int {
	symbols, _ := bits.Mul64(uint64(n), p.reciprocal)
	return int(symbols)
}

// longestShort returns the most symbols that can agree in two words that differ.
func (p *packing) longestShort() int { return p.whole(63) }

// common returns how many symbols agree from a[i] and b[j] on. They must differ before either ends.
func (p *packing) common(a []byte, i int, b []byte, j int) int {
	bitA, bitB := uint(i)*p.width, uint(j)*p.width
	a, b = a[bitA/8:], b[bitB/8:]
	// After the shift, at least seven of the eight bytes read are left.
	for n := 0; ; n += 7 {
		differ := binary.LittleEndian.Uint64(a[n:n+8])>>(bitA%8) ^ binary.LittleEndian.Uint64(b[n:n+8])>>(bitB%8)
		if differ<<8 != 0 {
			return p.whole(8*n + bits.TrailingZeros64(differ))
		}
	}
}
