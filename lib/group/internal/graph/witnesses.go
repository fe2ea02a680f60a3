package graph

// Copies of a sequence prove that it has no error only if they were read apart. Those are its witnesses.
// Noisy reads are never equal unless one was given again, so copies are witnesses only in a family that
// shows signs of being accurate.

import (
	"slices"

	"wad/lib/group/internal/dereplicate"
)

// accurateSimilarity is that of two reads of a kilobase that differ in a few bases. Reads that are less
// like their nearest neighbours have too many errors to be equal by themselves.
const accurateSimilarity = 0.85

// findWitnesses returns the copies of each read where they are witnesses, and else 1.
func findWitnesses(f *families) []int64 {
	best := make([]float32, len(f.neighbors))
	for id, list := range f.neighbors {
		if len(list) > 0 {
			best[id] = list[0].Similarity
		}
	}
	accurate := perFamily(f, func(ids []int32) bool {
		return f.countsAreUneven(ids) || f.quantileOf(ids, best, goodQuantile) >= accurateSimilarity
	}, func(own, _ bool) bool { return own })
	witnesses := slices.Clone(f.Copies)
	for id := range witnesses {
		if !accurate[id] {
			witnesses[id] = 1
		}
	}
	return witnesses
}

// countsAreUneven reports whether reads have counts that no accident makes, as a table of molecules has:
// two different large ones, or only large ones.
func (s *Sample) countsAreUneven(ids []int32) bool {
	var large int64
	allLarge := true
	for _, id := range ids {
		switch copies := s.Copies[id]; {
		case copies <= dereplicate.MostRepeats:
			allLarge = false
		case large == 0:
			large = copies
		case copies != large:
			return true
		}
	}
	return allLarge
}
