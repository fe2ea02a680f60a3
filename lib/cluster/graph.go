package cluster

import (
	"container/heap"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"sort"
)

// FromPairs copies a list of pairs among n points, in 24 bytes a pair. It reads the list twice.
//
// Points whose pair is not listed are never neighbours. In silhouettes and medoids they count as
// ceiling apart, or as the largest listed distance if that is more. So a list of all the pairs
// within some distance gives the full matrix's clusters for any eps up to it. Pairs of a point
// with itself are ignored, and a pair listed again keeps its smallest distance.
func FromPairs(n int, pairs iter.Seq[Pair], ceiling float64) (*Distances, error) {
	if n < 0 || n >= math.MaxInt32 {
		return nil, fmt.Errorf("cluster: cannot hold %d points", n)
	}
	if err := checkCeiling(ceiling); err != nil {
		return nil, err
	}
	g := &graph{start: make([]int, n+1)}
	for p := range pairs {
		switch {
		case min(p.I, p.J) < 0 || max(p.I, p.J) >= n:
			return nil, fmt.Errorf("cluster: the pair of points %d and %d is not among %d points", p.I, p.J, n)
		case !validDistance(p.Distance):
			return nil, invalidPair(p)
		case p.I != p.J:
			g.start[p.I+1]++
			g.start[p.J+1]++
			ceiling = max(ceiling, p.Distance)
		}
	}
	for i := range n {
		g.start[i+1] += g.start[i] + 1
	}
	if !g.fill(pairs) {
		return nil, errors.New("cluster: the list of pairs was not the same when read again")
	}
	g.tidy()
	return &Distances{store: g, n: n, ceiling: ceiling, partial: int64(g.start[n]) < int64(n)*int64(n)}, nil
}

func checkCeiling(ceiling float64) error {
	if !validDistance(ceiling) {
		return fmt.Errorf("cluster: the ceiling is %v", ceiling)
	}
	return nil
}

// graph keeps all rows end to end; row i begins at start[i].
type graph struct {
	start []int
	all   row
}

// fill writes each pair into both its rows, leaving each row's last place for the point itself.
// It reports whether the pairs fitted exactly.
func (g *graph) fill(pairs iter.Seq[Pair]) bool {
	n := len(g.start) - 1
	g.all = row{make([]int32, g.start[n]), make([]float64, g.start[n])}
	next := slices.Clone(g.start[:n])
	put := func(i, j int, distance float64) bool {
		if i < 0 || i >= n || next[i] == g.start[i+1] {
			return false
		}
		g.all.to[next[i]], g.all.distance[next[i]] = int32(j), distance
		next[i]++
		return true
	}
	for p := range pairs {
		if p.I != p.J && (!put(p.I, p.J, p.Distance) || !put(p.J, p.I, p.Distance)) {
			return false
		}
	}
	for i := range n {
		if !put(i, i, 0) || next[i] != g.start[i+1] {
			return false
		}
	}
	return true
}

// tidy sorts the rows and closes up repeated pairs.
func (g *graph) tidy() {
	n, end := len(g.start)-1, 0
	for i := range n {
		r := g.row(i)
		// Pairs usually come in order, and then only the point itself is out of place.
		for k := len(r.to) - 1; k > 0 && r.to[k-1] > r.to[k]; k-- {
			r.Swap(k-1, k)
		}
		if !slices.IsSorted(r.to) {
			sort.Sort(r)
		}
		g.start[i] = end
		for k, j := range r.to {
			if end > g.start[i] && g.all.to[end-1] == j {
				g.all.distance[end-1] = min(g.all.distance[end-1], r.distance[k])
				continue
			}
			g.all.to[end], g.all.distance[end] = j, r.distance[k]
			end++
		}
	}
	g.start[n] = end
}

func (r row) Len() int           { return len(r.to) }
func (r row) Less(a, b int) bool { return r.to[a] < r.to[b] }
func (r row) Swap(a, b int) {
	r.to[a], r.to[b] = r.to[b], r.to[a]
	r.distance[a], r.distance[b] = r.distance[b], r.distance[a]
}

func (g *graph) row(i int) row {
	from, to := g.start[i], g.start[i+1]
	return row{g.all.to[from:to], g.all.distance[from:to]}
}

func (g *graph) half(i int) row {
	r := g.row(i)
	self, _ := slices.BinarySearch(r.to, int32(i))
	return row{r.to[:self], r.distance[:self]}
}

func (g *graph) degree(i int) int { return g.start[i+1] - g.start[i] }

func (g *graph) reader() func([]int32, func(int, row)) {
	return func(points []int32, visit func(int, row)) {
		for _, i := range points {
			visit(int(i), g.row(int(i)))
		}
	}
}

func (g *graph) components() [][]int32 {
	var components [][]int32
	seen := make([]bool, len(g.start)-1)
	queue := make([]int32, 0, len(seen))
	for i := range seen {
		if seen[i] {
			continue
		}
		seen[i] = true
		queue = append(queue[len(queue):], int32(i))
		for k := 0; k < len(queue); k++ {
			for _, j := range g.row(int(queue[k])).to {
				if !seen[j] {
					seen[j] = true
					queue = append(queue, j)
				}
			}
		}
		slices.Sort(queue)
		components = append(components, queue)
	}
	return components
}

// linkage is Prim's minimum spanning forest of max(distance, core, core), in one pass over the rows.
func (g *graph) linkage(core []float64, stop func() bool) []link {
	const reached = -1
	var links []link
	var frontier linkHeap
	best := slices.Repeat([]float64{math.Inf(1)}, len(core))
	grow := func(i int32) {
		best[i] = reached
		r := g.row(int(i))
		for k, j := range r.to {
			if r.distance[k] >= best[j] {
				continue
			}
			if eps := max(r.distance[k], core[i], core[j]); eps < best[j] {
				best[j] = eps
				heap.Push(&frontier, link{eps, i, j})
			}
		}
	}
	for root := range best {
		if best[root] != reached {
			grow(int32(root))
		}
		for len(frontier) > 0 && !stop() {
			if l := heap.Pop(&frontier).(link); best[l.b] != reached {
				links = append(links, l)
				grow(l.b)
			}
		}
	}
	return links
}

type linkHeap []link

func (h *linkHeap) Len() int           { return len(*h) }
func (h *linkHeap) Less(a, b int) bool { return (*h)[a].eps < (*h)[b].eps }
func (h *linkHeap) Swap(a, b int)      { (*h)[a], (*h)[b] = (*h)[b], (*h)[a] }
func (h *linkHeap) Push(l any)         { *h = append(*h, l.(link)) }
func (h *linkHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
