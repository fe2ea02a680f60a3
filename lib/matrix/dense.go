package matrix

import (
	"context"
	"errors"
	"slices"

	"wad/internal/scratch"
	"wad/lib/distance"
	"wad/lib/internal/parallel"
)

// What rows may take while they wait to be emitted, and what a kept triangle may.
const (
	pendingBytes  = 128 << 20
	triangleBytes = 512 << 20
)

var errMotifs = errors.New("with PeriodicRef the records are motifs, and only queries can be measured against them")

// Square emits every row of the matrix: rows[k] holds the distances from record first+k to each
// record. The matrix is exactly symmetric.
func (x *Index) Square(ctx context.Context, emit func(first int, rows [][]float64) error) error {
	return x.allPairs(ctx, false, emit)
}

// Triangle is Square with only the distances to later records in each row. Joined, the rows are
// the condensed matrix that SciPy takes.
func (x *Index) Triangle(ctx context.Context, emit func(first int, rows [][]float64) error) error {
	return x.allPairs(ctx, true, emit)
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
	n := len(x.columns)
	if reused := !upper || x.hasRepeats(); reused && n*(n-1)/2 <= triangleBytes/8 {
		return x.viaTriangle(ctx, upper, emit)
	}
	later := x.laterColumns()
	return x.stream(ctx, len(x.columnOf), func(r int) (seq []byte, column, record int) {
		if upper {
			return x.records.seq(r), later[r], r + 1
		}
		return x.records.seq(r), 0, 0
	}, emit)
}

// hasRepeats reports whether some records share a column.
func (x *Index) hasRepeats() bool { return len(x.columns) < len(x.columnOf) }

// laterColumns returns, for each record, the first column that a later record has.
func (x *Index) laterColumns() []int {
	later, first := make([]int, len(x.columnOf)), len(x.columns)
	for r, column := range slices.Backward(x.columnOf) {
		later[r], first = first, min(first, int(column))
	}
	return later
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

// stream computes n rows and emits them. ask gives each one's string, and the first column and
// first record that it needs.
func (x *Index) stream(ctx context.Context, n int, ask func(i int) (seq []byte, column, record int), emit func(first int, rows [][]float64) error) error {
	if err := x.engine.prepare(ctx); err != nil {
		return err
	}
	perTask := x.rowsPerTask(n, 8*len(x.columnOf))
	compute := func(id, task int, b *batch) error {
		first := task * perTask
		out := b.block.reset(min(perTask, n-first), len(x.columnOf))
		rows := out
		if x.hasRepeats() {
			rows = x.workers[id].block.reset(len(out), len(x.columns))
		}
		b.rows = scratch.Sized(b.rows, len(out))
		for i := range rows {
			var record int
			rows[i].seq, rows[i].from, record = ask(first + i)
			b.rows[i] = out[i].cells[record:]
		}
		if err := x.fill(ctx, id, rows); err != nil || !x.hasRepeats() {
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

// spread fills the cells of the last len(byRecord) records from a row of columns.
func (x *Index) spread(byRecord, byColumn []float64) {
	for i, column := range x.columnOf[len(x.columnOf)-len(byRecord):] {
		byRecord[i] = byColumn[column]
	}
}
