package sketch

import (
	"context"
	"math"
	"math/bits"

	"wad/internal/parallel"
	"wad/internal/scratch"
)

// Index holds the sketches of a set of strings. Any number of Searchers may read it at once.
type Index struct {
	shape Shape
	// Minimizers that agree under mask share a list, which costs a stray hit now and then. Most lists are empty,
	// so only the kept ones are numbered. List i is entries[starts[i]:starts[i+1]].
	mask    uint32
	blocks  []block
	starts  []uint32
	entries []uint32  // twice a string's number plus its minimizer's strand, ascending in each list; then a spare one
	norms   []float32 // for each string, 1/√(its minimizers)
	maxNorm float32
}

// A block has a bit for each of 32 lists that is kept, and the number of those before it.
type block struct{ kept, before uint32 }

// Queries says what will be searched for.
type Queries int

// OwnStrings are those of the index, each to find the others. That needs no list of a single entry, as errors make.
const (
	AnyStrings Queries = iota
	OwnStrings
)

// NewIndex indexes the strings from 0 to count−1, which together may have up to 2³² symbols. It keeps no
// reference to them.
func NewIndex(ctx context.Context, shape Shape, queries Queries, count int, at func(int) []byte, threads int) (*Index, error) {
	expected := 1024
	for i := range count {
		expected += 2 * len(at(i)) / (span(len(at(i))) + 1)
	}
	lists := 1 << min(bits.Len(uint(expected))-1, 28)
	x := &Index{shape: shape, mask: uint32(lists - 1), norms: make([]float32, count)}

	// The sketches are made twice, to count and then to file, rather than kept.
	sizes := scratch.Large[uint32](lists)
	err := x.eachSketch(ctx, at, threads, func(id int, sketch []minimizer) {
		x.norms[id] = float32(1 / math.Sqrt(float64(max(len(sketch), 1))))
		if len(sketch) > 0 {
			x.maxNorm = max(x.maxNorm, x.norms[id])
		}
		for _, h := range sketch {
			sizes[h>>1&x.mask]++
		}
	})
	if err != nil {
		return nil, err
	}
	x.layOut(sizes, uint32(queries))
	// Each list is filled from its start, which moves on to its end. What is not kept goes after the last.
	next, last := x.starts[1:], uint32(len(x.starts)-2)
	return x, x.eachSketch(ctx, at, threads, func(id int, sketch []minimizer) {
		for _, h := range sketch {
			number, kept := x.list(h)
			at := &next[last^(last^number)&-kept]
			x.entries[*at] = uint32(id)<<1 | h&1
			*at += kept
		}
	})
}

// layOut makes room for the lists that have more than tooFew entries. It leaves the start of list i in starts[i+1].
func (x *Index) layOut(sizes []uint32, tooFew uint32) {
	var lists, entries uint32
	x.blocks = scratch.Large[block](len(sizes) / 32)
	for i := range x.blocks {
		var kept uint32
		for bit, size := range sizes[32*i:][:32] {
			kept |= uint32((uint64(tooFew)-uint64(size))>>63) << bit
		}
		x.blocks[i], lists = block{kept, lists}, lists+uint32(bits.OnesCount32(kept))
	}
	x.starts = scratch.Large[uint32](int(lists) + 2)[:1]
	for i, b := range x.blocks {
		for kept := b.kept; kept != 0; kept &= kept - 1 {
			x.starts, entries = append(x.starts, entries), entries+sizes[32*i+bits.TrailingZeros32(kept)]
		}
	}
	x.starts, x.entries = append(x.starts, entries), scratch.Large[uint32](int(entries)+1)
}

// list returns the number of a minimizer's list, and 1. If that is not kept, it returns the next one's, and 0.
func (x *Index) list(h minimizer) (number, kept uint32) {
	i := h >> 1 & x.mask
	b := x.blocks[i/32]
	return b.before + uint32(bits.OnesCount32(b.kept&(1<<(i%32)-1))), b.kept >> (i % 32) & 1
}

// eachSketch sketches on all threads, and calls use in order on one.
func (x *Index) eachSketch(ctx context.Context, at func(int) []byte, threads int, use func(id int, sketch []minimizer)) error {
	const batchSize = 256
	type batch struct {
		minimizers []minimizer
		ends       []int
	}
	sketchers := make([]sketcher, threads)
	return parallel.Ordered(ctx, threads, (len(x.norms)+batchSize-1)/batchSize, func(worker, task int, b *batch) error {
		b.minimizers, b.ends = b.minimizers[:0], b.ends[:0]
		for id := task * batchSize; id < min((task+1)*batchSize, len(x.norms)); id++ {
			b.minimizers = append(b.minimizers, sketchers[worker].sketch(x.shape, at(id))...)
			b.ends = append(b.ends, len(b.minimizers))
		}
		return nil
	}, func(task int, b *batch) error {
		start := 0
		for i, end := range b.ends {
			use(task*batchSize+i, b.minimizers[start:end])
			start = end
		}
		return nil
	})
}

// Order returns the numbers of all strings, with those that share a minimizer mostly side by side.
// Work that goes in this order finds the lists and strings that it needs still in the cache.
func (x *Index) Order() []int32 {
	const fewest = 4 // a shorter list is more likely of an error than of a whole set of near strings
	order, listed := make([]int32, 0, len(x.norms)), make([]bool, len(x.norms))
	for i := range len(x.starts) - 2 {
		if list := x.entries[x.starts[i]:x.starts[i+1]]; len(list) >= fewest && len(list) <= stretch {
			for _, entry := range list {
				if id := entry >> 1; !listed[id] {
					listed[id], order = true, append(order, int32(id))
				}
			}
		}
	}
	for id, done := range listed {
		if !done {
			order = append(order, int32(id))
		}
	}
	return order
}
