package symbols

import (
	"encoding/binary"

	"wad/internal/iupac"
	"wad/internal/scratch"
)

// AsDNA returns s with U read as T, in the memory of buf if it fits.
func AsDNA(buf, s []byte) []byte {
	buf = scratch.Sized(buf, len(s))
	for i, c := range s {
		if c == 'U' || c == 'u' {
			c-- // T precedes U
		}
		buf[i] = c
	}
	return buf
}

// ReverseComplement returns the other strand of the DNA s, in the memory of buf if it fits.
func ReverseComplement(buf, s []byte, unicode bool) []byte {
	buf = scratch.Sized(buf, len(s))
	if Plain(s) {
		// Eight at a time: C and G, which have the second bit, differ by 0x04, and A and T by 0x15.
		const ones = 0x0101010101010101
		for ; len(s) >= 8; s = s[8:] {
			word := binary.BigEndian.Uint64(s)
			binary.LittleEndian.PutUint64(buf[len(s)-8:], word^0x15*ones^(word>>1&ones)*0x11)
		}
	}
	if !unicode {
		for i, c := range s {
			buf[len(s)-1-i] = iupac.Complement(c)
		}
		return buf
	}
	for len(s) > 0 {
		_, size := next(s, unicode)
		if size == 1 {
			buf[len(s)-1] = iupac.Complement(s[0])
		} else {
			copy(buf[len(s)-size:], s[:size])
		}
		s = s[size:]
	}
	return buf
}
