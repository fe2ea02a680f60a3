package matrix

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"

	"wad/lib/distance"
	"wad/lib/internal/kernel"
	"wad/lib/internal/panel"
	"wad/lib/internal/symbols"
)

// MaxSymbols is the most bytes that the strings of an Index may have together.
const MaxSymbols = 2_000_000_000

// Index holds a set of strings, its records, numbered from 0 in the order given. It must come
// from [New]. Its methods use many goroutines, but only one of them may be running at a time.
type Index struct {
	options distance.Options
	threads int
	records catalog
	// Dense rows have a cell for each of columns, and record r's is columnOf[r].
	columns  [][]byte
	columnOf []int32
	engine   engine
	workers  []worker
	cells    *cells // built by the first search that needs them
}

// New indexes seqs, which must not change while the Index is in use. It works on as many
// goroutines as threads says, or one a CPU if that is 0.
func New(ctx context.Context, seqs [][]byte, o distance.Options, threads int) (*Index, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	if threads < 0 {
		return nil, fmt.Errorf("threads must not be negative, not %d", threads)
	}
	if threads == 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	total := 0
	for _, s := range seqs {
		total += len(s)
	}
	if total > MaxSymbols || len(seqs) > math.MaxInt32 {
		return nil, fmt.Errorf("%d bytes in %d strings are over the limit of %d", total, len(seqs), MaxSymbols)
	}
	k, err := kernel.Select()
	if err != nil {
		return nil, err
	}
	x := &Index{options: o.WithDefaults(), threads: threads, workers: make([]worker, threads)}
	x.options.Weights = slices.Clone(o.Weights)
	if seqs, err = x.admit(seqs, "record"); err != nil {
		return nil, err
	}

	x.records = newCatalog(seqs)
	x.columns, x.columnOf = x.records.distinct, x.records.kind
	// A few repeats cost less to compute again than to look up.
	if repeats := len(seqs) - len(x.columns); repeats <= len(seqs)/32 {
		x.columns, x.columnOf = seqs, count(len(seqs))
	}
	x.engine = newEngine(x, k)
	return x, ctx.Err()
}

// admit checks strings, and returns them as they are compared.
func (x *Index) admit(seqs [][]byte, noun string) ([][]byte, error) {
	seqs = slices.Clone(seqs)
	for i, s := range seqs {
		if err := x.options.Check(s); err != nil {
			return nil, fmt.Errorf("%s %d: %w", noun, i+1, err)
		}
		if x.options.BothStrands {
			seqs[i] = symbols.AsDNA(nil, s)
		}
	}
	return seqs, nil
}

func newEngine(x *Index, k kernel.Kernel) engine {
	o := x.options
	o.BothStrands = false // a worker asks for each strand
	angular := o.Metric == distance.WAD || o.Metric == distance.KmerAngle
	tooLong := slices.ContainsFunc(x.columns, func(s []byte) bool { return len(s) > panel.MaxLength })
	if angular && o.Periodic == distance.Finite && !tooLong {
		return newPanelEngine(x.columns, o, k, x.threads)
	}
	return newPairEngine(x.columns, o)
}

// count returns 0, 1, …, n − 1.
func count(n int) []int32 {
	numbers := make([]int32, n)
	for i := range numbers {
		numbers[i] = int32(i)
	}
	return numbers
}
