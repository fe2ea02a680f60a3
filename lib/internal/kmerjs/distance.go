package kmerjs

import (
	"math"
	"math/bits"

	"wad/lib/internal/portable"
)

// Most shared k-mers have counts below this in both strings. They are tallied, so that each
// pair of counts costs its logarithms once.
const smallCount = 8

// Distance returns the square root of the base-2 Jensen–Shannon divergence: 0 if neither profile
// has a k-mer, and 1 if just one has none. Its bits depend only on the two strings, not on
// their order or on what else the table holds.
//
// The divergence is summed as one non-negative term for each k-mer, so nothing cancels near 0.
func Distance(a, b Profile) float64 {
	if a.total == 0 || b.total == 0 {
		if a.total == b.total {
			return 0
		}
		return 1
	}
	// Over this common denominator, half of each probability is a whole number.
	denominator := float64(2 * a.total * b.total)
	term := func(countA, countB uint64) float64 {
		return divergence(countA*b.total, countB*a.total) / denominator
	}

	var sum fixedSum
	var tally [smallCount][smallCount]uint32
	onlyA, onlyB := a.total, b.total
	for i, j := 0, 0; i < len(a.kmers) && j < len(b.kmers); {
		x, y := a.kmers[i], b.kmers[j]
		if x.name <= y.name {
			i++
		}
		if y.name <= x.name {
			j++
		}
		if x.name != y.name {
			continue
		}
		countA, countB := uint64(x.count), uint64(y.count)
		onlyA, onlyB = onlyA-countA, onlyB-countB
		if countA < smallCount && countB < smallCount {
			tally[countA][countB]++
		} else {
			sum.add(term(countA, countB))
		}
	}
	for countA := range tally {
		for countB, n := range &tally[countA] {
			if n > 0 {
				sum.add(float64(n) * term(uint64(countA), uint64(countB)))
			}
		}
	}
	sum.add(float64(onlyA*b.total+onlyB*a.total) / denominator)
	return math.Sqrt(min(1, sum.value()))
}

// divergence returns p·log₂(p/m) + q·log₂(q/m), where m is the mean of p > 0 and q > 0.
func divergence(p, q uint64) float64 {
	p, q = max(p, q), min(p, q)
	total := float64(p + q)
	x := float64(p-q) / total
	if x > 0.25 {
		larger, smaller := float64(p), float64(q)
		return (float64(larger*portable.Log(2*larger/total)) + float64(smaller*portable.Log(2*smaller/total))) / math.Ln2
	}
	// The two logarithms all but cancel here; their series is (p+q)·Σ xⁿ/(n(n-1)) over even n.
	series := 0.0
	for n := 26; n > 0; n -= 2 {
		series = float64((series + 1/float64(n*(n-1))) * (x * x))
	}
	return total * series / math.Ln2
}

// A fixedSum adds numbers from 0 to 1 in units of 2⁻¹²⁶. Integer addition gives the same bits in
// any order, and the order of k-mers depends on what the table saw first.
type fixedSum struct{ high, low uint64 }

func (s *fixedSum) add(x float64) {
	scaled := float64(x * 0x1p62)
	high := uint64(scaled)
	low, carry := bits.Add64(s.low, uint64((scaled-float64(high))*0x1p64), 0)
	s.high, s.low = s.high+high+carry, low
}

func (s *fixedSum) value() float64 {
	return float64(float64(s.high)*0x1p-62) + float64(float64(s.low)*0x1p-126)
}
