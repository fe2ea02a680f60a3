package group

// The sample gains the junk and the worst reads of a deep run, and few of its good ones. So whatever
// describes the input is worked out with each read counted for those that it stands for.

import (
	"cmp"
	"math"
	"slices"

	"wad/lib/internal/linkage"
)

// standsFor returns how many distinct sequences of the input a read of the sample stands for.
func (s *sample) standsFor(id int32) float64 {
	return float64(s.weights[id] / float32(math.Sqrt(float64(s.copies[id]))))
}

// spread returns so many reads, evenly spread over the sequences that the sample stands for.
func (s *sample) spread(count int) []int32 {
	var total, sum float64
	for id := range s.ids {
		total += s.standsFor(int32(id))
	}
	ids := make([]int32, 0, count)
	for id := range int32(len(s.ids)) {
		for sum += s.standsFor(id); len(ids) < count && float64(len(ids))*total < sum*float64(count); {
			ids = append(ids, id)
		}
	}
	return ids
}

// quantileOf sorts ids by their values, and returns the value at q among the sequences that they stand for.
func (s *sample) quantileOf(ids []int32, values []float32, q float64) float32 {
	slices.SortFunc(ids, func(a, b int32) int { return cmp.Compare(values[a], values[b]) })
	var total float64
	for _, id := range ids {
		total += s.standsFor(id)
	}
	left := float64(q*(total-1)) + 0.5
	for left -= s.standsFor(ids[0]); left >= 0 && len(ids) > 1; left -= s.standsFor(ids[0]) {
		ids = ids[1:]
	}
	return values[ids[0]]
}

// equalParts returns the bounds of so many parts of reads, none empty, that stand for about equal
// shares of the input.
func (s *sample) equalParts(reads []linkage.Strand, parts int) (bounds [mostMembers + 1]int) {
	var total, sum float64
	for _, r := range reads {
		total += s.standsFor(r.ID())
	}
	end := 0
	for part := 1; part < parts; part++ {
		for ; end < len(reads)-(parts-part); end++ {
			next := sum + s.standsFor(reads[end].ID())
			if end > bounds[part-1] && next*float64(parts) > total*float64(part) {
				break
			}
			sum = next
		}
		bounds[part] = end
	}
	bounds[parts] = len(reads)
	return bounds
}
