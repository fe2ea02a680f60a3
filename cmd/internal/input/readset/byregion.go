package readset

// With --regions, the reads of a region are held only until every file has passed it. The regions are then
// resolved in batches, each large enough to show how the run errs.

import (
	"cmp"
	"slices"

	"wad/cmd/internal/cli/memory"
	"wad/cmd/internal/formats/seqio"
	"wad/cmd/internal/formats/varianttable"
	"wad/cmd/internal/input/samples"
	"wad/lib/variant"
)

// BatchBases is the usual size of a batch. The errors are learnt from an eighth of that.
const BatchBases = 32 << 20

// ByRegion is a job that resolves the regions as they are read.
type ByRegion struct {
	Reads      *seqio.RegionReader
	Samples    *samples.Set
	KeepIDs    bool
	BatchBases int
	Examples   *Examples // or nil
	// Find is variant.Find, with the options.
	Find func(variant.Source, []variant.Record) (*variant.Result, error)

	waiting     map[int][]cutRead // by region
	ready       []batch           // a region each
	held, bases int               // those of all reads in memory, and of those that are ready
	count       int               // of records so far
	results     []*variant.Result
	outcome     Outcome
	origins     []origin // of the outcome's rows
}

// An origin is a record's place in the input.
type origin struct{ file, order int }

type cutRead struct {
	variant.Record
	origin
	id        string
	seq, qual []byte
}

// A batch is a variant.Source.
type batch []cutRead

func (b batch) Append(seq, qual []byte, i int) ([]byte, []byte, error) {
	return append(seq, b[i].seq...), append(qual, b[i].qual...), nil
}

func (b batch) bases() (bases int) {
	for i := range b {
		bases += len(b[i].seq)
	}
	return bases
}

// Run reads the input to its end.
func (j *ByRegion) Run() (*Outcome, error) {
	j.waiting = map[int][]cutRead{}
	if err := j.Reads.Each(j.add, j.passed); err != nil {
		return nil, err
	}
	if err := j.resolve(len(j.ready)); err != nil {
		return nil, err
	}
	return j.finish()
}

func (j *ByRegion) add(from *seqio.Reader, record seqio.Record) error {
	shares, err := j.Samples.Of(&record)
	if err := cmp.Or(err, checkLength(len(record.Seq))); err != nil {
		return from.Errorf("%w", err)
	}
	both := slices.Concat(record.Seq, record.Qual)
	r := cutRead{origin: origin{record.File, j.count}, seq: both[:len(record.Seq)], qual: both[len(record.Seq):]}
	r.Record = variant.Record{
		Size: shares[0].Reads, Sample: shares[0].Sample, Group: record.Region,
		Haplotype: uint8(record.Haplotype()), Reverse: record.Reverse,
	}
	if j.KeepIDs {
		r.id = string(record.ID)
	}
	j.waiting[record.Region] = append(j.waiting[record.Region], r)
	j.count, j.held = j.count+1, j.held+len(r.seq)
	const checkEvery = 1 << 16
	if j.count%checkEvery == 0 {
		return memory.Check(int64(j.held), "holding the reads of unfinished regions", "sort each file with samtools sort, or take fewer reads of the deepest regions")
	}
	return nil
}

// passed keeps a quarter of a batch back, so that the last is never small.
func (j *ByRegion) passed(region int) error {
	reads := batch(j.waiting[region])
	delete(j.waiting, region)
	slices.SortStableFunc(reads, func(a, b cutRead) int { return a.file - b.file })
	j.ready, j.bases = append(j.ready, reads), j.bases+reads.bases()
	if j.bases < j.BatchBases+j.BatchBases/4 {
		return nil
	}
	regions, taken := 0, 0
	for ; taken < j.BatchBases; regions++ {
		taken += j.ready[regions].bases()
	}
	return j.resolve(regions)
}

// resolve finds the variants of the first regions that are ready, and lets their reads go.
func (j *ByRegion) resolve(regions int) error {
	reads := slices.Concat(j.ready[:regions]...)
	bases := reads.bases()
	j.ready, j.bases, j.held = slices.Delete(j.ready, 0, regions), j.bases-bases, j.held-bases
	// The samples' numbers depend on how the files were read side by side, so the batch gets its own.
	records, numbers, samples := make([]variant.Record, len(reads)), map[int]int{}, []int{}
	for i, r := range reads {
		if _, met := numbers[r.Sample]; !met {
			numbers[r.Sample], samples = len(samples), append(samples, r.Sample)
		}
		records[i] = r.Record
		records[i].Sample = numbers[r.Sample]
		j.outcome.Reads += r.Size
		if j.KeepIDs {
			j.outcome.Rows = append(j.outcome.Rows, varianttable.Read{ID: r.id, Sample: r.Sample})
			j.origins = append(j.origins, r.origin)
		}
	}
	result, err := j.Find(reads, records)
	if err != nil {
		return err
	}
	if err := j.Examples.add(reads, records, result, samples); err != nil {
		return err
	}
	renumber(result.Variants, samples)
	j.outcome.Rare += rareReads(records, result)
	j.results = append(j.results, result)
	return nil
}

// renumber changes the sample of each call.
func renumber(variants []variant.Variant, to []int) {
	for _, v := range variants {
		for i := range v.Calls {
			v.Calls[i].Sample = to[v.Calls[i].Sample]
		}
		slices.SortFunc(v.Calls, func(a, b variant.Call) int { return a.Sample - b.Sample })
	}
}

func (j *ByRegion) finish() (*Outcome, error) {
	names, places, err := j.Samples.Finish(j.Reads.FirstReadGroup)
	if err != nil {
		return nil, err
	}
	o, result := &j.outcome, variant.Concat(j.results)
	o.Variants, o.ErrorRate, o.Samples = result.Variants, result.ErrorRate, names
	o.Regions, o.Uncovered, o.MostLackFlanks = len(j.Reads.All), j.Reads.Uncovered(), j.Reads.MostLackFlanks()
	renumber(o.Variants, places)
	if err := j.Examples.finish(result, places); err != nil {
		return nil, err
	}
	for _, region := range j.Reads.All {
		o.Groups = append(o.Groups, samples.Cell(region.Name))
	}
	if !j.KeepIDs {
		return o, nil
	}
	order, rows := make([]int, len(o.Rows)), make([]varianttable.Read, len(o.Rows))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int {
		return cmp.Or(j.origins[a].file-j.origins[b].file, j.origins[a].order-j.origins[b].order)
	})
	rowOf := make([]int, len(order))
	for row, i := range order {
		rows[row], rowOf[i] = varianttable.Read{ID: o.Rows[i].ID, Sample: places[o.Rows[i].Sample], Assignment: result.Records[i]}, row
	}
	for i := range o.Variants {
		if v := &o.Variants[i]; v.Medoid != variant.None {
			v.Medoid = rowOf[v.Medoid]
		}
	}
	o.Rows = rows
	return o, nil
}
