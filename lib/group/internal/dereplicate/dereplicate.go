// Package dereplicate takes reads and their abundances, and gives the distinct sequences.
//
// All that it gives, but for the numbers of the records, depends only on which sequences there are and
// how many reads each has. So shuffling or dereplicating the records, giving all of them again, or
// reverse-complementing all of them, changes nothing that follows. It reads each record once.
package dereplicate

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/zeebo/xxh3"

	"wad/lib/distance"
	"wad/lib/group/internal/compare"
	"wad/lib/group/internal/work"
	"wad/lib/internal/similarity"
	"wad/lib/internal/symbols"
)

// Source is the public type of that name.
type Source interface {
	Len() int
	Append(buf []byte, i int) ([]byte, error)
}

// Input is the distinct sequences of a Source.
type Input struct {
	Alphabet similarity.Alphabet
	Flipped  bool       // every sequence is read as its reverse complement
	Distinct []Distinct // in the order of sampling
	Of       []int32    // each record's place in Distinct

	src        Source
	repetition repetition
}

// Distinct is one distinct sequence.
type Distinct struct {
	Record int32 // the first
	Bytes  int32
	Reads  int64 // that it stands for
}

// A digest stands for the sequence of a record: at 128 bits, no two are equal by chance.
type digest struct {
	xxh3.Uint128
	reverse       uint64 // of the other strand
	record, bytes int32
}

// A run is the digests of one distinct sequence.
type run struct {
	rank       uint64
	reads      int64
	start, end int32
}

// Read dereplicates src. Record i stands for sizes[i] reads, or for one if sizes is nil.
func Read(pool *work.Pool, src Source, sizes []int64, text bool) (*Input, error) {
	digests, err := digestsOf(pool, src, text)
	if err != nil {
		return nil, err
	}
	runs := sortIntoRuns(digests, sizes)
	in := &Input{src: src, repetition: findRepetition(runs)}
	some := make([]int32, min(len(runs), alphabetReads))
	for i := range some {
		some[i] = digests[runs[i].start].record
	}
	in.Alphabet, err = FindAlphabet(src, some, text)
	if err != nil {
		return nil, err
	}
	var forward, reverse uint64
	for _, r := range runs {
		forward, reverse = forward+digests[r.start].Hi, reverse+digests[r.start].reverse
	}
	in.Flipped = in.Alphabet.Kind == similarity.DNA && reverse < forward
	in.order(digests, runs)
	return in, nil
}

func digestsOf(pool *work.Pool, src Source, text bool) ([]digest, error) {
	type buffers struct{ seq, reverse []byte }
	workers := work.PerWorker(pool.Threads, func() *buffers { return &buffers{} })
	digests := make([]digest, src.Len())
	pool.Step(0.05)
	return digests, pool.Each(len(digests), func(worker, i int) (err error) {
		w := workers[worker]
		w.seq, err = src.Append(w.seq[:0], i)
		if err != nil {
			return err
		}
		if err := (distance.Options{Unicode: text}).Check(w.seq); err != nil {
			return fmt.Errorf("record %d: %w", i+1, err)
		}
		if !text {
			compare.Fold(w.seq)
			w.reverse = symbols.ReverseComplement(w.reverse, w.seq, false)
		}
		digests[i] = digest{xxh3.Hash128(w.seq), xxh3.Hash128(w.reverse).Hi, int32(i), int32(len(w.seq))}
		return nil
	})
}

func sortIntoRuns(digests []digest, sizes []int64) (runs []run) {
	slices.SortFunc(digests, func(a, b digest) int {
		if a.Hi != b.Hi {
			return cmp.Compare(a.Hi, b.Hi)
		}
		return cmp.Or(cmp.Compare(a.Lo, b.Lo), cmp.Compare(a.record, b.record))
	})
	for i, d := range digests {
		if i == 0 || d.Uint128 != digests[i-1].Uint128 {
			runs = append(runs, run{start: int32(i)})
		}
		last := &runs[len(runs)-1]
		last.end = int32(i + 1)
		if sizes == nil {
			last.reads++
		} else {
			last.reads += sizes[d.record]
		}
	}
	return runs
}

// order puts the distinct sequences in a random order, in which one with c copies comes c times as early.
func (in *Input) order(digests []digest, runs []run) {
	for i, r := range runs {
		hash := digests[r.start].Hi
		if in.Flipped {
			hash = digests[r.start].reverse
		}
		runs[i].rank = hash / uint64(in.repetition.copies(r.reads))
	}
	slices.SortFunc(runs, func(a, b run) int {
		if a.rank != b.rank {
			return cmp.Compare(a.rank, b.rank)
		}
		return cmp.Compare(a.start, b.start)
	})
	in.Distinct, in.Of = make([]Distinct, len(runs)), make([]int32, len(digests))
	for id, r := range runs {
		in.Distinct[id] = Distinct{digests[r.start].record, digests[r.start].bytes, r.reads}
		for _, d := range digests[r.start:r.end] {
			in.Of[d.record] = int32(id)
		}
	}
}

// Load returns a distinct sequence, valid until p is used again.
func (in *Input) Load(p *compare.Preparer, id int32) (_ compare.Read, err error) {
	p.Seq, err = in.src.Append(p.Seq[:0], int(in.Distinct[id].Record))
	if err != nil {
		return compare.Read{}, err
	}
	return p.Prepare(in.Flipped), nil
}

// InRecordOrder returns the distinct sequences from one place in the order of sampling up to
// another, as they lie in the Source, which is quickest to read from front to back.
func (in *Input) InRecordOrder(from, to int) []int32 {
	ids := make([]int32, 0, to-from)
	for record, id := range in.Of {
		if from <= int(id) && int(id) < to && int(in.Distinct[id].Record) == record {
			ids = append(ids, id)
		}
	}
	return ids
}
