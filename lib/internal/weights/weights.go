// Package weights says how much each n-gram length counts, and when the rest no longer can.
//
// Both engines sum a distance the same way, which is why they give the same bits:
//
//	sum, m := 0, 0
//	while level m+1 has a shared n-gram and sum < Limit(m+1):
//		m++; sum = fma(At(m), θ_m, sum)
//	distance = sum + Tail(m, the longer length)
//
// Past the last shared n-gram every angle is π/2, so the tail is exact; past the limit it is an
// overestimate too small to matter.
package weights

import "math"

// Tolerance is the share of a distance below which the remaining levels are not computed.
const Tolerance = 0x1p-44

// faint is a weight whose product with any angle above zero is still far from underflow.
const faint = 1e-250

// Scheme is a weight for each level n ≥ 1. It is read-only, so goroutines may share it.
type Scheme interface {
	// At returns the weight of level n.
	At(n int) float64
	// Counts reports whether the weight of level n is above zero, even if At underflows.
	Counts(n int) bool
	// Limit returns the running sum at which level n and all later ones are negligible.
	Limit(n int) float64
	// Tail returns π/2 times the weights of the levels after m, up to length.
	Tail(m, length int) float64
	// AddTails adds to each sum its Tail(levels[i], max(lengths[i], length)).
	// It reports whether any sum is then zero.
	AddTails(sums []float64, levels []int64, lengths []int32, length int) (zero bool)
	// Faint reports whether some weight that counts is so small that its term may underflow.
	Faint() bool
	// First returns the first level that may count.
	First() int
	// Last returns the last level that may count.
	Last() int
}

// Endless is the length of a motif that repeats for ever.
const Endless = math.MaxInt

// New returns the weights in list, or else ρⁿ, cut off after maxN unless that is 0.
func New(rho float64, list []float64, maxN int) Scheme {
	if maxN == 0 {
		maxN = Endless
	}
	if len(list) > 0 {
		return newListed(1, list[:min(len(list), maxN)])
	}
	return newGeometric(rho, maxN)
}

// Only returns the scheme that weighs level n by 1 and no other.
func Only(n int) Scheme { return newListed(n, []float64{1}) }
