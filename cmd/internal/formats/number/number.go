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
	longest    = 24 // bytes in the longest number, and the most that the fast path touches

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
	var numbers [1]decimal
	var text [1 + longest]byte
	d.round(numbers[:], []float64{x})
	length := d.put(text[:], 0, numbers[:], []float64{x})
	return append(dst, text[1:length]...)
}

// AppendCells prints each of xs after a separator.
func (d Digits) AppendCells(dst []byte, separator byte, xs []float64) []byte {
	// Where a number goes depends on the length of the one before it. Rounding a block of them
	// first keeps that long arithmetic out of the chain, so the processor overlaps it.
	var numbers [64]decimal
	for block := range slices.Chunk(xs, len(numbers)) {
		d.round(numbers[:len(block)], block)
		dst = slices.Grow(dst, len(block)*(1+longest))
		dst = dst[:len(dst)+d.put(dst[len(dst):cap(dst)], separator, numbers[:len(block)], block)]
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

// decimal is a rounded number.
type decimal struct {
	digits uint32 // eight of them, padded with zeros; any other value marks a case for strconv
	decade uint32 // of the first digit, counted from minDecade
}

// round has no branch that depends on the size of a number, since distances on both sides of 1
// would defeat the predictor; and it is two short loops, since the processor overlaps more turns
// of a short one.
func (d Digits) round(numbers []decimal, xs []float64) {
	if d > wordDigits {
		return
	}
	numbers = numbers[:len(xs)]
	for i, x := range xs {
		size := math.Float64bits(x)
		decade := (int(size>>52) - 1023) * 1233 >> 12 // 1233/4096 is log10(2)
		decade += 1 - int((size-math.Float64bits(pow10(decade+1)))>>63)
		numbers[i].decade = uint32(decade - minDecade)
	}

	const shift = 1 << 52 // adding it rounds to a whole number, and leaves that in the low bits
	decades, padding := uint32(d-minDecade), uint32(pow10(wordDigits-int(d)))
	for i, x := range xs {
		n := &numbers[i]
		scaled := float64(x * pow10(int(decades-1-n.decade)))
		rounded := scaled + shift
		n.digits = uint32(math.Float64bits(rounded)) * padding
		if miss := scaled - (rounded - shift); n.decade >= decades || !(miss*miss < 0.25) {
			n.digits = 0
		}
	}
}

// put prints each number after a separator, and returns the bytes used. Out must have room for
// the longest numbers.
func (d Digits) put(out []byte, separator byte, numbers []decimal, xs []float64) int {
	used := 0
	for i, n := range numbers {
		out[used] = separator
		text := (*[longest]byte)(out[used+1:])
		if n.digits-1 >= 1e8-1 { // refused, or rounded up into the next decade
			used += 1 + len(d.appendSlow(text[:0], xs[i]))
			continue
		}
		high := n.digits / 1e4
		word := uint64(fours[high]) | uint64(fours[n.digits-high*1e4])<<32
		l := &layouts[n.decade&15]
		used += int(l.length[(bits.Len64(word|1)-1)>>3&7]) + 1
		word |= zeros
		binary.LittleEndian.PutUint64(text[:], zeros)
		binary.LittleEndian.PutUint64(text[l.start&15:], word)
		text[l.point&15] = '.'
		binary.LittleEndian.PutUint64(text[l.fraction&15:], word>>(l.wholeBits&63))
	}
	return used
}

// layout is where the parts of a number go.
type layout struct {
	start, point, fraction uint8             // of the digits, the point, and the digits after it
	wholeBits              uint8             // of the word, taken by digits before the point
	length                 [wordDigits]uint8 // by the place of the last digit that is not 0
}

// layouts is indexed by decade-minDecade.
var layouts = func() (table [16]layout) {
	for decade := minDecade; decade < wordDigits; decade++ {
		start, point, fraction, whole := 0, decade+1, decade+2, decade+1
		if decade < 0 {
			start, point, fraction, whole = 1-decade, 1, 1-decade, 0
		}
		l := layout{start: uint8(start), point: uint8(point), fraction: uint8(fraction), wholeBits: uint8(8 * whole)}
		for last := range wordDigits {
			l.length[last] = uint8(whole)
			if last >= whole {
				l.length[last] = uint8(fraction + last + 1 - whole)
			}
		}
		table[decade-minDecade] = l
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
