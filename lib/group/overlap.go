package group

import (
	"slices"

	"wad/lib/internal/linkage"
	"wad/lib/internal/similarity"
)

// findOverlaps returns the share of each read that is related to its nearest neighbours, averaged
// with theirs since one read has few n-grams to tell it by.
func (r *run) findOverlaps(s *sample, workers []*sampleWorker, neighbors [][]linkage.Neighbor) ([]float32, error) {
	nearest := func(i int) []linkage.Neighbor { return neighbors[i][:min(len(neighbors[i]), nearestCount)] }
	// A read with a copy or a close neighbour is no stranger.
	needed := func(i int) bool {
		return s.copies[i] == 1 && len(neighbors[i]) > 0 && neighbors[i][0].Similarity < shareOfGood*shareOfGood
	}
	decays := make([]similarity.Decay, len(neighbors))
	r.progress.stage(0)
	err := r.each(len(decays), func(worker, i int) error {
		if w := workers[worker]; needed(i) {
			w.choose(int32(i))
			for _, near := range nearest(i) {
				other := s.reads[near.Item.ID()]
				d, share := w.measurer.DecayTo(other.seq, int(other.length), near.Item.Reverse()), w.allowance(other)/float32(len(nearest(i)))
				decays[i].Early += float32(d.Early * share)
				decays[i].Late += float32(d.Late * share)
			}
		}
		return nil
	})
	overlaps := slices.Repeat([]float32{1}, len(decays))
	for i, sum := range decays {
		if terms := float32(1); needed(i) {
			for _, near := range nearest(i) {
				if j := int(near.Item.ID()); needed(j) {
					sum, terms = similarity.Decay{Early: sum.Early + decays[j].Early, Late: sum.Late + decays[j].Late}, terms+1
				}
			}
			overlaps[i] = sum.Overlap() / terms
		}
	}
	return overlaps, err
}
