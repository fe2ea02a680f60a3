package matrix

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"

	"wad/lib/distance"
	"wad/lib/internal/kernel"
	"wad/lib/internal/panel"
	"wad/lib/internal/symbols"
)

// MaxSymbols is the most bytes that the strings of an Index may have together.
const MaxSymbols = 2_000_000_000

// Index holds a set of strings, its records, numbered from 0 in the order given. It must come
// from [New]. Several goroutines may call its methods at once; each call works on as many
// goroutines as New was told.
type Index struct {
	options distance.Options
	threads int
	records catalog
	layout
	engine  engine
	strands *strandVotes // only for panels on both strands
	workers pool[worker]

	building sync.Mutex // held while the engine or the balls are made ready
	balls    *ballIndex // built by the first search that needs it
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
	if total := totalBytes(seqs); total > MaxSymbols || len(seqs) > math.MaxInt32 {
		return nil, fmt.Errorf("%d bytes in %d strings are over the limit of %d", total, len(seqs), MaxSymbols)
	}
	k, err := kernel.Select()
	if err != nil {
		return nil, err
	}
	x := &Index{options: o.WithDefaults(), threads: threads}
	x.options.Weights = slices.Clone(o.Weights)
	if seqs, err = x.admit(seqs, "record"); err != nil {
		return nil, err
	}

	x.records = newCatalog(seqs)
	x.layout = newLayout(seqs, &x.records)
	o = x.options
	o.BothStrands = false // a worker asks for each strand
	angular := o.Metric == distance.WAD || o.Metric == distance.KmerAngle
	tooLong := slices.ContainsFunc(x.columns, func(s []byte) bool { return len(s) > panel.MaxLength })
	if angular && o.Periodic == distance.Finite && !tooLong {
		columns := x.columns
		if x.options.BothStrands {
			x.strands = new(strandVotes)
			columns = x.strands.orient(columns, o.Unicode)
		}
		x.use(newPanelEngine(columns, o, k, threads))
	} else {
		x.use(newPairEngine(x.columns, o))
	}
	return x, ctx.Err()
}

func (x *Index) use(e engine) {
	x.engine = e
	x.workers.create = func(number int) *worker { return &worker{rower: e.rower(number)} }
}

// amongRecords returns the Index that should measure the records against each other. A few long
// strings have so few pairs that panels would not repay their time, let alone their memory.
func (x *Index) amongRecords() *Index {
	const fewColumns = 6
	e, ok := x.engine.(*panelEngine)
	if !ok || len(x.columns) > fewColumns || totalBytes(x.columns) <= len(x.columns)*panel.MaxBytes {
		return x
	}
	byPairs := &Index{options: x.options, threads: x.threads, records: x.records, layout: x.layout}
	byPairs.use(newPairEngine(x.columns, e.metric.options))
	return byPairs
}

// prepare makes the engine ready to fill rows.
func (x *Index) prepare(ctx context.Context) error {
	x.building.Lock()
	defer x.building.Unlock()
	return x.engine.prepare(ctx)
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

func totalBytes(seqs [][]byte) (total int) {
	for _, s := range seqs {
		total += len(s)
	}
	return total
}
