package kernel

import (
	"math"
	"slices"

	"wad/lib/internal/angle"
)

// Every arm64 processor has NEON.
func accelerated() []Kernel { return []Kernel{neon{}} }

// neon keeps the Clear in Go, which the compiler already does with wide stores.
type neon struct{ portable }

func (neon) Name() string { return "neon" }

//go:noescape
func dotNEON(dots *[Block]int32, table *[Block]uint8, pair *GramPair, run *uint32, runs, scale int)

func (neon) Dot(dots *[Block]int32, table [][Block]uint8, grams *Grams, shift int) {
	if len(grams.Runs) > 0 {
		dotNEON(dots, &table[0], &grams.Pairs[0], &grams.Runs[0], len(grams.Runs), 1<<shift)
	}
}

//go:noescape
func rootDotNEON(roots *[Block]uint64, table *[Block]uint8, gram *Gram, grams int, bytes *[MaxRootCount + 1][8][MaxRootEntry + 1]uint8)

func (neon) RootDot(roots *[Block]uint64, table [][Block]uint8, grams []Gram) {
	for run := range slices.Chunk(grams, rootRun) {
		rootDotNEON(roots, &table[0], &run[0], len(run), &rootTables().bytes)
	}
}

//go:noescape
func tallyNEON(m *Matches, constants *[4 + Group]uint16) (longs int)

func (neon) Tally(m *Matches) {
	longs := 0
	if len(m.Spans) > 0 {
		// Bits are divided into symbols by multiplying. The last eight are a bit for each posting.
		constants := [...]uint16{uint16(1<<15/m.Width + 1), uint16(m.Seed), uint16(m.Stride), 64, 1, 2, 4, 8, 16, 32, 64, 128}
		longs = tallyNEON(m, &constants)
	}
	m.Long = m.Long[:longs]
}

//go:noescape
func spreadNEON(last, series *[Block]int32, rows, stride int)

func (neon) Spread(block, series []int32, stride, first, last, period int) {
	spreadNEON((*[Block]int32)(block[last*stride:]), (*[Block]int32)(series[last*stride:]), (last-first)/period+1, period*stride)
}

//go:noescape
func integrateNEON(last *[Block]int32, rows, stride int, excess *[Block]int32)

func (neon) Integrate(block []int32, stride, first, last int, excess *[Block]int32) {
	integrateNEON((*[Block]int32)(block[last*stride:]), last-first+1, stride, excess)
}

// groupSeries is angle.Series backwards, with a copy of each coefficient for each column of a group.
type groupSeries [len(angle.Series)][Group]float64

var neonSeries = func() (series groupSeries) {
	for i, coefficient := range angle.Series {
		for c := range Group {
			series[len(series)-1-i][c] = coefficient
		}
	}
	return series
}()

//go:noescape
func advanceNEON(l *Levels, dots *int32, series *groupSeries)

//go:noescape
func advanceRootsNEON(l *Levels, dots *int32, series *groupSeries)

func (neon) Advance(l *Levels, dots []int32) float64 {
	// These panic where the assembly would go past an end.
	column := len(l.Starts)*Group - 1
	cell := l.Last*l.Stride + column
	_, _ = l.Terms[l.First-1 : l.Last][0], l.Own[l.Last-1]
	_, _, _ = dots[cell], l.Sums[column], l.Counts[column]

	for i := range l.least {
		l.least[i] = math.Inf(1)
	}
	if l.Sqrt {
		_ = l.Roots[cell]
		advanceRootsNEON(l, &dots[0], &neonSeries)
	} else {
		advanceNEON(l, &dots[0], &neonSeries)
	}
	return lowest(math.Inf(1), &l.least)
}
