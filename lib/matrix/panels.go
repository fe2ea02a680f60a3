package matrix

import (
	"context"
	"math/bits"
	"slices"
	"sync"

	"wad/internal/parallel"
	"wad/internal/scratch"
	"wad/lib/distance"
	"wad/lib/internal/kernel"
	"wad/lib/internal/panel"
	"wad/lib/internal/weights"
)

// panelEngine computes angle distances with package panel.
type panelEngine struct {
	columns    [][]byte
	metric     metric
	vocabulary func() *panel.Vocabulary // made at the first call
	threads    int
	workers    pool[panelWorker]
	panels     []*panel.Panel
	ends       []int // by panel: one more than the last column that it holds
}

// metric is a distance in the forms that the two engines take.
type metric struct {
	options distance.Options
	scheme  weights.Scheme
}

func newMetric(o distance.Options) metric {
	if o.Metric == distance.KmerAngle {
		return metric{o, weights.Only(o.K)}
	}
	return metric{o, weights.New(o.Rho, o.Weights, o.MaxN)}
}

func newPanelEngine(columns [][]byte, o distance.Options, k kernel.Kernel, threads int) *panelEngine {
	e := &panelEngine{columns: columns, metric: newMetric(o), threads: threads}
	e.vocabulary = sync.OnceValue(func() *panel.Vocabulary {
		return panel.NewVocabulary(columns, panel.Config{
			Kernel: k, Scheme: e.metric.scheme, Unicode: o.Unicode, Sqrt: o.Counts == distance.Sqrt,
		})
	})
	e.workers.create = func(int) *panelWorker {
		return &panelWorker{Worker: e.vocabulary().NewWorker(), engine: e, linear: map[*metric]linear{}}
	}
	return e
}

func (e *panelEngine) prepare(ctx context.Context) error {
	if e.panels != nil {
		return nil
	}
	order := count(len(e.columns))
	sortRuns(e.threads, e.columns, slices.Collect(slices.Chunk(order, e.window())))
	panels, err := e.build(ctx, e.threads, e.columns, cut(e.columns, order, panel.MaxColumns), &e.metric)
	if err != nil {
		return err
	}
	for _, p := range panels {
		e.panels, e.ends = append(e.panels, p), append(e.ends, int(slices.Max(p.Members))+1)
	}
	return nil
}

// window returns how many consecutive columns to sort together. If alike columns lie side by side,
// they run for alike numbers of levels, and most panels have no long n-gram of a given row. But a
// row of a triangle is measured against all of its own window, half of it in vain.
func (e *panelEngine) window() int {
	const least, most, windows = 16, 4096, 6
	size := min(1<<bits.Len(uint(len(e.columns)/windows))/2, most)
	if size > least && panel.Scattered(e.columns[:2*size]) {
		return size
	}
	return least
}

// build makes a panel of each run.
func (e *panelEngine) build(ctx context.Context, threads int, seqs [][]byte, runs [][]int32, m *metric) ([]*panel.Panel, error) {
	panels := make([]*panel.Panel, len(runs))
	err := parallel.For(ctx, threads, len(runs), func(_, i int) {
		w := e.workers.get()
		defer e.workers.put(w)
		panels[i] = w.Build(seqs, runs[i], m.scheme)
	})
	return panels, err
}

// sortRuns puts each run in the order that its panel is quickest in, and returns them.
func sortRuns(threads int, seqs [][]byte, runs [][]int32) [][]int32 {
	_ = parallel.For(context.Background(), threads, len(runs), func(_, i int) { panel.SortAlike(runs[i], seqs) }) // it cannot fail
	return runs
}

// rower returns the engine itself, which has its own workers.
func (e *panelEngine) rower(int) rower { return e }

func (e *panelEngine) fill(ctx context.Context, rows []row) error {
	w := e.workers.get()
	defer e.workers.put(w)
	return w.fill(ctx, rows)
}

type panelWorker struct {
	*panel.Worker
	engine  *panelEngine
	queries []panel.Query
	bounds  []float64
	linear  map[*metric]linear
}

// prepare returns the worker's i-th query, made ready for seq.
func (w *panelWorker) prepare(i int, seq []byte) *panel.Query {
	if i >= len(w.queries) {
		w.queries = append(w.queries, make([]panel.Query, i+1-len(w.queries))...)
	}
	w.Prepare(&w.queries[i], seq)
	return &w.queries[i]
}

func (w *panelWorker) fill(ctx context.Context, rows []row) error {
	seqs := make([][]byte, len(rows))
	for i, r := range rows {
		seqs[i] = r.seq
	}
	// Alike rows read the same parts of a panel.
	order := count(len(rows))
	panel.SortAlike(order, seqs)
	// A run goes through one panel before the next, while that is in the cache.
	for _, run := range cut(seqs, order, len(rows)) {
		for k, i := range run {
			w.prepare(k, seqs[i])
		}
		for n, p := range w.engine.panels {
			for k, i := range run {
				if err := ctx.Err(); err != nil {
					return err
				}
				if rows[i].from < w.engine.ends[n] {
					w.fillPart(&rows[i], &w.queries[k], p)
				}
			}
		}
	}
	return nil
}

// fillPart fills the cells of a row that one panel holds.
func (w *panelWorker) fillPart(r *row, q *panel.Query, p *panel.Panel) {
	var result panel.Result
	from := slices.IndexFunc(p.Members, func(column int32) bool { return int(column) >= r.from })
	if r.bounded {
		w.bounds = scratch.Zeroed(w.bounds, len(p.Members))
		for c, column := range p.Members {
			if int(column) >= r.from {
				w.bounds[c] = r.bounds[column]
			}
		}
		result = w.MeasureBelow(p, q, from, w.bounds)
	} else {
		result = w.Measure(p, q, from)
	}
	for _, c := range result.Deferred {
		if int(p.Members[c]) >= r.from {
			result.Distances[c] = w.fallBack(&w.engine.metric, r.seq, p.Seq(c))
		}
	}
	cells := r.cells
	distances := result.Distances[from:]
	for c, column := range p.Members[from:][:len(distances)] {
		cells[column] = distances[c]
	}
}

// measure is Worker.MeasureWithin with the deferred distances filled in. It returns no distances
// if none is within the bound.
func (w *panelWorker) measure(m *metric, p *panel.Panel, q *panel.Query, bound float64) []float64 {
	result, near := w.MeasureWithin(p, q, bound)
	if !near {
		return nil
	}
	for _, c := range result.Deferred {
		result.Distances[c] = w.fallBack(m, q.Seq(), p.Seq(c))
	}
	return result.Distances
}

func (w *panelWorker) fallBack(m *metric, s, t []byte) float64 {
	l, ok := w.linear[m]
	if !ok {
		l = newLinear(m.options)
		w.linear[m] = l
	}
	return l.distance(s, t)
}
