// Package angle turns two squared norms and a dot product into the angle between the vectors.
//
// acos(x) loses half its digits near x = 1, where the near pairs are. Instead, with
// r = 1/√(A·A′) and x = B·r,
//
//	θ = √(A·A′ − B²) · r · Q(x),   Q(x) = acos(x)/√(1 − x²).
//
// The difference is taken without cancellation, and Q is smooth on [0, 1], so one polynomial
// gives θ to a relative 2e-14 with no branch. The SIMD kernels do these very operations in this
// order; every product is fused or rounded explicitly, so all machines give the same bits.
package angle

import (
	"math"
	"math/bits"
)

// Series holds the coefficients of the Chebyshev interpolant of Q on [0, 1], in powers of x − ½.
var Series = [18]float64{
	1.209199576156153, -0.5272002825625748, 0.2789327682032294,
	-0.15869717537661887, 0.09378606412613676, -0.05673371109697136,
	0.03486551376270186, -0.021671659344334723, 0.013587304677618133,
	-0.008575844304705892, 0.005436877449494661, -0.0034653652992870216,
	0.002252057861797574, -0.001445565966135874, 0.0007914712118591095,
	-0.0005098603665738507, 0.0006254847267471476, -0.00040559867476415066,
}

// Norm is a squared norm with its reciprocal root, which is 0 for the zero vector.
type Norm struct{ Squared, Inverse float64 }

// NormOf returns the Norm whose square is a.
func NormOf(a float64) Norm {
	if a == 0 {
		return Norm{}
	}
	return Norm{a, 1 / math.Sqrt(a)}
}

// Of returns the angle for the squared norms a1, a2 and the dot product b > 0.
func Of(a1, a2, b uint64) float64 {
	s, t := NormOf(float64(a1)), NormOf(float64(a2))
	if a1|a2 < 1<<53 {
		return Exact(s, t, float64(b))
	}
	normsHi, normsLo := bits.Mul64(a1, a2)
	dotHi, dotLo := bits.Mul64(b, b)
	lo, borrow := bits.Sub64(normsLo, dotLo, 0)
	hi, _ := bits.Sub64(normsHi, dotHi, borrow)
	return fromGap(math.FMA(float64(hi), 0x1p64, float64(lo)), s, t, float64(b))
}

// Exact returns the angle when the squared norms and the dot product b are exact.
func Exact(s, t Norm, b float64) float64 {
	return fromGap(gap(s, t, b), s, t, b)
}

// Blur is the square of the widest angle that Rounded takes for 0.
const Blur = 0x1p-48

// Rounded returns the angle when b is a sum of Roots. Its rounding alone can open an angle of
// 6e-8 between parallel vectors, so anything smaller is 0.
func Rounded(s, t Norm, b float64) float64 {
	g := gap(s, t, b)
	if g <= b*b*Blur {
		return 0
	}
	return fromGap(g, s, t, b)
}

// gap is A·A′ − B² to within two units in the last place, by Kahan's determinant.
func gap(s, t Norm, b float64) float64 {
	square := float64(b * b)
	return math.FMA(s.Squared, t.Squared, -square) - math.FMA(b, b, -square)
}

func fromGap(gap float64, s, t Norm, b float64) float64 {
	r := float64(s.Inverse * t.Inverse)
	x := math.FMA(b, r, -0.5)
	xx := float64(x * x)
	even, odd := Series[len(Series)-2], Series[len(Series)-1]
	for i := len(Series) - 4; i >= 0; i -= 2 {
		even = math.FMA(even, xx, Series[i])
		odd = math.FMA(odd, xx, Series[i+1])
	}
	return float64(float64(math.Sqrt(gap)*r) * math.FMA(odd, x, even))
}
