package graph

import (
	"slices"

	"wad/lib/internal/linkage"
	"wad/lib/internal/similarity"
)

// findOverlaps returns the share of each read that is related to its nearest neighbours, averaged
// with theirs since one read has few n-grams to tell it by.
func (b *builder) findOverlaps(neighbors [][]linkage.Neighbor) ([]float32, error) {
	// A read with witnesses or a close neighbour overlaps that wholly.
	needed := func(id int32) bool {
		return b.Witnesses[id] == 1 && len(neighbors[id]) > 0 && neighbors[id][0].Similarity < ShareOfGood*ShareOfGood
	}
	decays := make([]similarity.Decay, len(neighbors))
	b.pool.Step(0)
	err := b.pool.Each(len(decays), func(worker, i int) error {
		if !needed(int32(i)) {
			return nil
		}
		w, list := b.workers[worker], nearest(neighbors[i])
		w.choose(int32(i))
		for _, near := range list {
			other := b.Reads[near.Item.ID()]
			decay, share := w.Decay(other, near.Item.Reverse()), w.LengthFactor(other)/float32(len(list))
			decays[i].Early += float32(decay.Early * share)
			decays[i].Late += float32(decay.Late * share)
		}
		return nil
	})
	overlaps := slices.Repeat([]float32{1}, len(decays))
	for i, sum := range decays {
		if !needed(int32(i)) {
			continue
		}
		terms := float32(1)
		for _, near := range nearest(neighbors[i]) {
			if other := near.Item.ID(); needed(other) {
				sum.Early += decays[other].Early
				sum.Late += decays[other].Late
				terms++
			}
		}
		overlaps[i] = sum.Overlap() / terms
	}
	return overlaps, err
}
