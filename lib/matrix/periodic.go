package matrix

import (
	"context"
	"slices"

	"wad/lib/distance"
	"wad/lib/internal/kernel"
	"wad/lib/internal/motifs"
	"wad/lib/internal/symbols"
	"wad/lib/internal/weights"
)

const (
	// setSymbols is about the most symbols of motifs, or of queries, that are worked on together.
	setSymbols = 1 << 16
	// Making an index takes up to about so many bytes a motif and a symbol, and may take so many in all.
	bytesPerMotif, bytesPerMotifSymbol, maxMotifBytes = 1700, 300, 512 << 20
	// maxQuery is the longest string that gets a tree, which takes about 100 bytes a symbol.
	maxQuery = 1 << 20
)

// motifEngine computes periodic distances, for a set of consecutive columns at a time.
type motifEngine struct {
	columns [][]byte
	options distance.Options
	kernel  kernel.Kernel
	longest int // a longer string goes to the pair engine
	sets    []*motifs.Set
	starts  []int // the first column of each set, and then of the next to be indexed
}

// newMotifEngine returns nil if the distance is not periodic, or the columns cannot be indexed.
func newMotifEngine(columns [][]byte, o distance.Options) engine {
	k, err := kernel.Select()
	if o.Periodic == distance.Finite || err != nil {
		return nil
	}
	e, size := &motifEngine{columns: columns, options: o, kernel: k, longest: maxQuery, starts: []int{0}}, 0
	for _, s := range columns {
		size += bytesPerMotif + bytesPerMotifSymbol*len(s)
		e.longest = min(e.longest, motifs.MaxProduct/max(len(s), 1))
	}
	if size > maxMotifBytes || slices.ContainsFunc(columns, e.unfit) {
		return nil
	}
	return e
}

// unfit reports whether s is too long for package motifs, or has symbols of several bytes.
func (e *motifEngine) unfit(s []byte) bool {
	return len(s) > e.longest || symbols.Len(s, e.options.Unicode) < len(s)
}

func (e *motifEngine) prepare(ctx context.Context) error {
	for from := e.starts[len(e.sets)]; from < len(e.columns) && ctx.Err() == nil; from = e.starts[len(e.sets)] {
		to := from + together(e.columns[from:], func(s []byte) int { return len(s) })
		e.sets = append(e.sets, motifs.NewSet(e.columns[from:to], e.options.Counts == distance.Sqrt))
		e.starts = append(e.starts, to)
	}
	return ctx.Err()
}

// together returns how many of the first items to work on at once.
func together[T any](items []T, length func(T) int) (n int) {
	for total := 0; n < min(len(items), motifs.MaxMotifs) && total < setSymbols; n++ {
		total += length(items[n])
	}
	return n
}

func (e *motifEngine) rower(int) rower {
	o := e.options
	measurer := motifs.NewMeasurer(e.kernel, weights.New(o.Rho, o.Weights, o.MaxN), o.Counts == distance.Sqrt)
	return &motifRower{motifEngine: e, measurer: measurer, linear: newLinear(o)}
}

type motifRower struct {
	*motifEngine
	measurer *motifs.Measurer
	queries  [motifs.MaxMotifs]motifs.Query
	linear   linear
}

func (m *motifRower) fill(ctx context.Context, rows []row) error {
	for len(rows) > 0 {
		n := together(rows, func(r row) int { return len(r.seq) })
		if len(m.sets) == 1 {
			n = 1
		}
		if err := m.fillTogether(ctx, rows[:n]); err != nil {
			return err
		}
		rows = rows[n:]
	}
	return nil
}

// fillTogether takes the rows through each set in turn, while that is in the cache.
func (m *motifRower) fillTogether(ctx context.Context, rows []row) error {
	const keptSymbols = 4096 // a longer query's memory is given back
	for i, r := range rows {
		if !m.unfit(r.seq) {
			m.measurer.Prepare(&m.queries[i], r.seq, m.options.Periodic == distance.PeriodicAll)
		}
	}
	for k, set := range m.sets {
		from, to := m.starts[k], m.starts[k+1]
		for i, r := range rows {
			if r.from >= to {
				continue
			}
			alone := func(motif int) {
				if c := from + motif; c >= r.from && ctx.Err() == nil {
					r.cells[c] = m.linear.distance(r.seq, m.columns[c])
				}
			}
			if !m.unfit(r.seq) {
				m.measurer.Measure(&m.queries[i], set, r.cells[from:to], alone)
				continue
			}
			for motif := range to - from {
				alone(motif)
			}
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	for i, r := range rows {
		if len(r.seq) > keptSymbols {
			m.queries[i] = motifs.Query{}
		}
	}
	return nil
}
