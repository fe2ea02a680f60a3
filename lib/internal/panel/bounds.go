package panel

import (
	"math"
	"slices"

	"wad/lib/internal/angle"
	"wad/lib/internal/kernel"
)

// MeasureWithin is Measure for a caller that has no use for distances above bound. Those may come
// out as any number above bound, and if all are, it may report that none is near and give no Result.
func (w *Worker) MeasureWithin(p *Panel, q *Query, bound float64) (r Result, near bool) {
	m := &w.measurement
	if m.start(p, q, 0, bound) {
		for m.running() && m.levels.Last < p.denseLevels {
			m.addDense(m.levels.Last + 1)
			m.dropBlocks()
		}
		m.addSparse()
		if len(m.copies) == 0 && allAbove(m.levels.Sums, bound) {
			m.clearDots()
			return Result{}, false
		}
	}
	return m.finish(), true
}

// MeasureBelow is Measure with a bound for each column. A distance above its bound may come out as
// any number above it.
func (w *Worker) MeasureBelow(p *Panel, q *Query, from int, bounds []float64) Result {
	m := &w.measurement
	if m.start(p, q, from, slices.Max(bounds)) {
		for m.running() && m.levels.Last < p.denseLevels {
			m.addDense(m.levels.Last + 1)
			m.haltHopeless(bounds)
			m.dropBlocks()
		}
		m.addSparse()
	}
	return m.finish()
}

func allAbove(sums []float64, bound float64) bool {
	for _, sum := range sums {
		if sum <= bound {
			return false
		}
	}
	return true
}

// dropBlocks forgets the blocks whose sums have all passed the bound.
func (m *measurement) dropBlocks() {
	if !m.running() {
		return
	}
	l := &m.levels
	m.blocks = slices.DeleteFunc(m.blocks, func(b int) bool { return allAbove(l.Sums[b*kernel.Block:][:kernel.Block], l.Stop) })
}

// haltHopeless stops the columns whose distances are sure to pass their bounds.
//
// B_n never grows with n, and A_n is at least the number of n-grams. So the last dot product gives
// a greatest cosine x for the next few levels, whose angles are then at least √(2 − 2x).
func (m *measurement) haltHopeless(bounds []float64) {
	const ahead, slack = 12, 1e-6 // the slack covers all rounding
	p, l := m.panel, &m.levels
	weight := 0.0
	for _, term := range p.terms[l.Last:min(l.Last+ahead, p.depth)] {
		weight = min(weight+term.Weight, math.MaxFloat64)
	}
	own := m.query.grams(l.Last + ahead)
	for _, b := range m.blocks {
		for c := b * kernel.Block; c < min((b+1)*kernel.Block, len(bounds)); c++ {
			least, at := l.Sums[c], l.Last*l.Stride+c
			dot := float64(m.dots.whole[at])
			if l.Sqrt {
				dot = float64(int64(l.Roots[at])) / (1 << angle.RootBits)
			}
			// A product of 0 may be one that was too large for the table.
			if norms := own * float64(int(p.lengths[c])-l.Last-ahead+1); dot > 0 && dot*dot < norms*(1-slack) {
				least += weight * math.Sqrt(2-2*dot/math.Sqrt(norms))
			}
			if least*(1-slack) > bounds[c] {
				l.Halt(c, c+1)
			}
		}
	}
}
