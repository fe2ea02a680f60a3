package readset

import (
	"math/bits"
	"strings"

	"wad/cmd/internal/formats/varianttable"
	"wad/cmd/internal/input/seqstore"
	"wad/internal/iupac"
	"wad/lib/variant"
)

// Examples keeps an even choice of the reads of each call, for a picture. Close it after use.
// A nil one keeps nothing.
type Examples struct {
	groups, reads int
	store         *seqstore.Store
	kept          []example
	records       int // of the results so far
	byCall        map[callKey][]int
}

// An example is an entry of the store, which stands some number of times.
type example struct{ record, sample, times int }

type callKey struct{ variant, sample int }

// NewExamples keeps at most so many reads of each call, in at least so many of the largest groups.
func NewExamples(groups, reads int) *Examples {
	return &Examples{groups: groups, reads: reads, store: seqstore.New(heldInMemory / 4)}
}

// Choose takes the examples of a whole input.
func (e *Examples) Choose(s *Set, result *variant.Result) error {
	if err := e.add(s, s.Records, result, nil); err != nil {
		return err
	}
	return e.finish(result, nil)
}

// add chooses among the records of one more result. samples renumbers theirs, unless it is nil.
func (e *Examples) add(src variant.Source, records []variant.Record, result *variant.Result, samples []int) error {
	if e == nil {
		return nil
	}
	type tally struct{ seen, all int64 }
	calls := map[callKey]*tally{}
	largest := varianttable.Largest(result.Variants)
	for _, members := range largest[:min(len(largest), e.groups)] {
		for _, v := range members {
			for _, call := range result.Variants[v].Calls {
				calls[callKey{v, call.Sample}] = &tally{all: call.Reads}
			}
		}
	}
	var seq []byte
	for i, a := range result.Records {
		t := calls[callKey{a.Variant, records[i].Sample}]
		if t == nil {
			continue
		}
		before := e.due(t.seen, t.all)
		t.seen += records[i].Size
		x := example{e.records + i, records[i].Sample, e.due(t.seen, t.all) - before}
		if x.times == 0 {
			continue
		}
		if samples != nil {
			x.sample = samples[x.sample]
		}
		var err error
		if seq, _, err = src.Append(seq[:0], nil, i); err != nil {
			return err
		}
		if err := e.store.Add(onStrand(seq, a.Reverse)); err != nil {
			return err
		}
		e.kept = append(e.kept, x)
	}
	e.records += len(records)
	return nil
}

// onStrand spells a read as its variant is spelt, in place.
func onStrand(seq []byte, reverse bool) []byte {
	for i, letter := range seq {
		seq[i] = "NACGTTACGTT"[1+strings.IndexByte("ACGTUacgtu", letter)]
	}
	if reverse {
		iupac.Turn(seq)
	}
	return seq
}

// due returns how many examples the first of a call's reads should give.
func (e *Examples) due(first, all int64) int {
	high, low := bits.Mul64(uint64(min(first, all)), uint64(min(all, int64(e.reads))))
	examples, _ := bits.Div64(high, low, uint64(all))
	return int(examples)
}

// finish takes the variants from the result of all the records. samples is as for add.
func (e *Examples) finish(result *variant.Result, samples []int) error {
	if e == nil {
		return nil
	}
	e.byCall = map[callKey][]int{}
	for entry, x := range e.kept {
		key := callKey{result.Records[x.record].Variant, x.sample}
		if samples != nil {
			key.sample = samples[x.sample]
		}
		e.byCall[key] = append(e.byCall[key], entry)
	}
	return e.store.Finish()
}

// Of returns the examples of a variant in a sample, in capitals and on its strand.
func (e *Examples) Of(variant, sample int) (reads [][]byte, _ error) {
	for _, entry := range e.byCall[callKey{variant, sample}] {
		seq, err := e.store.Append(nil, entry)
		if err != nil {
			return nil, err
		}
		for range e.kept[entry].times {
			reads = append(reads, seq)
		}
	}
	return reads, nil
}

// Close frees the temporary file.
func (e *Examples) Close() {
	if e != nil {
		e.store.Close()
	}
}
