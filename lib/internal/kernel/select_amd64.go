package kernel

import (
	"golang.org/x/sys/cpu"

	"wad/lib/internal/angle"
)

func accelerated() []Kernel {
	switch x := cpu.X86; {
	case !x.HasAVX2 || !x.HasFMA || !x.HasBMI1:
		return nil
	case !x.HasAVX512F:
		return []Kernel{avx2{}}
	}
	return []Kernel{avx2{}, avx512{}}
}

type avx2 struct{}

func (avx2) Name() string { return "avx2" }

func (avx2) Lanes() int { return 4 }

func (avx2) Dot(dots []int32, table [][Block]int16, grams []GramPair) {
	if len(grams) == 0 {
		clear(dots)
		return
	}
	blocks := len(dots) / Block
	dotAVX2(&dots[0], blocks, &table[0][0], len(table)/blocks, &grams[0].Rows[0], len(grams))
}

func (avx2) Tally(m *Matches) {
	if len(m.Spans) > 0 {
		tallyAVX2(&m.Spans[0].From, len(m.Spans), &m.Words[0], &m.Columns[0], &m.Offsets, &m.Counts[0], &m.Long[0])
	}
}

func (avx2) Integrate(rows []int32, stride int, excess []int32) {
	last := rows[len(rows)-stride:][:len(excess)]
	integrateAVX2(&last[0], len(rows)/stride, stride, &excess[0], len(excess)/Block)
}

func (avx2) Advance(s *Sums, l *Level, dots []int32) {
	checkWidths(s, l, dots)
	s.Active = s.Active[:siftAVX2(s.Active, &dots[0], &s.Sum[0], &s.Levels[0], &s.Weights[0], l.Weight, l.Limit)]
	s.Least = anglesAVX2(s.Active, &dots[0], &s.Sum[0], &s.Weights[0], &l.Squared[0], &l.Inverse[0],
		l.Norm.Squared, l.Norm.Inverse, &angle.Series)
}

// avx512 widens only the angles. The integer loops wait on memory, not on arithmetic.
type avx512 struct{ avx2 }

func (avx512) Name() string { return "avx512" }

func (avx512) Lanes() int { return 8 }

func (avx512) Advance(s *Sums, l *Level, dots []int32) {
	checkWidths(s, l, dots)
	s.Active = s.Active[:siftAVX512(s.Active, &dots[0], &s.Sum[0], &s.Levels[0], &s.Weights[0], l.Weight, l.Limit)]
	s.Least = anglesAVX512(s.Active, &dots[0], &s.Sum[0], &s.Weights[0], &l.Squared[0], &l.Inverse[0],
		l.Norm.Squared, l.Norm.Inverse, &angle.Series)
}

// checkWidths panics where the assembly would read or write past a slice.
func checkWidths(s *Sums, l *Level, dots []int32) {
	last := len(s.Sum) - 1
	_, _, _, _, _ = dots[last], s.Levels[last], s.Weights[last], l.Squared[last], l.Inverse[last]
}
