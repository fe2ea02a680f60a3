package matrix

import (
	"context"
	"errors"

	"wad/internal/parallel"
	"wad/internal/scratch"
	"wad/lib/distance"
)

// pendingBytes is what rows may take while they wait to be emitted.
const pendingBytes = 128 << 20

var errMotifs = errors.New("with PeriodicRef the records are motifs, and only queries can be measured against them")

// Square emits every row of the matrix: rows[k] holds the distances from record first+k to each
// record. The matrix is exactly symmetric.
func (x *Index) Square(ctx context.Context, emit func(first int, rows [][]float64) error) error {
	return x.amongRecords().allPairs(ctx, false, emit)
}

// Triangle is Square with only the distances to later records in each row. Joined, the rows are
// the condensed matrix that SciPy takes.
func (x *Index) Triangle(ctx context.Context, emit func(first int, rows [][]float64) error) error {
	return x.amongRecords().allPairs(ctx, true, emit)
}

// Against emits a row for each query: rows[k] holds the distances from queries[first+k] to each
// record. A stream of queries can be passed a few thousand at a time.
func (x *Index) Against(ctx context.Context, queries [][]byte, emit func(first int, rows [][]float64) error) error {
	queries, err := x.admit(queries, "query")
	if err != nil {
		return err
	}
	return x.stream(ctx, len(queries), func(i int) (seq []byte, column, record int) { return queries[i], 0, 0 }, emit)
}

func (x *Index) allPairs(ctx context.Context, upper bool, emit func(first int, rows [][]float64) error) error {
	if x.options.Periodic == distance.PeriodicRef {
		return errMotifs
	}
	if (!upper || x.shared()) && triangleFits(len(x.columns)) {
		return x.viaTriangle(ctx, upper, emit)
	}
	return x.streamPairs(ctx, upper, emit)
}

// streamPairs emits the rows of all pairs without keeping any.
func (x *Index) streamPairs(ctx context.Context, upper bool, emit func(first int, rows [][]float64) error) error {
	later := x.laterColumns(false)
	return x.stream(ctx, len(x.columnOf), func(r int) (seq []byte, column, record int) {
		if upper {
			return x.records.seq(r), later[r], r + 1
		}
		return x.records.seq(r), 0, 0
	}, emit)
}

// rowsPerTask returns enough rows to reuse a panel while it is in the cache, but few enough to
// share the work out evenly and to bound the memory.
func (x *Index) rowsPerTask(rows, rowBytes int) int {
	const most, tasksPerThread = 128, 4
	return max(1, min(most, rows/(tasksPerThread*x.threads), pendingBytes/parallel.Slots(x.threads)/(rowBytes+1)))
}

func tasks(rows, perTask int) int { return (rows + perTask - 1) / perTask }

// batch is the rows of one task, as they are emitted.
type batch struct {
	block block
	rows  [][]float64
}

// reset makes room for n rows, and returns them.
func (b *batch) reset(n, width int) []row {
	b.rows = scratch.Sized(b.rows, n)
	return b.block.reset(n, width)
}

// stream computes n rows and emits them. ask gives each one's string, and the first column and
// first record that it needs.
func (x *Index) stream(ctx context.Context, n int, ask func(i int) (seq []byte, column, record int), emit func(first int, rows [][]float64) error) error {
	if err := x.prepare(ctx); err != nil {
		return err
	}
	perTask := x.rowsPerTask(n, 8*len(x.columnOf))
	compute := func(_, task int, b *batch) error {
		w := x.workers.get()
		defer x.workers.put(w)
		first := task * perTask
		out := b.reset(min(perTask, n-first), len(x.columnOf))
		rows := out
		if x.shared() {
			rows = w.block.reset(len(out), len(x.columns))
		}
		for i := range rows {
			var record int
			rows[i].seq, rows[i].from, record = ask(first + i)
			b.rows[i] = out[i].cells[record:]
		}
		if err := x.fill(ctx, w, rows); err != nil || !x.shared() {
			return err
		}
		for i, r := range rows {
			x.spread(b.rows[i], r.cells)
		}
		return nil
	}
	return parallel.Ordered(ctx, x.threads, tasks(n, perTask), compute, func(task int, b *batch) error {
		return emit(task*perTask, b.rows)
	})
}
