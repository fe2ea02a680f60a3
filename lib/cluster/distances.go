package cluster

import (
	"iter"
	"math"
)

// Distances holds the distances between points numbered from 0.
type Distances struct {
	store   store
	n       int
	ceiling float64
	partial bool // some pairs are unlisted
}

// Pair is the distance between points I and J.
type Pair struct {
	I, J     int
	Distance float64
}

// store is how distances are laid out in memory: a triangle or a graph.
type store interface {
	// half returns a part of i's row without i, such that the halves hold each pair once.
	half(i int) row
	// reader returns a function for one goroutine that visits the whole rows of ascending points.
	reader() func(points []int32, visit func(i int, r row))
	// linkage returns links that join, at each eps, the points that DBSCAN joins as core points,
	// given the eps at which each becomes one. It gives up once stop returns true.
	linkage(core []float64, stop func() bool) []link
	// components returns the sets of points that no pair leaves, each in ascending order.
	components() [][]int32
	// degree is the length of i's row.
	degree(i int) int
}

// row lists the known distances from one point, ascending by point, with its own 0 among them.
type row struct {
	to       []int32
	distance []float64
}

// link ties two points together from eps upward.
type link struct {
	eps  float64
	a, b int32
}

// Len returns the number of points.
func (d *Distances) Len() int { return d.n }

// Ceiling returns the distance that an unlisted pair counts as. No listed pair is farther apart.
func (d *Distances) Ceiling() float64 { return d.ceiling }

// Pairs yields each known pair of different points once.
func (d *Distances) Pairs() iter.Seq[Pair] {
	return func(yield func(Pair) bool) {
		for i := range d.n {
			r := d.store.half(i)
			for k, j := range r.to {
				if !yield(Pair{i, int(j), r.distance[k]}) {
					return
				}
			}
		}
	}
}

// scale is a power of two that keeps weighted sums of distances finite. Silhouettes and medoids
// do not depend on it.
func (d *Distances) scale() float64 {
	if d.ceiling > math.MaxFloat64/(2*maxWeight) {
		return 1.0 / (2 * maxWeight)
	}
	return 1
}

func validDistance(x float64) bool { return x >= 0 && x <= math.MaxFloat64 }

func ascending(n int) []int32 {
	points := make([]int32, n)
	for i := range points {
		points[i] = int32(i)
	}
	return points
}
