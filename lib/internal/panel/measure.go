package panel

import (
	"math"
	"sort"

	"wad/internal/scratch"
	"wad/lib/internal/kernel"
	"wad/lib/internal/ngram"
)

// Worker holds the scratch space for building and measuring. It serves one goroutine at a time.
type Worker struct {
	vocabulary *Vocabulary

	// For Prepare.
	byGram  []int32 // all zero between uses
	links   []link
	chained []bool
	ends    []int64
	counter *ngram.Counter

	// For Build.
	column Query
	filer  filer

	// For Measure.
	levels   kernel.Levels
	dots     dotTable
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
// distance above bound may come out as any number above bound, and nil says that all are. If it
// is not complete, NaN marks those left to the linear algorithm.
func (w *Worker) Measure(p *Panel, q *Query, bound float64) (distances []float64, complete bool) {
	l := &w.levels
	w.reset(p, bound)
	distances = l.Sums[:len(p.seqs)]
	if len(q.seq) > MaxLength || w.vocabulary.sqrt && !rootsFit(p, q) {
		return fill(distances, math.NaN()), false
	}
	defer w.dots.clear(w.vocabulary.kernel)
	// A copy of the query would run through every level only to come to zero.
	from, to := p.copies(q)
	fill(distances[from:to], math.Inf(1))

	// Only a bound is worth a look after each level.
	least, step := 0.0, len(p.dense)
	if !math.IsInf(bound, 1) {
		step = 1
	}
	for l.Last < len(p.dense) && least < l.Stop {
		least = w.addDense(p, q, l.Last+step)
	}
	if least < l.Stop && l.Last < p.depth {
		least = w.addSparse(p, q, least)
	}
	if from == to && least >= l.Stop && allAbove(distances, bound) {
		return nil, true
	}

	complete = true
	if next := l.Last + 1; next <= len(q.codes) {
		if limit := min(p.scheme.Limit(next), l.Stop); least < limit {
			for c, sum := range distances {
				if l.Counts[c] == int64(l.Last) && sum < limit && next <= int(p.lengths[c]) {
					distances[c], complete = math.NaN(), false
				}
			}
		}
	}
	if p.scheme.AddTails(distances, l.Counts[:len(distances)], p.lengths, len(q.codes)) {
		for c, d := range distances {
			if d == 0 {
				distances[c] = p.resolveZero(max(len(q.codes), int(p.lengths[c])))
				complete = complete && !math.IsNaN(distances[c])
			}
		}
	}
	clear(distances[from:to])
	return distances, complete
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
func (w *Worker) reset(p *Panel, bound float64) {
	l := &w.levels
	l.Sums, l.Counts = scratch.Zeroed(l.Sums, p.width), scratch.Zeroed(l.Counts, p.width)
	fill(l.Sums[len(p.seqs):], math.Inf(1))
	w.dots.reset(p.width, len(p.dense), w.vocabulary.sqrt)
	l.Last, l.Stop = 0, math.Nextafter(bound, math.Inf(1))
	l.Terms, l.Norms, l.Starts, l.Stride = p.terms, p.norms, p.starts, w.dots.stride
}

// upTo describes the levels after those done, up to last.
func (w *Worker) upTo(q *Query, last int) *kernel.Levels {
	l := &w.levels
	l.First, l.Last, l.Own, l.Corrections = l.Last+1, last, q.normsTo(last, w.vocabulary.sqrt), w.dots.corrections
	return l
}

// addDense adds the dense levels up to last, and returns the least sum that may still be running.
func (w *Worker) addDense(p *Panel, q *Query, last int) float64 {
	k := w.vocabulary.kernel
	// A_n falls as n grows, so the levels too large for the kernel come first.
	if n := w.levels.Last + 1; !w.vocabulary.sqrt && !p.fitsInt32(q, n) {
		w.wideDots = scratch.Sized(w.wideDots, (n+1)*w.dots.stride)
		p.dense[n-1].wideDot(w.wideDots[n*w.dots.stride:], q.dense[n-1].grams)
		least := kernel.Advance(w.upTo(q, n), w.wideDots)
		if n == last {
			return least
		}
		return w.addDense(p, q, last)
	}
	for n := w.levels.Last + 1; n <= last; n++ {
		p.dense[n-1].dot(k, w.dots.row(n), &q.dense[n-1].paired)
		if w.vocabulary.sqrt {
			w.roots.dense(w.dots.correctionRow(n), p.dense[n-1], q.dense[n-1].grams)
		}
	}
	w.dots.use(last)
	return k.Advance(w.upTo(q, last), w.dots.cells)
}

// addSparse is addDense for the levels above those. It may stop short of the last that counts.
func (w *Worker) addSparse(p *Panel, q *Query, least float64) float64 {
	dense := len(p.dense)
	// Even the smallest sum needs no level after last.
	last := sort.Search(min(p.depth, len(q.codes)), func(i int) bool { return least >= p.terms[i].Limit })
	if last <= dense || !p.fitsInt32(q, dense+1) || !w.matcher.find(&w.dots, p, q, last) {
		return least
	}
	if w.vocabulary.sqrt {
		w.link(q)
		w.roots.start(p, q, w.links)
		for n := dense + 1; n <= last && len(w.roots.frontier) > 0; n++ {
			if !w.roots.correct(w.dots.correctionRow(n), n) {
				return least
			}
		}
	}
	return w.vocabulary.kernel.Advance(w.upTo(q, last), w.dots.cells)
}
