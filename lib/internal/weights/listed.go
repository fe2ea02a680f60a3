package weights

import (
	"math"
	"slices"
)

// listed weighs the levels from first on by a list, and all others by zero.
type listed struct {
	first   int
	weights []float64
	rest    []float64 // rest[i] is the sum of weights[i:]
}

func newListed(first int, list []float64) *listed {
	for len(list) > 1 && list[0] == 0 {
		first, list = first+1, list[1:]
	}
	l := &listed{first, slices.Clone(list), make([]float64, len(list)+1)}
	for i, w := range slices.Backward(list) {
		l.rest[i] = l.rest[i+1] + w
	}
	return l
}

// index returns where in the list the levels after m start.
func (l *listed) index(m int) int { return min(max(m-(l.first-1), 0), len(l.weights)) }

func (l *listed) At(n int) float64 {
	if n < l.first || n > l.Last() {
		return 0
	}
	return l.weights[n-l.first]
}

func (l *listed) Counts(n int) bool { return l.At(n) > 0 }

func (l *listed) Limit(n int) float64 { return l.rest[l.index(n-1)] * (math.Pi / 2 / Tolerance) }

func (l *listed) Tail(m, length int) float64 {
	from, to := l.index(m), l.index(max(m, length))
	sum := l.rest[from]
	if to < len(l.weights) {
		// Subtracting rest[to] would cancel where late weights dwarf early ones.
		sum = 0
		for _, w := range l.weights[from:to] {
			sum += w
		}
	}
	return float64(sum * (math.Pi / 2))
}

func (l *listed) AddTails(sums []float64, levels []int64, lengths []int32, length int) bool {
	for i, m := range levels {
		sums[i] += l.Tail(int(m), max(int(lengths[i]), length))
	}
	return slices.Contains(sums, 0)
}

func (l *listed) Faint() bool {
	return slices.ContainsFunc(l.weights, func(w float64) bool { return w > 0 && w < faint })
}

func (l *listed) First() int { return l.first }

func (l *listed) Last() int { return l.first - 1 + len(l.weights) }
