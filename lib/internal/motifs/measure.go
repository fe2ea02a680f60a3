package motifs

import (
	"math"

	"wad/lib/internal/kernel"
	"wad/lib/internal/ngram"
	"wad/lib/internal/symbols"
	"wad/lib/internal/weights"
)

// stride is the length of a row of dot products. The excess keeps a column out of one cache set.
const stride = MaxMotifs + kernel.Group

// Measurer holds the weights and the working memory of one goroutine.
type Measurer struct {
	kernel kernel.Kernel
	levels kernel.Levels
	tails  [Depth + 1]float64 // tails[m] is for the levels after m
	limit  float64            // the sum at which the levels after Depth are negligible

	builder builder
	query   *Query
	set     *Set
	// steps[n] leads from each motif's dot product at level n to the next. With square-root counts
	// they are in fixed point. All are zero between calls.
	steps [Depth + 1][stride]uint64
	dots  [(Depth + 2) * stride]int32
}

// NewMeasurer returns a Measurer of raw counts, or of their square roots.
func NewMeasurer(k kernel.Kernel, scheme weights.Scheme, sqrt bool) *Measurer {
	m := &Measurer{kernel: k, limit: scheme.Limit(Depth + 1)}
	m.levels = kernel.Levels{First: 1, Last: Depth, Stop: math.Inf(1), Stride: stride, Sqrt: sqrt,
		Sums: make([]float64, MaxMotifs), Counts: make([]int64, MaxMotifs)}
	if sqrt {
		m.levels.Roots = make([]uint64, len(m.dots))
	}
	for n := range m.tails {
		m.levels.Terms = append(m.levels.Terms, kernel.Term{Weight: scheme.At(n + 1), Limit: scheme.Limit(n + 1)})
		m.tails[n] = scheme.Tail(n, weights.Endless)
	}
	return m
}

// Prepare makes q the query for s, or for its endless repeat.
func (m *Measurer) Prepare(q *Query, s []byte, endless bool) {
	if q.period = 0; endless {
		s = symbols.Motif(s)
		q.period = len(s)
	}
	q.tree.build(&m.builder, [][]byte{s}, endless)
	q.tree.setNorms(q.norms[:], m.levels.Sqrt)
}

// Measure sets the distance from q to each motif of the set. It leaves the rare hard ones to the
// pair engine, and calls undecided for each: an empty motif, a sum that is still running at Depth,
// and one so small that it may have underflowed.
func (m *Measurer) Measure(q *Query, set *Set, distances []float64, undecided func(motif int)) {
	m.query, m.set = q, set
	m.walk(&q.tree.nodes[0], &set.tree.nodes[0], 0, 0)
	for group := range set.starts {
		m.integrate(group * kernel.Group)
	}
	l := &m.levels
	l.Own, l.Norms, l.Starts = q.norms[0][:], set.norms, set.starts
	clear(l.Sums)
	clear(l.Counts)
	m.kernel.Advance(l, m.dots[:])

	for motif, period := range set.periods {
		sum, summed := l.Sums[motif], int(l.Counts[motif])
		switch distances[motif] = sum + m.tails[summed]; {
		case q.period > 0 && summed > q.period+period:
			distances[motif] = 0 // repeats that agree over the sum of their periods are one (Fine and Wilf)
		case period == 0 || distances[motif] == 0 || summed == Depth && sum < m.limit:
			undecided(motif)
		}
	}
}

// walk counts the shared n-grams longer than from, at and below a node of the query and one of the
// set. The two are known to agree for so many symbols.
func (m *Measurer) walk(q, s *node, from, known int) {
	query, set := &m.query.tree, &m.set.tree
	for q != nil && s != nil {
		own, other, limit := query.text[q.start:], set.text[s.start:], int(min(q.depth, s.depth))
		to := symbols.CommonPrefix(own, other, known, limit)
		if to > from {
			m.add(set.postings[s.postings.from:s.postings.to], query.postings[q.postings.from].count, from, to)
		}
		switch from, known = to, to+1; {
		case to < limit:
			return
		case q.depth < s.depth:
			q = query.child(q, other[to])
		case q.depth > s.depth:
			s = set.child(s, own[to])
		default:
			for i := q.children.from; i < q.children.to; i++ {
				m.walk(&query.nodes[i], set.child(s, query.labels[i]), from, known)
			}
			return
		}
	}
}

// add counts an n-gram that the query holds count times, at the levels after from, up to to.
func (m *Measurer) add(postings []posting, count int32, from, to int) {
	up, down := &m.steps[from], &m.steps[to]
	if m.levels.Sqrt {
		for _, p := range postings {
			root := ngram.RootOf(uint64(count * p.count)).Scaled()
			up[p.owner] += root
			down[p.owner] -= root
		}
		return
	}
	for _, p := range postings {
		up[p.owner] += uint64(count * p.count)
		down[p.owner] -= uint64(count * p.count)
	}
}

// integrate turns the steps of a group of motifs into dot products, as far as the first level at
// which all are zero. The kernel reads no further.
func (m *Measurer) integrate(first int) {
	var sums [kernel.Group]uint64
	for n, shared := 0, uint64(1); shared != 0; n++ {
		steps, at := (*[kernel.Group]uint64)(m.steps[n][first:]), (n+1)*stride+first
		dots := (*[kernel.Group]int32)(m.dots[at:])
		shared = 0
		if m.levels.Sqrt {
			roots := (*[kernel.Group]uint64)(m.levels.Roots[at:])
			for c := range sums {
				sum := sums[c] + steps[c]
				sums[c], roots[c], shared = sum, sum, shared|sum
			}
		} else {
			for c := range sums {
				sum := sums[c] + steps[c]
				sums[c], dots[c], shared = sum, int32(sum), shared|sum
			}
		}
		clear(steps[:])
	}
}
