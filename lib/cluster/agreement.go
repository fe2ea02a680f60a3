package cluster

import "fmt"

// Agreement compares two labellings of the same points. It returns the adjusted Rand index, and the
// mutual information over the arithmetic mean of the two entropies. Both are 1 for the same
// partition. [Noise] is a label like any other.
func Agreement[A, B comparable](a []A, b []B) (ari, nmi float64, err error) {
	if len(a) != len(b) {
		return 0, 0, fmt.Errorf("cluster: cannot compare %d labels with %d", len(a), len(b))
	}
	type cell struct {
		a A
		b B
	}
	cells := make([]cell, len(a))
	for i := range cells {
		cells[i] = cell{a[i], b[i]}
	}
	pa, pb, both := partitionOf(a), partitionOf(b), partitionOf(cells)
	if both.classes == min(pa.classes, pb.classes) { // neither splits a class of the other
		return 1, 1, nil
	}
	expected := pa.pairs * pb.pairs / pairsAmong(len(a))
	ari = (both.pairs - expected) / (float64((pa.pairs+pb.pairs)/2) - expected)
	nmi = 2 * max(0, pa.entropy+pb.entropy-both.entropy) / (pa.entropy + pb.entropy)
	return ari, nmi, nil
}

type partition struct {
	classes int
	pairs   float64 // of points that share a class
	entropy float64
}

func partitionOf[L comparable](labels []L) partition {
	index := map[L]int{}
	var sizes []int // in order of appearance, since the order of a map would change the rounding
	for _, label := range labels {
		k, seen := index[label]
		if !seen {
			k = len(sizes)
			index[label], sizes = k, append(sizes, 0)
		}
		sizes[k]++
	}
	p := partition{classes: len(sizes)}
	for _, size := range sizes {
		p.pairs += pairsAmong(size)
		p.entropy -= xLogX(float64(size) / float64(len(labels)))
	}
	return p
}

func pairsAmong(n int) float64 { return float64(int64(n) * int64(n-1) / 2) }
