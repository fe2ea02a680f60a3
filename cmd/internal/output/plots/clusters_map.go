package plots

import (
	"cmp"
	"math"
	"slices"

	"wad/lib/cluster"
)

const (
	mostCells   = 900 // a side; beyond that a cell is the mean of several pairs
	mostOrdered = 600 // clusters that are put beside their like; smaller ones follow by size
)

// members lists the points of each cluster in the order of drawing, with any noise as the last list.
// Each noise point is placed as its nearest clustered point is, so that the noise too forms blocks.
func (p Picture) members() [][]int {
	labels := p.Clustering.Labels
	clusters := make([][]int, len(p.Clustering.Medoids))
	var noise []int
	for point, label := range labels {
		if label == cluster.Noise {
			noise = append(noise, point)
		} else {
			clusters[label] = append(clusters[label], point)
		}
	}
	slices.SortStableFunc(clusters, func(a, b []int) int { return cmp.Compare(len(b), len(a)) })
	largest := slices.Clone(clusters[:min(len(clusters), mostOrdered)])
	for place, k := range likeBesideLike(p.meanNearness(largest)) {
		clusters[place] = largest[k]
	}
	if noise == nil {
		return clusters
	}

	places, nearest := make([]int, len(labels)), slices.Repeat([]float64{math.Inf(1)}, len(labels))
	for place, point := range slices.Concat(append(clusters, noise)...) {
		places[point] = place
	}
	for pair := range p.Distances.Pairs() {
		point, other := pair.I, pair.J
		if labels[point] != cluster.Noise {
			point, other = other, point
		}
		if labels[point] == cluster.Noise && labels[other] != cluster.Noise && pair.Distance < nearest[point] {
			places[point], nearest[point] = places[other], pair.Distance
		}
	}
	slices.SortStableFunc(noise, func(i, j int) int { return cmp.Compare(places[i], places[j]) })
	return append(clusters, noise)
}

// ceiling is the distance of a pair that is not listed, and no listed pair is further apart.
func (p Picture) ceiling() float64 { return cmp.Or(p.Distances.Ceiling(), 1) }

// meanNearness returns the mean of 1 − distance/ceiling between each two sets of points.
// An unlisted pair adds 0, so only the listed ones are visited.
func (p Picture) meanNearness(sets [][]int) [][]float64 {
	setOf := slices.Repeat([]int{-1}, len(p.IDs))
	means := make([][]float64, len(sets))
	for a, set := range sets {
		means[a] = make([]float64, len(sets))
		for _, point := range set {
			setOf[point] = a
		}
	}
	ceiling := p.ceiling()
	for pair := range p.Distances.Pairs() {
		if a, b := setOf[pair.I], setOf[pair.J]; a >= 0 && b >= 0 {
			means[a][b] += 1 - pair.Distance/ceiling
		}
	}
	for a := range sets {
		for b := range a + 1 {
			sum := means[a][b] + means[b][a]
			if a == b {
				sum += float64(len(sets[a])) // each point with itself
			}
			means[a][b] = sum / (float64(len(sets[a])) * float64(len(sets[b])))
			means[b][a] = means[a][b]
		}
	}
	return means
}

// cells returns the least and the largest mean distance of a cell, and each cell's place between them.
func (p Picture) cells(order []int) (cells [][]float64, near, far float64) {
	sets := make([][]int, min(len(order), mostCells))
	for place, point := range order {
		k := (2*place + 1) * len(sets) / (2 * len(order)) // the cell that the middle of its row lies in
		sets[k] = append(sets[k], point)
	}
	cells = p.meanNearness(sets)
	least, most := 1.0, 0.0
	for _, row := range cells {
		least, most = min(least, slices.Min(row)), max(most, slices.Max(row))
	}
	if most <= least {
		least, most = 0, 1
	}
	for _, row := range cells {
		for b := range row {
			row[b] = (most - row[b]) / (most - least)
		}
	}
	return cells, (1 - most) * p.ceiling(), (1 - least) * p.ceiling()
}
