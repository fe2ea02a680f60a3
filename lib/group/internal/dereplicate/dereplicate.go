// Package dereplicate takes reads and their abundances, and gives the distinct sequences.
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

// Input is the distinct sequences of a Source. Their order, and the strand on which they are read,
// depend on their content alone. So shuffling the records, or reverse-complementing all of them,
// changes nothing that follows.
type Input struct {
	src      Source
	Alphabet similarity.Alphabet
	Flipped  bool       // every sequence is read as its reverse complement
	Distinct []Distinct // in the order of sampling
	Of       []int32    // each record's place in distinct
}

// Distinct is one distinct sequence.
type Distinct struct {
	Record int32 // the first
	Bytes  int32
	Copies int64 // the reads that it stands for
}

// Load returns a distinct sequence, valid until p is used again.
func (in *Input) Load(p *compare.Preparer, id int32) (_ compare.Read, err error) {
	if p.Seq, err = in.src.Append(p.Seq[:0], int(in.Distinct[id].Record)); err != nil {
		return compare.Read{}, err
	}
	return p.Prepare(in.Flipped), nil
}

// A digest stands for a sequence: at 128 bits, no two are equal by chance.
type digest struct {
	xxh3.Uint128
	reverse       uint64 // of the other strand
	record, bytes int32
}

// Read reads every record once.
func Read(pool *work.Pool, src Source, sizes []int64, text bool) (*Input, error) {
	type surveyor struct {
		symbolCounts
		seq, reverse []byte
	}
	workers := work.PerWorker(pool.Threads, func() *surveyor { return &surveyor{symbolCounts: symbolCounts{runes: map[rune]int64{}}} })
	digests := make([]digest, src.Len())
	pool.Step(0.05)
	err := pool.Each(len(digests), func(worker, i int) (err error) {
		w := workers[worker]
		if w.seq, err = src.Append(w.seq[:0], i); err != nil {
			return err
		}
		if err := (distance.Options{Unicode: text}).Check(w.seq); err != nil {
			return fmt.Errorf("record %d: %w", i+1, err)
		}
		if !text {
			compare.Fold(w.seq)
			w.reverse = symbols.ReverseComplement(w.reverse, w.seq, false)
		}
		w.add(w.seq, text)
		digests[i] = digest{xxh3.Hash128(w.seq), xxh3.Hash128(w.reverse).Hi, int32(i), int32(len(w.seq))}
		return nil
	})
	if err != nil {
		return nil, err
	}
	counts := make([]*symbolCounts, len(workers))
	for i, w := range workers {
		counts[i] = &w.symbolCounts
	}
	in := &Input{src: src, Alphabet: alphabetOf(counts, text)}
	var forward, reverse uint64
	for _, d := range digests {
		forward, reverse = forward+d.Hi, reverse+d.reverse
	}
	in.Flipped = in.Alphabet.Kind == similarity.DNA && reverse < forward
	in.order(digests, sizes)
	return in, nil
}

// order finds the distinct sequences and puts them in a random order in which c copies come c
// times as early.
func (in *Input) order(digests []digest, sizes []int64) {
	slices.SortFunc(digests, func(a, b digest) int {
		if a.Hi != b.Hi {
			return cmp.Compare(a.Hi, b.Hi)
		}
		return cmp.Or(cmp.Compare(a.Lo, b.Lo), cmp.Compare(a.record, b.record))
	})
	type entry struct {
		rank   uint64
		copies int64
		first  int32 // in digests
	}
	var entries []entry
	for i, d := range digests {
		if i == 0 || d.Uint128 != digests[i-1].Uint128 {
			entries = append(entries, entry{rank: d.Hi, first: int32(i)})
		}
		last := &entries[len(entries)-1]
		if last.copies++; sizes != nil {
			last.copies += sizes[d.record] - 1
		}
		if in.Flipped {
			last.rank = d.reverse
		}
	}
	for i := range entries {
		entries[i].rank /= uint64(entries[i].copies)
	}
	slices.SortFunc(entries, func(a, b entry) int {
		if a.rank != b.rank {
			return cmp.Compare(a.rank, b.rank)
		}
		return cmp.Compare(a.first, b.first)
	})
	in.Distinct, in.Of = make([]Distinct, len(entries)), make([]int32, len(digests))
	for id, e := range entries {
		first := digests[e.first]
		in.Distinct[id] = Distinct{first.record, first.bytes, e.copies}
		for i := int(e.first); i < len(digests) && digests[i].Uint128 == first.Uint128; i++ {
			in.Of[digests[i].record] = int32(id)
		}
	}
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
