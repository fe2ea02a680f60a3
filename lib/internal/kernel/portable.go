package kernel

import (
	"encoding/binary"
	"math"
	"math/bits"

	"wad/lib/internal/angle"
)

// portable is the kernel in plain Go.
type portable struct{}

func (portable) Name() string { return "go" }

// Dot keeps four 16-bit sums in a word: of the even columns among eight, or of the odd ones.
func (portable) Dot(dots *[Block]int32, table [][Block]uint8, grams *Grams, shift int) {
	const alternate = 0x00ff00ff00ff00ff
	pairs := grams.Pairs
	for _, run := range grams.Runs {
		var sums [Block / 8][2]uint64
		for _, g := range pairs[:run] {
			first, second := &table[g.Rows[0]], &table[g.Rows[1]]
			m, n := uint64(g.Counts[0]), uint64(g.Counts[1])
			for i := range sums {
				a, b := binary.LittleEndian.Uint64(first[8*i:]), binary.LittleEndian.Uint64(second[8*i:])
				sums[i][0] += m*(a&alternate) + n*(b&alternate)
				sums[i][1] += m*(a>>8&alternate) + n*(b>>8&alternate)
			}
		}
		for c := range uint(Block) {
			dots[c] += int32(uint16(sums[c/8][c%2]>>(c%8/2*16))) << (shift & 31)
		}
		pairs = pairs[run:]
	}
}

// RootDot takes four rows a pass, which spares three of every four stores.
func (portable) RootDot(roots *[Block]uint64, table [][Block]uint8, grams []Gram) {
	const mask = MaxRootEntry
	values := &rootTables().values
	for ; len(grams) > 0; grams = grams[min(4, len(grams)):] {
		var g [4]Gram // a count of 0 adds nothing
		copy(g[:], grams)
		r0, r1, r2, r3 := table[g[0].Row][:], table[g[1].Row][:], table[g[2].Row][:], table[g[3].Row][:]
		v0, v1, v2, v3 := values[g[0].Count][:], values[g[1].Count][:], values[g[2].Count][:], values[g[3].Count][:]
		for c := range roots {
			roots[c] += v0[r0[c]&mask] + v1[r1[c]&mask] + v2[r2[c]&mask] + v3[r3[c]&mask]
		}
	}
}

func (portable) Tally(m *Matches) {
	var rows [65]int
	for bit, row := 0, m.Seed; bit < 64; row++ {
		for end := min(bit+m.Width, 64); bit < end; bit++ {
			rows[bit] = row * m.Stride
		}
	}
	long, counts := m.Long[:0], m.Counts
	for _, span := range m.Spans {
		own := m.Own[span.Position]
		for first := span.From; first < span.To; first += Group {
			which, columns := uint32(0), m.Columns[first:][:Group]
			for i, word := range m.Words[first:min(first+Group, span.To)] {
				agree := bits.TrailingZeros64(word ^ own)
				counts[rows[agree]+int(columns[i])]++
				which |= uint32(agree/64) << (i % Group)
			}
			if which != 0 {
				long = append(long, LongMatches{first, which, span.Position})
			}
		}
	}
	m.Long = long
}

func (portable) Spread(block, series []int32, stride, first, last, period int) {
	var sums [Block]int32
	for n := last; n >= first; n -= period {
		to, from := (*[Block]int32)(block[n*stride:]), (*[Block]int32)(series[n*stride:])
		for c := range sums {
			sums[c] += from[c]
			to[c] += sums[c]
		}
		clear(from[:])
	}
}

func (portable) Integrate(block []int32, stride, first, last int, excess *[Block]int32) {
	var matches [Block]int32
	dots := *excess
	for n := last; n >= first; n-- {
		row := (*[Block]int32)(block[n*stride:])
		for c := range row {
			matches[c] += row[c]
			dots[c] += matches[c]
		}
		*row = dots
	}
}

func (portable) Clear(block []int32, stride, last int) {
	for n := range last + 1 {
		clear(block[n*stride:][:Block])
	}
}

func (portable) Advance(l *Levels, dots []int32) float64 { return Advance(l, dots) }

// Advance is Kernel.Advance in Go, also for dot products too large for an int32.
func Advance[T int32 | float64](l *Levels, dots []T) (least float64) {
	least = math.Inf(1)
	// Across a group the angles do not depend on each other, so the processor overlaps them.
	for g, start := range l.Starts {
		sums, counts := (*[Group]float64)(l.Sums[g*Group:]), (*[Group]int64)(l.Counts[g*Group:])
		running := true
		for n := l.First; n <= l.Last && running; n++ {
			at, term := n*l.Stride+g*Group, l.Terms[n-1]
			limit := min(term.Limit, l.Stop)
			running = false
			for c, dot := range (*[Group]T)(dots[at:]) {
				product := float64(dot)
				if l.Sqrt {
					product = float64(int64(uint64(dot)<<angle.RootBits+l.Roots[at+c])) / (1 << angle.RootBits)
				}
				if product <= 0 || sums[c] >= limit {
					continue
				}
				norms := &l.Norms[int(start)+n-1]
				own, column := l.Own[n-1], angle.Norm{Squared: norms.Squared[c], Inverse: norms.Inverse[c]}
				var theta float64
				if l.Sqrt {
					theta = angle.Rounded(own, column, product)
				} else {
					theta = angle.Exact(own, column, product)
				}
				sums[c] = math.FMA(term.Weight, theta, sums[c])
				counts[c]++
				running = true
			}
		}
		if running {
			least = lowest(least, sums)
		}
	}
	return least
}

func lowest(least float64, sums *[Group]float64) float64 {
	for _, sum := range sums {
		least = min(least, sum)
	}
	return least
}

func (portable) Angles(p *PairLevels, count int, rounded bool) {
	for i, b := range p.B[:count] {
		if s, t := angle.NormOf(p.A1[i]), angle.NormOf(p.A2[i]); rounded {
			p.Theta[i] = angle.Rounded(s, t, b)
		} else {
			p.Theta[i] = angle.Exact(s, t, b)
		}
	}
}
