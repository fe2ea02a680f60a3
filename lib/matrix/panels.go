package matrix

import (
	"context"
	"math"

	"wad/lib/distance"
	"wad/lib/internal/kernel"
	"wad/lib/internal/panel"
	"wad/lib/internal/parallel"
	"wad/lib/internal/weights"
)

// panelBytes keeps a panel of long strings small enough for the cache, and for the half of it that
// a triangle wastes.
const panelBytes = 1 << 18

// panelEngine computes angle distances with package panel.
type panelEngine struct {
	columns    [][]byte
	metric     metric
	vocabulary *panel.Vocabulary
	workers    []*panelWorker
	panels     []*panel.Panel // of consecutive columns
	ends       []int          // the column after each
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
	e := &panelEngine{columns: columns, metric: newMetric(o), workers: make([]*panelWorker, threads)}
	e.vocabulary = panel.NewVocabulary(columns, panel.Config{
		Kernel: k, Scheme: e.metric.scheme, Unicode: o.Unicode, Sqrt: o.Counts == distance.Sqrt,
	})
	return e
}

func (e *panelEngine) prepare(ctx context.Context) error {
	if e.panels != nil {
		return nil
	}
	panels, err := e.build(ctx, 0, len(e.workers), e.columns, cut(e.columns, count(len(e.columns)), panel.MaxColumns), &e.metric)
	if err != nil {
		return err
	}
	end := 0
	for _, p := range panels {
		end += len(p.Members)
		e.panels, e.ends = append(e.panels, p), append(e.ends, end)
	}
	return nil
}

// cut divides members into runs of at most so many columns, and of panelBytes unless one is longer.
func cut(seqs [][]byte, members []int32, columns int) (runs [][]int32) {
	for len(members) > 0 {
		n, size := 1, len(seqs[members[0]])
		for ; n < min(len(members), columns); n++ {
			if size += len(seqs[members[n]]); size > panelBytes {
				break
			}
		}
		runs, members = append(runs, members[:n]), members[n:]
	}
	return runs
}

// build makes a panel of each run, on the given number of workers from first on.
func (e *panelEngine) build(ctx context.Context, first, threads int, seqs [][]byte, runs [][]int32, m *metric) ([]*panel.Panel, error) {
	panels := make([]*panel.Panel, len(runs))
	err := parallel.For(ctx, threads, len(runs), func(worker, i int) {
		panels[i] = e.worker(first+worker).Build(seqs, runs[i], m.scheme)
	})
	return panels, err
}

func (e *panelEngine) worker(id int) *panelWorker {
	if e.workers[id] == nil {
		e.workers[id] = &panelWorker{Worker: e.vocabulary.NewWorker(), engine: e, linear: map[*metric]linear{}}
	}
	return e.workers[id]
}

func (e *panelEngine) rower(id int) rower { return e.worker(id) }

type panelWorker struct {
	*panel.Worker
	engine  *panelEngine
	queries []panel.Query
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
	distances, complete := w.Measure(p, q, math.Inf(1))
	cells := r.cells
	for c, column := range p.Members[:len(distances)] {
		cells[column] = distances[c]
	}
	if complete {
		return
	}
	for c, column := range p.Members {
		if math.IsNaN(cells[column]) && int(column) >= r.from {
			cells[column] = w.fallBack(&w.engine.metric, r.seq, p.Seq(c))
		}
	}
}

// measure is Worker.Measure with the distances that it leaves filled in.
func (w *panelWorker) measure(m *metric, p *panel.Panel, q *panel.Query, bound float64) []float64 {
	distances, complete := w.Measure(p, q, bound)
	if complete {
		return distances
	}
	for c, d := range distances {
		if math.IsNaN(d) {
			distances[c] = w.fallBack(m, q.Seq(), p.Seq(c))
		}
	}
	return distances
}

func (w *panelWorker) fallBack(m *metric, s, t []byte) float64 {
	l, ok := w.linear[m]
	if !ok {
		l = newLinear(m.options)
		w.linear[m] = l
	}
	return l.distance(s, t)
}
