// Package portable has mathematical functions that give the same bits on every architecture.
//
// Those of package math do not: some are assembly, and the compiler may fuse a product with a
// sum. Here every product is rounded by a conversion, which forbids that.
package portable

import "math"

// ln 2 in two parts. The first is short, so that its product with an exponent is exact.
const (
	ln2High = 0x1.62e42fep-1
	ln2Low  = math.Ln2 - ln2High
)

// Log returns the natural logarithm of x to within one unit in the last place.
// Its special cases are those of [math.Log].
func Log(x float64) float64 {
	if !(x > 0) || math.IsInf(x, 1) {
		return math.Log(x)
	}
	mantissa, exponent := math.Frexp(x)
	if mantissa < math.Sqrt2/2 {
		mantissa, exponent = 2*mantissa, exponent-1
	}

	// With s = f/(2+f), ln(1+f) = 2s + s·tail, where tail = 2s²/3 + 2s⁴/5 + … and |s| < 0.172.
	f := float64(mantissa) - 1
	s := f / (2 + f)
	z := s * s
	tail := 0.0
	for _, c := range [...]float64{2. / 23, 2. / 21, 2. / 19, 2. / 17, 2. / 15, 2. / 13, 2. / 11, 2. / 9, 2. / 7, 2. / 5, 2. / 3} {
		tail = float64((tail + c) * z)
	}

	// 2s = f - h + s·h for h = f²/2, which leaves the largest term, f, free of rounding.
	h := float64(f * f / 2)
	e := float64(exponent)
	small := float64(s*(h+tail)) + float64(e*ln2Low)
	return float64(e*ln2High) + (f - (h - small))
}
