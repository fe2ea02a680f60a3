package panel

import (
	"math/bits"

	"wad/lib/internal/scratch"
)

// packing lays symbol codes end to end in 64-bit words, the first in the lowest bits.
type packing struct {
	width   uint // bits a symbol
	perWord int
	whole   [64]uint8 // how many whole symbols lie below each bit
}

func newPacking(width int) packing {
	p := packing{width: uint(width), perWord: 64 / width}
	for bit := range p.whole {
		p.whole[bit] = uint8(bit / width)
	}
	return p
}

// blank returns zeroed room for n symbols, and for reading a word at any of them or just after.
func (p *packing) blank(buf []uint64, n int) []uint64 {
	return scratch.Zeroed(buf, n*int(p.width)/64+2)
}

// put writes codes into blank text from position at on.
func (p *packing) put(text []uint64, at int, codes []int32) {
	bit := uint(at) * p.width
	i, used, word := bit/64, bit%64, text[bit/64]
	for _, code := range codes {
		word |= uint64(code) << (used % 64)
		if used += p.width; used >= 64 {
			text[i] = word
			i, used = i+1, used-64
			word = uint64(code) >> ((p.width - used) % 64)
		}
	}
	text[i] = word
}

// word returns the 64 bits that start at position at.
func (p *packing) word(text []uint64, at int) uint64 {
	bit := uint(at) * p.width
	return text[bit/64]>>(bit%64) | text[bit/64+1]<<1<<(^bit%64)
}

func (p *packing) symbol(text []uint64, at int) int32 {
	return int32(p.word(text, at) & (1<<p.width - 1))
}

// common returns how many symbols agree from a[i] and b[j] on. They must differ before either ends.
func (p *packing) common(a []uint64, i int, b []uint64, j int) int {
	for n := 0; ; n += p.perWord {
		if differ := p.word(a, i+n) ^ p.word(b, j+n); differ != 0 {
			return n + int(p.whole[bits.TrailingZeros64(differ)%64])
		}
	}
}
