package matrix

import (
	"context"
	"slices"

	"wad/internal/parallel"
	"wad/internal/scratch"
)

// triangleBytes is the most that a kept triangle may take.
const triangleBytes = 512 << 20

func triangleFits(columns int) bool { return columns*(columns-1)/2 <= triangleBytes/8 }

// triangle keeps the distance between every two columns, so that none is computed twice for the
// other half of a square or for a copy.
type triangle struct {
	n     int
	cells []float64
}

// row returns the distances from column c to the later ones.
func (t triangle) row(c int) []float64 { return t.cells[t.start(c):][:t.n-1-c] }

func (t triangle) start(c int) int { return c * (2*t.n - c - 1) / 2 }

// mirror completes rows, whose from is their own column, reading each earlier row of the triangle
// only once. Cells before first are not needed.
func (t triangle) mirror(rows []row, first int) {
	last := 0
	for _, r := range rows {
		last = max(last, r.from)
	}
	for c := first; c < last; c++ {
		later := t.row(c)
		for i := range rows {
			if r := &rows[i]; r.from > c {
				r.cells[c] = later[r.from-c-1]
			}
		}
	}
	for _, r := range rows {
		r.cells[r.from] = 0
		copy(r.cells[r.from+1:], t.row(r.from))
	}
}

// viaTriangle emits the rows of all pairs. A task computes the columns that first appear among its
// records; its rows need those of earlier tasks too, so they are put together in order.
func (x *Index) viaTriangle(ctx context.Context, upper bool, emit func(first int, rows [][]float64) error) error {
	if err := x.prepare(ctx); err != nil {
		return err
	}
	n, records := len(x.columns), len(x.columnOf)
	t := triangle{n, scratch.Large[float64](n * (n - 1) / 2)}
	perTask := x.rowsPerTask(records, 8*records)
	own := func(task int) []int32 { return x.columnOf[task*perTask : min((task+1)*perTask, records)] }
	// Columns are numbered in order of first appearance, so those of a task are consecutive.
	seen := make([]int, tasks(records, perTask)+1)
	for task := range len(seen) - 1 {
		seen[task+1] = max(seen[task], int(slices.Max(own(task)))+1)
	}

	compute := func(_, task int, _ *struct{}) error {
		w := x.workers.get()
		defer x.workers.put(w)
		rows := w.block.reset(seen[task+1]-seen[task], n)
		for i := range rows {
			c := seen[task] + i
			rows[i].seq, rows[i].from = x.columns[c], c+1
		}
		if err := x.fill(ctx, w, rows); err != nil {
			return err
		}
		for _, r := range rows {
			copy(t.row(r.from-1), r.cells[r.from:])
		}
		return nil
	}

	later := x.laterColumns(false)
	var byColumn block
	var out batch
	assemble := func(task int, _ *struct{}) error {
		first, columns := task*perTask, own(task)
		rows, byRecord := byColumn.reset(len(columns), n), out.reset(len(columns), records)
		const share = 16 // rows that read a cache line of the triangle together
		err := parallel.For(ctx, x.threads, tasks(len(rows), share), func(_, part int) {
			from, to := part*share, min((part+1)*share, len(rows))
			for i := from; i < to; i++ {
				rows[i].from = int(columns[i])
			}
			needed := 0
			if upper {
				needed = later[first+from]
			}
			t.mirror(rows[from:to], needed)
			for i := from; i < to; i++ {
				out.rows[i] = rows[i].cells
				if x.shared() {
					out.rows[i] = byRecord[i].cells
					if upper {
						out.rows[i] = out.rows[i][first+i+1:]
					}
					x.spread(out.rows[i], rows[i].cells)
				}
			}
		})
		if err != nil {
			return err
		}
		return emit(first, out.rows)
	}
	return parallel.Ordered(ctx, x.threads, len(seen)-1, compute, assemble)
}
