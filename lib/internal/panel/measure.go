package panel

import (
	"math"
	"slices"
	"sort"

	"wad/internal/scratch"
	"wad/lib/internal/kernel"
)

// Result holds the distances from a query to the columns of a panel, until the Worker's next use.
type Result struct {
	Distances []float64
	// Deferred lists the columns that are left to the linear algorithm. Their Distances mean nothing.
	Deferred []int
}

// unlimited is a bound that every distance meets.
var unlimited = math.Inf(1)

// measurement is the state of one query against one panel.
type measurement struct {
	vocabulary *Vocabulary
	worker     *Worker
	panel      *Panel
	query      *Query
	levels     kernel.Levels
	least      float64 // no sum that is still running is smaller
	blocks     []int   // the blocks in which some column may be running
	from       int     // the first column that is wanted
	copies     []int   // the columns that equal the query
	deferred   []int

	dots      dotTable
	wideDots  []float64
	roots     termTable
	matcher   matcher
	corrector corrector
}

// Measure returns the distances from q to the columns of p, from one on. Earlier ones mean nothing.
func (w *Worker) Measure(p *Panel, q *Query, from int) Result {
	m := &w.measurement
	if m.start(p, q, from, unlimited) {
		m.addDense(p.denseLevels)
		m.addSparse()
	}
	return m.finish()
}

// start sets every sum to zero, after the levels of no weight. It reports whether the numbers of
// this query and panel fit their types.
func (m *measurement) start(p *Panel, q *Query, from int, bound float64) bool {
	v, l := m.vocabulary, &m.levels
	m.panel, m.query, m.from, m.least, m.blocks = p, q, from, 0, m.blocks[:0]
	for b := from / kernel.Block; b < p.width/kernel.Block; b++ {
		m.blocks = append(m.blocks, b)
	}
	if m.dots.reset(p.width, p.denseLevels); v.sqrt {
		m.dots.reserveRoots(p.denseLevels)
	}
	l.Sums, l.Counts = scratch.Zeroed(l.Sums, p.width), scratch.Zeroed(l.Counts, p.width)
	if v.skipped > 0 {
		for c := range l.Counts {
			l.Counts[c] = int64(v.skipped)
		}
	}
	l.Last, l.Stop, l.Sqrt = v.skipped, math.Nextafter(bound, unlimited), v.sqrt
	l.Terms, l.Norms, l.Starts, l.Stride = p.terms, p.norms, p.starts, m.dots.stride

	// A copy of the query would run through every level only to come to zero.
	m.copies = p.appendCopies(m.copies[:0], q)
	for _, c := range m.copies {
		l.Halt(c, c+1)
	}
	l.Halt(0, from)
	l.Halt(len(p.seqs), p.width)
	return len(q.seq) <= MaxLength && (!v.sqrt || rootsFit(p, q))
}

// running reports whether some sum may yet be within the bound and take another level.
func (m *measurement) running() bool { return len(m.blocks) > 0 && m.least < m.levels.Stop }

// upTo describes the levels after those done, up to last.
func (m *measurement) upTo(last int) *kernel.Levels {
	l := &m.levels
	l.First, l.Last, l.Own, l.Roots = l.Last+1, last, m.query.normsTo(last, l.Sqrt), m.dots.roots
	return l
}

// addDense adds the dense levels up to last.
func (m *measurement) addDense(last int) {
	k, p, q, l := m.vocabulary.kernel, m.panel, m.query, &m.levels
	m.worker.readyDense(q, last)
	// A_n falls as n grows, so the levels too large for the kernel come first.
	for n := l.Last + 1; n <= last && !l.Sqrt && !p.fitsInt32(q, n); n++ {
		m.wideDots = scratch.Sized(m.wideDots, (n+1)*m.dots.stride)
		p.counts[n-1].wideDot(m.wideDots[n*m.dots.stride:], q.dense[n-1].grams)
		m.least = kernel.Advance(m.upTo(n), m.wideDots)
	}
	if l.Last >= last {
		return
	}
	for n := l.Last + 1; n <= last; n++ {
		if l.Sqrt {
			p.roots[n-1].dot(k, m.dots.rootRow(n), &q.dense[n-1], &m.roots, m.blocks)
		} else {
			p.counts[n-1].dot(k, m.dots.row(n), &q.dense[n-1].paired, m.blocks)
			m.dots.use(n)
		}
		// A block that shares no n-gram with the query shares no longer one.
		m.blocks = slices.DeleteFunc(m.blocks, func(b int) bool { return m.dots.isZero(n, b, l.Sqrt) })
	}
	m.least = k.Advance(m.upTo(last), m.dots.whole)
}

// addSparse adds the levels above the dense ones. It may stop short of the last that counts.
func (m *measurement) addSparse() {
	p, q, l := m.panel, m.query, &m.levels
	if !m.running() || l.Last >= p.depth {
		return
	}
	m.worker.readySparse(q)
	// Even the smallest sum needs no level after last.
	last := sort.Search(min(p.depth, len(q.codes)), func(i int) bool { return m.least >= p.terms[i].Limit })
	if last <= l.Last || !p.fitsInt32(q, m.vocabulary.seedLength()) || !m.matcher.find(&m.dots, p, q, m.from, last) {
		return
	}
	if l.Sqrt {
		last = m.corrector.correct(&m.dots, p, q, last)
	}
	if last > l.Last {
		m.least = m.vocabulary.kernel.Advance(m.upTo(last), m.dots.whole)
	}
}

func (m *measurement) clearDots() { m.dots.clear(m.vocabulary.kernel, m.panel.denseLevels, m.from) }

// finish turns the sums into distances, and defers the columns that were cut short.
func (m *measurement) finish() Result {
	p, l, length := m.panel, &m.levels, m.query.length
	m.clearDots()
	distances, deferred := l.Sums[:len(p.seqs)], m.deferred[:0]
	if next := l.Last + 1; next <= length {
		if limit := min(p.scheme.Limit(next), l.Stop); m.running() && m.least < limit {
			for c, sum := range distances {
				if l.Counts[c] == int64(l.Last) && sum < limit && next <= int(p.lengths[c]) {
					deferred = append(deferred, c)
					l.Halt(c, c+1)
				}
			}
		}
	}
	if p.scheme.AddTails(distances, l.Counts[:len(distances)], p.lengths, length) {
		for c, d := range distances {
			switch {
			case d > 0:
			case p.scheme.Counts(max(length, int(p.lengths[c]))): // where the angle is π/2
				distances[c] = math.SmallestNonzeroFloat64
			case p.scheme.Faint(): // some term may have underflowed
				deferred = append(deferred, c)
			}
		}
	}
	for _, c := range m.copies {
		distances[c] = 0
	}
	m.deferred = deferred
	return Result{distances, deferred}
}
