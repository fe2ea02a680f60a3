package graph

// The subsample gains the junk and the worst reads of a deep run, and few of its good ones. So whatever
// describes the input is worked out with each read counted for those that it stands for.

import (
	"cmp"
	"math"
	"slices"

	"wad/lib/group/internal/compare"
)

// Sample is the reads of which a Graph is made. Read i has the ID i.
type Sample struct {
	Reads     []compare.Read
	Copies    []int64   // that may have been read apart
	StandsFor []float32 // distinct sequences: itself, and a share of those that were left out
	Symbols   int64
}

// Effort multiplies how many pairs are measured. It is 1 for a large sample, and rises to 4 for one so
// small that time hardly counts.
func (s *Sample) Effort() float64 {
	const large = 25e6 // symbols
	return min(max(math.Sqrt(large/float64(s.Symbols+1)), 1), 4)
}

// spread returns so many reads, evenly spread over the sequences that the sample stands for.
func (s *Sample) spread(count int) []int32 {
	var total, sum float64
	for id := range s.Reads {
		total += float64(s.StandsFor[id])
	}
	ids := make([]int32, 0, count)
	for id := range int32(len(s.Reads)) {
		sum += float64(s.StandsFor[id])
		for len(ids) < count && float64(len(ids))*total < sum*float64(count) {
			ids = append(ids, id)
		}
	}
	return ids
}

// quantileOf sorts ids by their values, and returns the value at q among the sequences that they stand for.
func (s *Sample) quantileOf(ids []int32, values []float32, q float64) float32 {
	slices.SortFunc(ids, func(a, b int32) int { return cmp.Compare(values[a], values[b]) })
	var total float64
	for _, id := range ids {
		total += float64(s.StandsFor[id])
	}
	left := float64(q*(total-1)) + 0.5
	for _, id := range ids {
		left -= float64(s.StandsFor[id])
		if left < 0 {
			return values[id]
		}
	}
	return values[ids[len(ids)-1]]
}

// Quantile sorts values, of which there is at least one, and returns the one at q.
func Quantile(values []float32, q float64) float32 {
	slices.Sort(values)
	return values[int(float64(q*float64(len(values)-1))+0.5)]
}
