// Package number prints distances.
//
// A matrix is tens of millions of numbers, and strconv takes longer to print one than the engine
// takes to compute it. So the usual case, up to eight digits with no exponent, has its own path:
// one multiplication by an exact power of ten, then all eight digits at once in a 64-bit word.
// Rounding is monotonic, so the product can only mislead by landing exactly on a half; that case
// goes to strconv with the rest, and the result is always the correctly rounded one.
package number

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
	"strconv"
)

// Digits is a count of significant digits, from 1 to Exact.
type Digits int

const (
	// Default is the precision of the tools without --digits.
	Default Digits = 8
	// Exact is the precision at which every float64 reads back as itself.
	Exact Digits = 17
)

const (
	wordDigits = 8  // digits that fit a 64-bit word
	minDecade  = -4 // below 1e-4 a number gets an exponent
	maxWhole   = 15 // as it does from 1e15, unless all its digits were asked for
	fastRoom   = 24 // bytes that the fast path may touch
)

// powers[i] is 10^(i+minDecade).
var powers = [32]float64{
	1e-4, 1e-3, 1e-2, 1e-1, 1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13,
	1e14, 1e15, 1e16, 1e17,
}

func pow10(n int) float64 { return powers[(n-minDecade)&31] }

// Format returns x as Append prints it.
func (d Digits) Format(x float64) string { return string(d.Append(nil, x)) }

// Append prints x as C's %g does, except that no digit before the point is rounded away below
// 1e15: an edit distance stays the whole number that it is.
func (d Digits) Append(dst []byte, x float64) []byte {
	dst = slices.Grow(dst, fastRoom)
	if n := d.putFast((*[fastRoom]byte)(dst[len(dst):cap(dst)]), x); n > 0 {
		return dst[:len(dst)+n]
	}
	return d.appendSlow(dst, x)
}

// AppendCells prints each of xs after a separator.
func (d Digits) AppendCells(dst []byte, separator byte, xs []float64) []byte {
	for _, x := range xs {
		dst = append(slices.Grow(dst, 1+fastRoom), separator)
		if n := d.putFast((*[fastRoom]byte)(dst[len(dst):cap(dst)]), x); n > 0 {
			dst = dst[:len(dst)+n]
		} else {
			dst = d.appendSlow(dst, x)
		}
	}
	return dst
}

// Limit returns the largest float64 that prints as a number no greater than bound, for bound ≥ 0.
func (d Digits) Limit(bound float64) float64 {
	// Non-negative floats are ordered as their bits are, and printing keeps the order.
	within, beyond := uint64(0), math.Float64bits(math.Inf(1))
	for beyond-within > 1 {
		middle := within + (beyond-within)/2
		printed, err := strconv.ParseFloat(d.Format(math.Float64frombits(middle)), 64)
		if err == nil && printed <= bound {
			within = middle
		} else {
			beyond = middle
		}
	}
	return math.Float64frombits(within)
}

func (d Digits) appendSlow(dst []byte, x float64) []byte {
	if x == 0 {
		return append(dst, '0')
	}
	if size := math.Abs(x); size >= pow10(int(d)-1) && size < pow10(maxWhole) {
		return strconv.AppendFloat(dst, x, 'f', 0, 64)
	}
	return strconv.AppendFloat(dst, x, 'g', int(d), 64)
}

// putFast prints x and returns its length, or 0 if x is not a case for it. It has no branch that
// depends on the size of x, since distances on both sides of 1 would defeat the predictor.
func (d Digits) putFast(out *[fastRoom]byte, x float64) int {
	if d > wordDigits || !(x >= pow10(minDecade) && x < pow10(int(d))) {
		return 0
	}
	decade := (int(math.Float64bits(x)>>52) - 1023) * 1233 >> 12 // 1233/4096 is log10(2)
	if math.Float64bits(x) >= math.Float64bits(pow10(decade+1)) {
		decade++
	}

	const shift = 1 << 52 // adding it rounds to a whole number, left in the low bits
	scaled := float64(x * pow10(int(d)-1-decade))
	rounded := (scaled + shift) - shift
	if miss := scaled - rounded; miss*miss == 0.25 || rounded == pow10(int(d)) {
		return 0
	}
	digits := spread(uint64(uint32(math.Float64bits(float64(rounded*pow10(wordDigits-int(d))) + shift))))
	significant := wordDigits - bits.LeadingZeros64(digits)>>3
	digits |= 0x3030303030303030

	layout := &layouts[(decade-minDecade)&15]
	binary.LittleEndian.PutUint64(out[:], 0x3030303030303030)
	binary.LittleEndian.PutUint64(out[layout.first&15:], digits)
	out[layout.point&15] = '.'
	binary.LittleEndian.PutUint64(out[layout.fraction&15:], digits>>(8*layout.whole&63))
	length := int(layout.fraction) + significant - int(layout.whole)
	if significant <= int(layout.whole) {
		length = int(layout.whole)
	}
	return length
}

// layouts[decade-minDecade] says where a number's first significant digit, its point and its
// significant digits after the point go, and how many stand before the point.
var layouts = [16]struct{ first, point, fraction, whole uint8 }{
	{5, 1, 5, 0}, {4, 1, 4, 0}, {3, 1, 3, 0}, {2, 1, 2, 0},
	{0, 1, 2, 1}, {0, 2, 3, 2}, {0, 3, 4, 3}, {0, 4, 5, 4},
	{0, 5, 6, 5}, {0, 6, 7, 6}, {0, 7, 8, 7}, {0, 8, 9, 8},
}

// spread returns the eight decimal digits of n, one a byte, the first in the lowest. It halves
// every lane three times, dividing by multiplication.
func spread(n uint64) uint64 {
	high := n * 109951163 >> 40
	fours := high | (n-high*10000)<<32
	high = fours * 10486 >> 20 & 0x0000007f0000007f
	twos := high | (fours-high*100)<<16
	high = twos * 103 >> 10 & 0x000f000f000f000f
	return high | (twos-high*10)<<8
}
