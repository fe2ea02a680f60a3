package variant

import (
	"cmp"
	"context"
	"fmt"
	"sync"

	"wad/internal/parallel"
	"wad/lib/variant/internal/errormodel"
	"wad/lib/variant/internal/pileup"
	"wad/lib/variant/internal/split"
)

// bytesPerRecord is about what the steps keep for each.
const bytesPerRecord = 100

// The share of the work that is done after each step, on a usual run.
const surveyed, grouped, learnt, resolved, placed = 0.05, 0.45, 0.5, 0.6, 0.98

// run holds what each step of [Find] leaves for the later ones.
type run struct {
	grouped    bool
	regions    bool
	ends       pileup.Ends
	in         *input
	grouping   *grouping
	pools      []pool
	model      *errormodel.Model
	molecules  []*molecule
	placements []placement // by record
}

// Find resolves each group of reads in each sample into variants. Record i is read i of src.
func Find(ctx context.Context, src Source, records []Record, o Options) (*Result, error) {
	if err := check(records, &o); err != nil {
		return nil, err
	}
	progress := o.Progress
	if progress == nil {
		progress = func(float64) {}
	}
	r := &run{grouped: o.Grouped, regions: o.Regions}
	var err error
	if r.ends.Panel, err = panelOf(o.Primers); err != nil {
		return nil, err
	}
	if r.in, err = survey(ctx, src, records, parallel.ThreadsOrAll(o.Threads)); err != nil {
		return nil, err
	}
	if r.grouping, err = groupRecords(ctx, r.in, &o, between(progress, surveyed, grouped)); err != nil {
		return nil, err
	}
	if err = r.findMolecules(ctx, progress); err != nil {
		return nil, err
	}
	defer progress(1)
	return r.result(&o), nil
}

// findMolecules finds those of every pool, and places every read.
func (r *run) findMolecules(ctx context.Context, progress func(float64)) (err error) {
	r.pools, r.placements = r.grouping.pools(r.in), make([]placement, len(r.in.records))
	r.ends.Plain = r.regions
	r.model, r.ends.Plain, err = r.learn(ctx)
	if err != nil {
		return err
	}
	found, err := r.resolve(ctx, r.pools, between(progress, learnt, resolved))
	if err != nil {
		return err
	}
	own := make([][]int, len(r.pools))
	r.add(own, found)
	r.dropEchoes(own)
	if err = r.borrow(ctx, own); err != nil {
		return err
	}
	if err = r.place(ctx, r.pools, own, between(progress, resolved, placed)); err != nil {
		return err
	}
	if err = r.searchLeftovers(ctx, r.pools, own); err != nil {
		return err
	}
	return r.findChimeras(ctx)
}

// between returns the progress of a step that lies between two shares of the whole.
func between(progress func(float64), from, to float64) func(float64) {
	return func(fraction float64) { progress(from + float64(fraction*(to-from))) }
}

// check refuses records and options that make no sense, and fills in the defaults.
func check(records []Record, o *Options) error {
	if len(records) > MaxRecords {
		return fmt.Errorf("%w: it has %d records, and the limit is %d", ErrTooLarge, len(records), MaxRecords)
	}
	if o.MinReads < 0 || !(o.MinShare >= 0 && o.MinShare <= 1) {
		return fmt.Errorf("MinReads is %d and MinShare %g, but neither may be negative, nor a share above 1", o.MinReads, o.MinShare)
	}
	o.Grouped = o.Grouped || o.Regions
	o.MinReads = cmp.Or(o.MinReads, split.FewestReads)
	const mostReads = 1 << 53 // so that every count is exact as a float64
	var reads int64
	for i, r := range records {
		if r.Size < 1 || r.Sample < 0 || o.Grouped && (r.Group < None || r.Group >= MaxRecords) {
			return fmt.Errorf("record %d has size %d, sample %d and group %d, of which one is out of range", i+1, r.Size, r.Sample, r.Group)
		}
		if r.Haplotype > 2 {
			return fmt.Errorf("record %d has haplotype %d, and not 0, 1 or 2", i+1, r.Haplotype)
		}
		if reads += min(r.Size, mostReads); reads >= mostReads {
			return fmt.Errorf("%w: its sizes add up to more than %d reads", ErrTooLarge, int64(mostReads))
		}
	}
	if o.Reserve != nil {
		return o.Reserve(int64(len(records)) * bytesPerRecord)
	}
	return nil
}

// add takes in the molecules found in each pool, and lists their numbers in own.
func (r *run) add(own [][]int, found [][]*molecule) {
	for i := range found {
		for _, mol := range found[i] {
			own[i], r.molecules = append(own[i], len(r.molecules)), append(r.molecules, mol)
		}
	}
}

// counter returns a function to call as each of so many tasks ends, from any goroutine.
func counter(tasks int, progress func(float64)) func() {
	var mutex sync.Mutex
	done := 0
	return func() {
		mutex.Lock()
		defer mutex.Unlock()
		done++
		progress(float64(done) / float64(tasks))
	}
}
