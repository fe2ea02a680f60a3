package portable

import "math"

// Exp returns e to the power x, to a relative 1e-14. What would be under 1e-304 is 0.
func Exp(x float64) float64 {
	const limit = 700
	switch {
	case x < -limit:
		return 0
	case !(x <= limit):
		return x * math.Inf(1)
	}
	// x = k·ln 2 + r, with |r| < 0.35, for which twelve terms of the series are enough.
	k := math.Floor(float64(x*math.Log2E) + 0.5)
	r := (x - float64(k*ln2High)) - float64(k*ln2Low)
	sum := 1. / 39916800
	for _, c := range [...]float64{1. / 3628800, 1. / 362880, 1. / 40320, 1. / 5040, 1. / 720, 1. / 120, 1. / 24, 1. / 6, 1. / 2, 1, 1} {
		sum = float64(sum*r) + c
	}
	return float64(sum * math.Float64frombits(uint64(int64(k)+1023)<<52))
}

// Logistic returns the chance that has the log odds x.
func Logistic(x float64) float64 { return 1 / (1 + Exp(-x)) }

// LogAdd returns ln(eᵃ + eᵇ).
func LogAdd(a, b float64) float64 {
	const negligible = -30
	a, b = max(a, b), min(a, b)
	if !(b-a > negligible) {
		return a
	}
	return a + Log(1+Exp(b-a))
}

// LogBeta returns the logarithm of the beta function, for a and b above 0.
func LogBeta(a, b float64) float64 { return logGamma(a) + logGamma(b) - logGamma(a+b) }

// logGamma is Stirling's series, which is good to 1e-9 once x has been raised to 8.
func logGamma(x float64) float64 {
	const halfLog2Pi = 0.9189385332046728
	product := 1.0
	for ; x < 8; x++ {
		product *= x
	}
	z := 1 / (x * x)
	series := (1./12 - float64(z*(1./360-z/1260))) / x
	return float64((x-0.5)*Log(x)) - x + halfLog2Pi + series - Log(product)
}
