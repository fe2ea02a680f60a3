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
	longest    = 24 // bytes in the longest number, and no less than fastRoom

	zeros = 0x3030303030303030 // "00000000"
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
	var words [1]word
	d.round(words[:], []float64{x})
	if words[0].digits == 0 {
		return d.appendSlow(dst, x)
	}
	dst = slices.Grow(dst, fastRoom)
	return dst[:len(dst)+words[0].put((*[fastRoom]byte)(dst[len(dst):cap(dst)]))]
}

// AppendCells prints each of xs after a separator.
func (d Digits) AppendCells(dst []byte, separator byte, xs []float64) []byte {
	// Where a number goes depends on the length of the one before it. Rounding a block of them
	// first keeps that long arithmetic out of the chain, so the processor overlaps it.
	var words [64]word
	for block := range slices.Chunk(xs, len(words)) {
		d.round(words[:], block)
		dst = slices.Grow(dst, len(block)*(1+longest))
		for i, w := range words[:len(block)] {
			if w.digits == 0 {
				dst = d.appendSlow(append(dst, separator), block[i])
				continue
			}
			out := dst[len(dst) : len(dst)+1+fastRoom]
			out[0] = separator
			dst = dst[:len(dst)+1+w.put((*[fastRoom]byte)(out[1:]))]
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

// word is a rounded number, ready to print.
type word struct {
	digits uint64 // eight characters, the first in the low byte; 0 if the number is for strconv
	// layout has a byte each for where the digits start, where the point goes, where the digits
	// after it go, the bits of the digits before it, and the length.
	layout uint64
}

// round fills words from xs. It has no branch that depends on the size of a number, since
// distances on both sides of 1 would defeat the predictor; and it is three short loops, since the
// processor overlaps more turns of a short one.
func (d Digits) round(words []word, xs []float64) {
	if d > wordDigits {
		return
	}
	words = words[:len(xs)]
	for i, x := range xs {
		size := math.Float64bits(x)
		decade := (int(size>>52) - 1023) * 1233 >> 12 // 1233/4096 is log10(2)
		decade += 1 - int((size-math.Float64bits(pow10(decade+1)))>>63)
		words[i].layout = uint64(decade - minDecade)
	}

	const shift = 1 << 52 // adding it rounds to a whole number, and leaves that in the low bits
	top, padding := pow10(int(d)), uint32(pow10(wordDigits-int(d)))
	for i, x := range xs {
		w := &words[i]
		scaled := float64(x * pow10(int(d)-1-minDecade-int(w.layout)))
		rounded := scaled + shift
		w.digits = uint64(uint32(math.Float64bits(rounded)) * padding)
		if miss := scaled - (rounded - shift); !(x >= 1e-4 && x < top && miss*miss < 0.25) {
			w.digits = 0
		}
	}

	for i, w := range words {
		if w.digits-1 >= 1e8-1 { // refused above, or rounded up into the next decade
			words[i].digits = 0
			continue
		}
		high := uint32(w.digits) / 1e4
		digits := uint64(fours[high]) | uint64(fours[uint32(w.digits)-high*1e4])<<32
		last := (bits.Len64(digits|1) - 1) >> 3
		words[i] = word{digits | zeros, layouts[w.layout&15][last&7]}
	}
}

// put prints the number and returns its length.
func (w word) put(out *[fastRoom]byte) int {
	binary.LittleEndian.PutUint64(out[:], zeros)
	binary.LittleEndian.PutUint64(out[w.layout&15:], w.digits)
	out[w.layout>>8&15] = '.'
	binary.LittleEndian.PutUint64(out[w.layout>>16&15:], w.digits>>(w.layout>>24&63))
	return int(w.layout >> 32)
}

// layouts is indexed by decade-minDecade, then by the place of the last digit that is not 0.
var layouts = func() (table [16][wordDigits]uint64) {
	for decade := minDecade; decade < wordDigits; decade++ {
		start, point, fraction, whole := 0, decade+1, decade+2, decade+1
		if decade < 0 {
			start, point, fraction, whole = 1-decade, 1, 1-decade, 0
		}
		for last := range wordDigits {
			length := whole
			if last >= whole {
				length = fraction + last + 1 - whole
			}
			table[decade-minDecade][last] = uint64(start | point<<8 | fraction<<16 | 8*whole<<24 | length<<32)
		}
	}
	return table
}()

// fours[n] is the four decimal digits of n, one a byte, the first in the lowest.
var fours = func() (table [1e4]uint32) {
	for n := 1; n < len(table); n++ {
		table[n] = table[n/10]>>8 | uint32(n%10)<<24
	}
	return table
}()
