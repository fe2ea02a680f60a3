package group

import (
	"slices"

	"wad/lib/internal/linkage"
)

// measuredPairs keeps the similarity of each read of the sample to its candidates, with nothing
// forgiven or divided out. In a small group those are most of the pairs that later steps ask for.
type measuredPairs struct {
	count   int // entries for each read
	entries []linkage.Neighbor
}

// unused fills the entries of a read with too few candidates.
const unused = ^linkage.Strand(0)

func (p *measuredPairs) of(id int32) []linkage.Neighbor { return p.entries[int(id)*p.count:][:p.count] }

// find returns a's entry for b, or nil.
func (p *measuredPairs) find(a, b int32, reverse bool) *linkage.Neighbor {
	list, item := p.of(a), linkage.StrandOf(b, reverse)
	for i := range list {
		if list[i].Item == item {
			return &list[i]
		}
	}
	return nil
}

func (p *measuredPairs) similarity(a, b int32, reverse bool) (_ float32, ok bool) {
	if p == nil || a == notSampled || b == notSampled {
		return 0, false
	}
	entry := p.find(min(a, b), max(a, b), reverse)
	if entry == nil {
		entry = p.find(max(a, b), min(a, b), reverse)
	}
	if entry == nil {
		return 0, false
	}
	return entry.Similarity, true
}

// findNeighbors returns the measured candidates of each read, the nearest first. It takes the reads
// in the given order.
func (r *run) findNeighbors(s *sample, workers []*sampleWorker, order []int32) ([][]linkage.Neighbor, error) {
	count := s.neighborCount()
	pairs := &measuredPairs{count, slices.Repeat([]linkage.Neighbor{{Item: unused}}, len(s.reads)*count)}
	err := r.each(len(order), func(worker, at int) error {
		for j, item := range workers[worker].Near(order[at], func(linkage.Strand) bool { return true }) {
			pairs.of(order[at])[j].Item = item
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	err = r.each(len(order), func(worker, at int) error {
		i, w := order[at], workers[worker]
		w.choose(i)
		list := pairs.of(i)
		for j := 0; j < count && list[j].Item != unused; j++ {
			// If each is the other's candidate, the first of them keeps the similarity.
			if other, reverse := list[j].Item.ID(), list[j].Item.Reverse(); other > i || pairs.find(other, i, reverse) == nil {
				list[j].Similarity = w.unforgiven(s.reads[other], reverse)
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	s.pairs = pairs
	for _, w := range workers {
		w.known = pairs
	}
	neighbors, all := make([][]linkage.Neighbor, len(s.reads)), make([]linkage.Neighbor, len(pairs.entries))
	r.progress.stage(0)
	return neighbors, r.each(len(order), func(worker, at int) error {
		i, list := order[at], all[at*count:at*count:(at+1)*count]
		for _, near := range pairs.of(i) {
			if near.Item != unused {
				list = append(list, linkage.Neighbor{Item: near.Item, Similarity: workers[worker].uncorrected(i, near.Item)})
			}
		}
		slices.SortFunc(list, linkage.NearestFirst)
		neighbors[i] = list
		return nil
	})
}
