// Package oracle is for tests: the distance straight from its definition, sharing no code with
// the engines, and seeded strings to try it on.
package oracle

import (
	"math"
	"math/big"
)

// Counts returns how often each n-gram of code points occurs in s.
func Counts(s string, n int) map[string]int64 {
	var starts []int
	for start := range s {
		starts = append(starts, start)
	}
	starts = append(starts, len(s))
	counts := map[string]int64{}
	for i := 0; i+n < len(starts); i++ {
		counts[s[starts[i]:starts[i+n]]]++
	}
	return counts
}

// Products returns the squared norms and the dot product of two vectors.
func Products(u, v map[string]int64) (a1, a2, b int64) {
	for gram, c := range u {
		a1 += c * c
		b += c * v[gram]
	}
	for _, c := range v {
		a2 += c * c
	}
	return a1, a2, b
}

// Angle returns the angle between vectors with the given squared norms and dot product.
func Angle(a1, a2, b int64) float64 {
	if (a1 == 0) != (a2 == 0) {
		return math.Pi / 2
	}
	gap := new(big.Int).Mul(big.NewInt(a1), big.NewInt(a2))
	gap.Sub(gap, new(big.Int).Mul(big.NewInt(b), big.NewInt(b)))
	g, _ := gap.Float64()
	return math.Atan2(math.Sqrt(g), float64(b))
}

// sqrtAngle returns the angle between the square roots of two vectors.
func sqrtAngle(u, v map[string]int64) float64 {
	var a1, a2, b float64
	for gram, c := range u {
		a1 += float64(c)
		b += math.Sqrt(float64(c * v[gram]))
	}
	for _, c := range v {
		a2 += float64(c)
	}
	if a1 == 0 || a2 == 0 {
		return math.Pi / 2
	}
	return math.Acos(min(b/math.Sqrt(a1*a2), 1))
}

// Thetas returns θ_1, θ_2, … up to the longer length, of the counts or of their square roots.
func Thetas(s, t string, sqrt bool) []float64 {
	var thetas []float64
	for n := 1; ; n++ {
		u, v := Counts(s, n), Counts(t, n)
		switch {
		case len(u)+len(v) == 0:
			return thetas
		case sqrt:
			thetas = append(thetas, sqrtAngle(u, v))
		default:
			thetas = append(thetas, Angle(Products(u, v)))
		}
	}
}

// Sum returns Σ ρⁿ θ_n.
func Sum(thetas []float64, rho float64) float64 {
	sum := 0.0
	for i, theta := range thetas {
		sum += math.Pow(rho, float64(i+1)) * theta
	}
	return sum
}

// Close reports whether got is within 1e-12 of want, relatively.
func Close(got, want float64) bool { return math.Abs(got-want) <= 1e-12*want }
