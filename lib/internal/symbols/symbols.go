// Package symbols reads byte strings as sequences of symbols: bytes, or Unicode code points.
package symbols

import (
	"unicode/utf8"

	"wad/internal/scratch"
)

// Len returns the number of symbols in s.
func Len(s []byte, unicode bool) int {
	if unicode {
		return utf8.RuneCount(s)
	}
	return len(s)
}

// next returns the first symbol of s, which is not empty, and its size in bytes.
func next(s []byte, unicode bool) (symbol int32, size int) {
	if !unicode || s[0] < utf8.RuneSelf {
		return int32(s[0]), 1
	}
	return utf8.DecodeRune(s)
}

// Decode returns the symbols of s, in the memory of buf if they fit.
func Decode(buf []int32, s []byte, unicode bool) []int32 {
	buf = scratch.Sized(buf, Len(s, unicode))
	if len(buf) == len(s) {
		for i, c := range s {
			buf[i] = int32(c)
		}
		return buf
	}
	for i := range buf {
		symbol, size := next(s, unicode)
		buf[i], s = symbol, s[size:]
	}
	return buf
}
