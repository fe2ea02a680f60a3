package matrixio

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"strconv"
	"strings"
)

// exactDigits is how many decimal digits always make a whole number that a float64 holds exactly.
const exactDigits = 15

// What other programs' arithmetic may leave of an exact result, such as 1 − cos 0, in single and in
// double precision.
const (
	rounding     = 1e-6
	fineRounding = 1e-14
)

var wholePowers = [...]uint64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8}

var powers = [exactDigits + 1]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// plainDecimal reads digits, perhaps with a point, from the start of text, and returns how many
// bytes they take. It returns 0 bytes for whatever it cannot read exactly.
//
// Nearly every cell of a matrix is such a number. Its digits and a power of ten are both exact as
// floats, so one division gives the correctly rounded value (Clinger's fast path).
func plainDecimal(text []byte) (x float64, length int) {
	var mantissa uint64
	i := 0
	for ; i < len(text) && text[i]-'0' <= 9; i++ {
		mantissa = mantissa*10 + uint64(text[i]-'0')
	}
	digits, decimals := i, 0
	if i < len(text) && text[i] == '.' {
		i++
		start := i
		if len(text)-i >= 8 {
			value, count := leadingDigits(binary.LittleEndian.Uint64(text[i:]))
			mantissa = mantissa*wholePowers[count] + value
			i += count
		}
		for ; i < len(text) && text[i]-'0' <= 9; i++ {
			mantissa = mantissa*10 + uint64(text[i]-'0')
		}
		decimals = i - start
	}
	if uint(digits+decimals-1) >= exactDigits {
		return 0, 0
	}
	return float64(int64(mantissa)) / powers[decimals], i
}

// leadingDigits reads the digits at the start of eight bytes all at once.
func leadingDigits(word uint64) (value uint64, count int) {
	word ^= 0x3030303030303030
	// A byte over 9 has its top bit set, or gains it. A carry can only spoil the bytes after it.
	count = bits.TrailingZeros64((word+0x7676767676767676|word)&0x8080808080808080) / 8
	word <<= 64 - 8*uint(count)
	word = (word * (10<<8 + 1) >> 8) & 0x00ff00ff00ff00ff
	word = (word * (100<<16 + 1) >> 16) & 0x0000ffff0000ffff
	return word * (10000<<32 + 1) >> 32, count
}

// number reads a decimal number. Where commas do not separate cells, they may stand for the point.
func (d dialect) number(cell []byte) (float64, bool) {
	if x, length := plainDecimal(cell); length == len(cell) {
		return x, length > 0
	}
	if d.Separator == ';' {
		cell = bytes.Replace(cell, []byte(","), []byte("."), 1)
	}
	for _, c := range cell {
		if c-'0' > 9 && strings.IndexByte(".eE+-", c) < 0 {
			return 0, false // ParseFloat would take hexadecimals and words
		}
	}
	x, err := strconv.ParseFloat(string(cell), 64)
	return x, err == nil
}

func (d dialect) isNumber(cell string) bool {
	_, ok := d.number([]byte(cell))
	return ok
}

func (d dialect) isZero(cell string) bool {
	x, ok := d.number([]byte(cell))
	return ok && math.Abs(x) <= rounding
}

// distance reads a cell. Its errors complete a sentence that starts with the cell's name.
func (d dialect) distance(cell []byte) (float64, error) {
	x, ok := d.number(cell)
	switch {
	case len(cell) == 0:
		return 0, errors.New("is empty")
	case !ok && d.isNumber(strings.Replace(string(cell), ",", ".", 1)):
		return 0, fmt.Errorf("is %s, with a comma; write decimal points, or separate the cells with semicolons", quote(cell))
	case !ok:
		return 0, fmt.Errorf("is %s, not a finite number", quote(cell))
	case x == -1:
		return 0, errors.New("is negative (-1), which is how PHYLIP marks a pair too far apart to measure")
	case x < -rounding:
		return 0, fmt.Errorf("is negative (%v)", x)
	}
	return max(x, 0), nil
}

// differ reports whether two readings of one distance are further apart than rounding explains.
func differ(x, y float64) bool { return x != y && math.Abs(x-y) > rounding*max(x, y)+fineRounding }

// quote shows an id or a cell in a message.
func quote[Text string | []byte](text Text) string {
	const longest = 60
	if len(text) > longest {
		return strconv.Quote(strings.ToValidUTF8(string(text[:longest]), "")) + "…"
	}
	return strconv.Quote(string(text))
}
