package graph

import (
	"slices"

	"wad/lib/group/internal/compare"
	"wad/lib/internal/linkage"
)

const (
	// smallestFamily is the fewest related reads that can show what kind of reads they are.
	smallestFamily = 16
	// goodQuantile is the place of a good read among all.
	goodQuantile = 0.9
)

// families divides a sample into the sets of reads that a chain of nearest neighbours connects. Runs of
// different platforms may have been pooled, so what kind of reads they are is asked of each family.
type families struct {
	*Sample
	neighbors [][]linkage.Neighbor
	members   [][]int32
}

func findFamilies(s *Sample, neighbors [][]linkage.Neighbor) *families {
	parents := allIDs(len(neighbors))
	root := func(id int32) int32 {
		for parents[id] != id {
			parents[id] = parents[parents[id]]
			id = parents[id]
		}
		return id
	}
	for id, list := range neighbors {
		for _, near := range nearest(list) {
			if near.Similarity >= compare.SurelyRelated(s.Reads[id]) {
				parents[root(int32(id))] = root(near.Item.ID())
			}
		}
	}
	members := make([][]int32, len(neighbors))
	for id := range int32(len(neighbors)) {
		members[root(id)] = append(members[root(id)], id)
	}
	return &families{s, neighbors, slices.DeleteFunc(members, func(ids []int32) bool { return ids == nil })}
}

func allIDs(n int) []int32 {
	ids := make([]int32, n)
	for i := range ids {
		ids[i] = int32(i)
	}
	return ids
}

// perFamily gives each read the value of the whole sample, or in a large family what choose makes of
// the family's own value and that one.
func perFamily[T any](f *families, valueOf func(ids []int32) T, choose func(own, all T) T) []T {
	if len(f.neighbors) == 0 {
		return nil
	}
	all := valueOf(allIDs(len(f.neighbors)))
	values := slices.Repeat([]T{all}, len(f.neighbors))
	for _, ids := range f.members {
		if len(ids) < smallestFamily {
			continue
		}
		value := choose(valueOf(ids), all)
		for _, id := range ids {
			values[id] = value
		}
	}
	return values
}
