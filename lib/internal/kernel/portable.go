package kernel

import (
	"math"
	"math/bits"

	"wad/lib/internal/angle"
)

// portable is the kernel in plain Go.
type portable struct{}

func (portable) Name() string { return "go" }

func (portable) Lanes() int { return 1 }

func (portable) Dot(dots []int32, table [][Block]int16, grams []GramPair) {
	rows := len(table) / (len(dots) / Block)
	clear(dots)
	for ; len(dots) > 0; dots, table = dots[Block:], table[rows:] {
		sums := (*[Block]int32)(dots)
		for _, g := range grams {
			first, second := &table[g.Rows[0]], &table[g.Rows[1]]
			m, n := int32(g.Counts[0]), int32(g.Counts[1])
			for c := range sums {
				sums[c] += m*int32(first[c]) + n*int32(second[c])
			}
		}
	}
}

func (portable) Tally(m *Matches) {
	long, counts := uint32(0), m.Counts
	for i := range m.Spans {
		span := &m.Spans[i]
		columns := m.Columns[span.From:span.To]
		for k, word := range m.Words[span.From:span.To] {
			agree := bits.TrailingZeros64(word ^ span.Word)
			counts[int(m.Offsets[agree])+int(columns[k])]++
			m.Long[long] = span.From + uint32(k)
			long += uint32(agree / 64)
		}
		span.LongEnd = long
	}
}

func (portable) Integrate(rows []int32, stride int, excess []int32) {
	for c := 0; c < len(excess); c += Block {
		var matches [Block]int32
		dots := [Block]int32(excess[c:])
		for at := len(rows) - stride + c; at >= 0; at -= stride {
			row := (*[Block]int32)(rows[at:])
			for k := range row {
				matches[k] += row[k]
				dots[k] += matches[k]
			}
			*row = dots
		}
	}
}

func (portable) Advance(s *Sums, l *Level, dots []int32) { Advance(s, l, dots, 1, angle.Exact) }

// Advance is Kernel.Advance in Go, for groups of any size and dot products of either type.
func Advance[T int32 | float64](s *Sums, l *Level, dots []T, lanes int, theta func(s, t angle.Norm, b float64) float64) {
	kept, least := 0, math.Inf(1)
	for _, group := range s.Active {
		running := 0
		for c := int(group); c < int(group)+lanes; c++ {
			if dots[c] > 0 && s.Sum[c] < l.Limit {
				column := angle.Norm{Squared: l.Squared[c], Inverse: l.Inverse[c]}
				s.Sum[c] = math.FMA(l.Weight, theta(l.Norm, column, float64(dots[c])), s.Sum[c])
				s.Levels[c]++
				least, running = min(least, s.Sum[c]), 1
			}
		}
		s.Active[kept] = group
		kept += running
	}
	s.Active, s.Least = s.Active[:kept], least
}
