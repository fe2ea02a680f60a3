package panel

import (
	"math"
	"sort"

	"wad/lib/internal/angle"
	"wad/lib/internal/kernel"
	"wad/lib/internal/ngram"
	"wad/lib/internal/scratch"
)

// Worker holds the scratch space for building and measuring. It serves one goroutine at a time.
type Worker struct {
	vocabulary *Vocabulary

	// For Prepare.
	byGram  []int32 // all zero between uses
	links   []link
	ends    []int64
	counter *ngram.Counter

	// For Build.
	column Query
	filer  filer

	// For Measure.
	sums     kernel.Sums
	level    kernel.Level
	dots     []int32
	wideDots []float64
	matcher  matcher
	roots    rootCorrector
}

// NewWorker returns a Worker for panels and queries of v.
func (v *Vocabulary) NewWorker() *Worker {
	grams := 0
	for _, level := range v.grams {
		grams = max(grams, level.size)
	}
	return &Worker{
		vocabulary: v,
		byGram:     make([]int32, grams),
		counter:    ngram.NewCounter(v.alphabet.Unicode, false),
		matcher:    matcher{vocabulary: v},
		roots:      rootCorrector{vocabulary: v},
	}
}

// Measure returns the distances from q to the columns of p, valid until the Worker's next use. A
// distance above bound may come out as any number above bound, and nil says that all are. NaN
// marks one left to the linear algorithm.
func (w *Worker) Measure(p *Panel, q *Query, bound float64) []float64 {
	s := &w.sums
	w.reset(p)
	distances := s.Sum[:len(p.seqs)]
	if len(q.seq) > MaxLength || w.vocabulary.sqrt && !rootsFit(p, q) {
		return fill(distances, math.NaN())
	}
	// A copy of the query would run through every level only to come to zero.
	from, to := p.copies(q)
	fill(distances[from:to], math.Inf(1))

	stop := math.Nextafter(bound, math.Inf(1))
	n := 1
	for ; n <= len(p.dense) && len(s.Active) > 0; n++ {
		w.addDense(p, q, n, stop)
		if s.Least >= stop && from == to && allAbove(distances, bound) {
			return nil
		}
	}
	if len(s.Active) > 0 && n <= p.depth {
		n = w.addSparse(p, q, stop)
	}

	unfinished := len(s.Active) > 0 && n <= p.scheme.Last()
	if unfinished {
		limit := min(p.scheme.Limit(n), stop)
		for c, sum := range distances {
			if s.Levels[c] == int64(n-1) && sum < limit && n <= min(len(q.codes), int(p.lengths[c])) {
				distances[c] = math.NaN()
			}
		}
	}
	p.scheme.AddTails(distances, s.Levels[:len(distances)], p.lengths, len(q.codes))
	for c, d := range distances {
		if d == 0 {
			distances[c] = p.resolveZero(max(len(q.codes), int(p.lengths[c])))
		}
	}
	clear(distances[from:to])
	return distances
}

// resolveZero returns the distance between two different strings whose sum came to zero.
func (p *Panel) resolveZero(longer int) float64 {
	switch {
	case p.scheme.Counts(longer): // where the angle is π/2
		return math.SmallestNonzeroFloat64
	case p.scheme.Faint():
		return math.NaN()
	}
	return 0
}

func allAbove(sums []float64, bound float64) bool {
	for _, sum := range sums {
		if sum <= bound {
			return false
		}
	}
	return true
}

func fill(s []float64, value float64) []float64 {
	for i := range s {
		s[i] = value
	}
	return s
}

// reset starts every column's sum, and stops the padding's.
func (w *Worker) reset(p *Panel) {
	s, lanes := &w.sums, w.vocabulary.kernel.Lanes()
	s.Sum, s.Levels = scratch.Zeroed(s.Sum, p.width), scratch.Zeroed(s.Levels, p.width)
	s.Weights, s.Active, s.Least = scratch.Sized(s.Weights, p.width), s.Active[:0], 0
	fill(s.Sum[len(p.seqs):], math.Inf(1))
	for c := 0; c < len(p.seqs); c += lanes {
		s.Active = append(s.Active, int32(c))
	}
	w.dots, w.wideDots = scratch.Sized(w.dots, p.width), scratch.Sized(w.wideDots, p.width)
}

// enter describes level n to the kernel.
func (w *Worker) enter(p *Panel, q *Query, n int, stop float64) *kernel.Level {
	l := &w.level
	l.Weight, l.Limit, l.Norm = p.scheme.At(n), min(p.scheme.Limit(n), stop), q.norm(n, w.vocabulary.sqrt)
	l.Squared, l.Inverse = p.squared[(n-1)*p.width:][:p.width], p.inverse[(n-1)*p.width:][:p.width]
	return l
}

func (w *Worker) addDense(p *Panel, q *Query, n int, stop float64) {
	k, level := w.vocabulary.kernel, w.enter(p, q, n, stop)
	table, grams := &p.dense[n-1], &q.dense[n-1]
	switch {
	case w.vocabulary.sqrt:
		w.roots.dense(w.wideDots, table, grams.grams)
		kernel.Advance(&w.sums, level, w.wideDots, k.Lanes(), angle.Rounded)
	case table.wide != nil || grams.wide || !p.fitsInt32(q, n):
		if table.wide != nil {
			wideDot(w.wideDots, table.wide, grams.grams)
		} else {
			wideDot(w.wideDots, table.narrow, grams.grams)
		}
		kernel.Advance(&w.sums, level, w.wideDots, k.Lanes(), angle.Exact)
	default:
		k.Dot(w.dots, table.narrow, grams.pairs)
		k.Advance(&w.sums, level, w.dots)
	}
}

// wideDot is Kernel.Dot for counts and products too large for it.
func wideDot[T int16 | int32](dots []float64, table [][kernel.Block]T, grams []gramCount) {
	rows := len(table) / (len(dots) / kernel.Block)
	for ; len(dots) > 0; dots, table = dots[kernel.Block:], table[rows:] {
		var sums [kernel.Block]int64
		for _, g := range grams {
			for c, count := range &table[g.id] {
				sums[c] += int64(g.count) * int64(count)
			}
		}
		for c, sum := range sums {
			dots[c] = float64(sum)
		}
	}
}

// addSparse adds the levels above the dense ones, and returns the first that it did not add.
func (w *Worker) addSparse(p *Panel, q *Query, stop float64) int {
	s, k, dense := &w.sums, w.vocabulary.kernel, len(p.dense)
	// Even the smallest sum needs no level after last.
	last := sort.Search(p.depth, func(n int) bool { return s.Least >= p.scheme.Limit(n+1) })
	if last <= dense || !p.fitsInt32(q, dense+1) {
		return dense + 1
	}
	defer w.matcher.clear()
	if !w.matcher.find(p, q, last) {
		return dense + 1
	}
	if w.vocabulary.sqrt {
		w.chain(q)
		w.roots.start(p, q, w.links)
	}
	n := dense + 1
	for ; n <= last && len(s.Active) > 0; n++ {
		level, dots := w.enter(p, q, n, stop), w.matcher.dots(n-dense)
		if !w.vocabulary.sqrt {
			k.Advance(s, level, dots)
		} else if w.roots.correct(w.wideDots, dots, n) {
			kernel.Advance(s, level, w.wideDots, k.Lanes(), angle.Rounded)
		} else {
			break
		}
	}
	return n
}
