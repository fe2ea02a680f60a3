package graph

import (
	"slices"

	"wad/internal/scratch"
	"wad/lib/group/internal/compare"
	"wad/lib/internal/linkage"
)

// neighborCount is how many candidates of a read are measured.
func (s *Sample) neighborCount() int { return int(candidateCount * s.Effort()) }

// findNeighbors returns the candidates of each read with their adjusted similarities, the nearest
// first. It takes the reads in the given order.
func (b *builder) findNeighbors(order []int32) ([][]linkage.Neighbor, error) {
	count := b.neighborCount()
	b.Pairs = compare.NewPairs(len(b.Reads), count)
	err := b.pool.Each(len(order), func(worker, at int) error {
		b.Pairs.List(order[at], b.workers[worker].Near(order[at], func(linkage.Strand) bool { return true }))
		return nil
	})
	if err != nil {
		return nil, err
	}
	err = b.pool.Each(len(order), func(worker, at int) error {
		w := b.workers[worker]
		w.choose(order[at])
		b.Pairs.Measure(&w.Comparer, b.Reads)
		return nil
	})
	if err != nil {
		return nil, err
	}
	for _, w := range b.workers {
		w.Known = b.Pairs
	}
	neighbors, all := make([][]linkage.Neighbor, len(b.Reads)), scratch.Large[linkage.Neighbor](len(b.Reads)*count)
	b.pool.Step(0)
	return neighbors, b.pool.Each(len(order), func(worker, at int) error {
		id, list := order[at], all[at*count:at*count:(at+1)*count]
		for _, near := range b.Pairs.Of(id) {
			near.Similarity = b.workers[worker].adjusted(id, near.Item)
			list = append(list, near)
		}
		slices.SortFunc(list, linkage.NearestFirst)
		neighbors[id] = list
		return nil
	})
}

// nearest returns the first few of a read's neighbours.
func nearest(neighbors []linkage.Neighbor) []linkage.Neighbor {
	return neighbors[:min(len(neighbors), compare.NearestCount)]
}
