package cluster

import (
	"context"
	"errors"
	"slices"

	"wad/lib/matrix"
)

var errNoIndex = errors.New("cluster: the index is nil")

// FromIndex computes the distances between all the records of an index, which become the points.
// For n records it keeps 4n² bytes.
func FromIndex(ctx context.Context, x *matrix.Index) (*Distances, error) {
	if x == nil {
		return nil, errNoIndex
	}
	var triangle [][]float64
	err := x.Triangle(ctx, func(_ int, rows [][]float64) error {
		for _, row := range rows {
			triangle = append(triangle, slices.Clone(row))
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return FromTriangle(triangle)
}

// FromIndexWithin is [FromIndex] for sets too large for that. It finds only the pairs at maxDist
// or less, and maxDist is their ceiling, as in [FromPairs].
//
// Copies of a string are all paired with one another. Where they are many, index each distinct
// string once and give the counts as [Options.Weights].
func FromIndexWithin(ctx context.Context, x *matrix.Index, maxDist float64) (*Distances, error) {
	if x == nil {
		return nil, errNoIndex
	}
	if err := checkCeiling(maxDist); err != nil {
		return nil, err
	}
	var neighbors [][]matrix.Neighbor
	err := x.Neighbors(ctx, matrix.Search{MaxDist: maxDist}, func(groups []matrix.Group) error {
		for _, g := range groups {
			neighbors = append(neighbors, slices.Clone(g.Neighbors))
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return FromPairs(len(neighbors), func(yield func(Pair) bool) {
		for i, list := range neighbors {
			for _, near := range list {
				if !yield(Pair{i, near.Record, near.Distance}) {
					return
				}
			}
		}
	}, maxDist)
}
