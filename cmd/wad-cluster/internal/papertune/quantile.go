package papertune

import (
	"math"

	"wad/lib/cluster"
)

// quantiles interpolates, as numpy.quantile does, in the distances of all pairs of records.
// A point of weight w is w records at distance 0, and an unlisted pair is at the ceiling.
func quantiles(d *cluster.Distances, weights []int64, shares ...float64) []float64 {
	weight := make([]float64, d.Len())
	var records, zeros float64
	for i := range weight {
		if weight[i] = 1; weights != nil {
			weight[i] = float64(weights[i])
		}
		records += weight[i]
		zeros += pairsAmong(weight[i])
	}
	last := max(pairsAmong(records)-1, 0)
	var ranks []float64
	for _, share := range shares {
		ranks = append(ranks, math.Floor(share*last)-zeros, math.Ceil(share*last)-zeros)
	}
	values := selectRanks(d, weight, ranks)
	result := make([]float64, len(shares))
	for k, share := range shares {
		_, part := math.Modf(float64(share * last))
		result[k] = values[2*k] + float64(part*(values[2*k+1]-values[2*k]))
	}
	return result
}

func pairsAmong(n float64) float64 { return float64(n * (n - 1) / 2) }

// selectRanks returns the distances that have the given ranks, from 0, among the listed pairs: 0 for
// a rank before them, the ceiling for one after. Distances order as their bits do, so each of four
// counting passes settles sixteen bits of every answer, and the triangle is never copied.
func selectRanks(d *cluster.Distances, weight, ranks []float64) []float64 {
	const digit = 16
	prefixes := make([]uint64, len(ranks))
	counts := make([][1 << digit]float64, len(ranks))
	for shift := 64 - digit; shift >= 0; shift -= digit {
		clear(counts)
		for p := range d.Pairs() {
			bits := math.Float64bits(math.Abs(p.Distance)) >> shift
			for k, prefix := range prefixes {
				if bits>>digit == prefix {
					counts[k][uint16(bits)] += float64(weight[p.I] * weight[p.J])
				}
			}
		}
		for k := range ranks {
			next := 0
			for ; next < 1<<digit-1 && ranks[k] >= counts[k][next]; next++ {
				ranks[k] -= counts[k][next]
			}
			prefixes[k] = prefixes[k]<<digit | uint64(next)
		}
	}
	values := make([]float64, len(ranks))
	for k, bits := range prefixes {
		values[k] = math.Float64frombits(min(bits, math.Float64bits(d.Ceiling())))
	}
	return values
}
