package kernel

import (
	"math"
	"slices"

	"golang.org/x/sys/cpu"

	"wad/lib/internal/angle"
)

func accelerated() []Kernel {
	switch x := cpu.X86; {
	case !x.HasAVX2 || !x.HasFMA || !x.HasBMI2:
		return nil
	case !x.HasAVX512F:
		return []Kernel{avx2{}}
	}
	return []Kernel{avx2{}, avx512{}}
}

type avx2 struct{}

func (avx2) Name() string { return "avx2" }

func (avx2) Dot(dots *[Block]int32, table [][Block]uint8, grams *Grams, shift int) {
	if len(grams.Runs) > 0 {
		dotAVX2(dots, &table[0], len(table), &grams.Pairs[0].Rows[0], &grams.Runs[0], len(grams.Runs), shift)
	}
}

func (avx2) RootDot(roots *[Block]uint64, table [][Block]uint8, grams []Gram) {
	for run := range slices.Chunk(grams, rootRun) {
		rootDotAVX2(roots, &table[0], len(table), &run[0].Row, len(run), &rootTables().bytes)
	}
}

func (avx2) Tally(m *Matches) {
	long := 0
	if len(m.Spans) > 0 {
		// A bit's place is read from the exponent of a float32, and divided by multiplying.
		const exponentBias = 127
		constants := [...]int32{32, int32(m.Seed*m.Width - exponentBias), int32(1<<16/m.Width + 1), int32(m.Stride)}
		long = tallyAVX2(&m.Spans[0].From, len(m.Spans), &m.Own[0], &m.Words[0], &m.Columns[0],
			&constants, &m.Cells, &m.Counts[0], &m.Long[0].First)
	}
	m.Long = m.Long[:long]
}

func (avx2) Spread(block, series []int32, stride, first, last, period int) {
	spreadAVX2((*[Block]int32)(block[last*stride:]), (*[Block]int32)(series[last*stride:]), (last-first)/period+1, period*stride)
}

func (avx2) Integrate(block []int32, stride, first, last int, excess *[Block]int32) {
	integrateAVX2((*[Block]int32)(block[last*stride:]), last-first+1, stride, excess)
}

func (avx2) Clear(block []int32, stride, last int) {
	clearAVX2((*[Block]int32)(block[last*stride:]), last+1, stride)
}

func (avx2) Advance(l *Levels, dots []int32) float64 {
	return advance(l, dots, advanceAVX2, advanceRootsAVX2)
}

func (avx2) Angles(p *PairLevels, count int, rounded bool) { angles(p, count, rounded, anglesAVX2) }

// avx512 widens only the angles. The integer loops wait on memory, not on arithmetic.
type avx512 struct{ avx2 }

func (avx512) Name() string { return "avx512" }

func (avx512) Advance(l *Levels, dots []int32) float64 {
	return advance(l, dots, advanceAVX512, advanceRootsAVX512)
}

func (avx512) Angles(p *PairLevels, count int, rounded bool) { angles(p, count, rounded, anglesAVX512) }

func angles(p *PairLevels, count int, rounded bool, loop func(*float64, int, float64, *[len(angle.Series)]float64)) {
	_ = p.Theta[count-1]
	blur := 0.0
	if rounded {
		blur = angle.Blur
	}
	loop(&p.A1[0], (count+Group-1)/Group, blur, &angle.Series)
}

type advanceLoop func(dots *int32, roots *uint64, stride int, norms *float64, starts *uint32, groups, skipped int,
	terms, own *float64, levels int, stop float64, sums *float64, counts *int64, least *[Group]float64, series *[len(angle.Series)]float64)

// advance runs the loop for raw counts, or the one for their square roots.
func advance(l *Levels, dots []int32, raw, sqrt advanceLoop) float64 {
	// These slices panic where the assembly would go past an end.
	columns, first := len(l.Starts)*Group, l.First*l.Stride
	terms, own := l.Terms[l.First-1:l.Last], l.Own[l.First-1:l.Last]
	dots = dots[first : l.Last*l.Stride+columns]
	sums, counts := l.Sums[:columns], l.Counts[:columns]

	run, roots := raw, (*uint64)(nil)
	if l.Sqrt {
		run, roots = sqrt, &l.Roots[first:][:len(dots)][0]
	}
	for i := range l.least {
		l.least[i] = math.Inf(1)
	}
	run(&dots[0], roots, l.Stride, &l.Norms[0].Squared[0], &l.Starts[0], len(l.Starts), l.First-1,
		&terms[0].Weight, &own[0].Squared, len(terms), l.Stop, &sums[0], &counts[0], &l.least, &angle.Series)
	return lowest(math.Inf(1), &l.least)
}
