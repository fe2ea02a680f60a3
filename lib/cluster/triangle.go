package cluster

import (
	"fmt"
	"math"
)

// FromTriangle wraps one triangle of a symmetric matrix, without its diagonal. There is a row for
// every point. Either each rows[i] holds the distances from i to the later points, or each holds
// those to the earlier ones. The rows are not copied and must not change afterwards.
func FromTriangle(rows [][]float64) (*Distances, error) {
	n := len(rows)
	t := &triangle{rows: rows, upper: n > 0 && len(rows[0]) > 0, points: ascending(n)}
	ceiling := 0.0
	for i, distances := range rows {
		from, to := t.span(i)
		if len(distances) != to-from {
			return nil, fmt.Errorf("cluster: row %d of the triangle has %d distances, not %d", i, len(distances), to-from)
		}
		for k, x := range distances {
			if x >= 0 && x <= ceiling {
				continue
			}
			if !validDistance(x) {
				return nil, invalidPair(Pair{i, from + k, x})
			}
			ceiling = x
		}
	}
	return &Distances{store: t, n: n, ceiling: ceiling}, nil
}

func invalidPair(p Pair) error {
	return fmt.Errorf("cluster: the distance between points %d and %d is %v", p.I, p.J, p.Distance)
}

type triangle struct {
	rows   [][]float64
	upper  bool
	points []int32
}

// span returns the range of points that rows[i] covers.
func (t *triangle) span(i int) (from, to int) {
	if t.upper {
		return i + 1, len(t.rows)
	}
	return 0, i
}

func (t *triangle) half(i int) row {
	from, to := t.span(i)
	return row{t.points[from:to], t.rows[i]}
}

func (t *triangle) components() [][]int32 { return [][]int32{t.points} }

func (t *triangle) degree(int) int { return len(t.rows) }

// column copies what rows first to end−1 hold about point i into the same places of out.
func (t *triangle) column(i, first, end int, out []float64) {
	rows := t.rows
	if t.upper {
		for j := first; j < min(end, i); j++ {
			out[j] = rows[j][i-j-1]
		}
		return
	}
	for j := max(first, i+1); j < end; j++ {
		out[j] = rows[j][i]
	}
}

// reader assembles a batch of rows at once. Half of each is a column of the triangle, and
// neighbouring columns share their cache lines, so it goes down all of them a tile at a time.
func (t *triangle) reader() func([]int32, func(int, row)) {
	const tile = 64
	n := len(t.rows)
	whole := make([]float64, rowBatch*n)
	return func(points []int32, visit func(int, row)) {
		for first := 0; first < n; first += tile {
			for k, point := range points {
				t.column(int(point), first, min(first+tile, n), whole[k*n:(k+1)*n])
			}
		}
		for k, point := range points {
			i, distances := int(point), whole[k*n:(k+1)*n]
			from, _ := t.span(i)
			copy(distances[from:], t.rows[i])
			distances[i] = 0
			visit(i, row{t.points, distances})
		}
	}
}

// linkage is Sibson's SLINK on max(distance, core, core). It adds one point at a time to a
// dendrogram in which point j first meets a point added after it, parent[j], at height[j].
// That takes n² steps like Prim's algorithm, but reads the triangle in the order it is stored.
func (t *triangle) linkage(core []float64, stop func() bool) []link {
	n := len(t.rows)
	first, step := 0, 1
	if t.upper {
		first, step = n-1, -1
	}
	// Floats that are not negative order as their bits do, and integer min and max never branch.
	parent, height := make([]int32, n), make([]uint64, n)
	reach, floor := make([]uint64, n), make([]uint64, n)
	for i, eps := range core {
		floor[i] = orderedBits(eps)
	}
	never := orderedBits(math.Inf(1))
	for i := first; i >= 0 && i < n && !stop(); i += step {
		parent[i], height[i] = int32(i), never
		from, to := t.span(i)
		for k, x := range t.rows[i] {
			reach[from+k] = max(orderedBits(x), floor[i], floor[from+k])
		}
		for j := first; j != i; j += step {
			p, h, r := parent[j], height[j], reach[j]
			reach[p] = min(reach[p], max(h, r))
			if h >= r {
				parent[j], height[j] = int32(i), r
			}
		}
		for j := from; j < to; j++ {
			if height[j] >= height[parent[j]] {
				parent[j] = int32(i)
			}
		}
	}
	var links []link
	for j, h := range height {
		if h != never {
			links = append(links, link{math.Float64frombits(h), int32(j), parent[j]})
		}
	}
	return links
}

// orderedBits drops the sign, which only −0 can have.
func orderedBits(x float64) uint64 { return math.Float64bits(x) &^ (1 << 63) }
