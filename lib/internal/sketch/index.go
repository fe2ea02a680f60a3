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
	entries []uint32  // twice a string's number plus its minimizer's strand, ascending in each list; then a piece more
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
	x.blocks = scratch.Large[block](lists / 32)

	// The sketches are made three times rather than kept: to find the lists, to count their entries, and to file those.
	if err := x.eachBatch(ctx, at, threads, nil, func(b *batch) { x.mark(b, queries) }); err != nil {
		return nil, err
	}
	var kept uint32
	for i := range x.blocks {
		x.blocks[i].before, kept = kept, kept+uint32(bits.OnesCount32(x.blocks[i].kept))
	}
	// List i is counted in starts[i+2], so that the sum before it is in starts[i+1]. Filling it moves that on to its end.
	x.starts = scratch.Large[uint32](int(kept) + 2)
	err := x.eachBatch(ctx, at, threads, x.number, func(b *batch) {
		for _, list := range b.lists {
			x.starts[list+2]++
		}
	})
	if err != nil {
		return nil, err
	}
	for i := range kept + 1 {
		x.starts[i+1] += x.starts[i]
	}
	x.entries = scratch.Large[uint32](int(x.starts[kept+1]) + piece)
	return x, x.eachBatch(ctx, at, threads, x.number, x.file)
}

// mark keeps the lists of a batch, and sets the norms. Until the lists are numbered, a block's
// before has a bit for each that has been met.
func (x *Index) mark(b *batch, queries Queries) {
	var always uint32
	if queries == AnyStrings {
		always = math.MaxUint32
	}
	for _, h := range b.minimizers {
		i := h >> 1 & x.mask
		block, bit := &x.blocks[i/32], uint32(1)<<(i%32)
		block.kept, block.before = block.kept|(block.before|always)&bit, block.before|bit
	}
	for i, size := range b.sizes {
		x.norms[b.first+i] = float32(1 / math.Sqrt(float64(max(size, 1))))
		if size > 0 {
			x.maxNorm = max(x.maxNorm, x.norms[b.first+i])
		}
	}
}

// number gives a batch the entries that are kept, and their lists.
func (x *Index) number(b *batch) {
	b.lists, b.entries = scratch.Sized(b.lists, len(b.minimizers)), scratch.Sized(b.entries, len(b.minimizers))
	rest, found := b.minimizers, uint32(0)
	for i, size := range b.sizes {
		for _, h := range rest[:size] {
			number, kept := x.list(h)
			b.lists[found], b.entries[found] = number, uint32(b.first+i)<<1|h&1
			found += kept
		}
		rest = rest[size:]
	}
	b.lists, b.entries = b.lists[:found], b.entries[:found]
}

// file takes two loops, so that in each the cache misses overlap.
func (x *Index) file(b *batch) {
	ends, places := x.starts[1:], b.lists
	for i, list := range b.lists {
		places[i], ends[list] = ends[list], ends[list]+1
	}
	for i, entry := range b.entries {
		x.entries[places[i]] = entry
	}
}

// list returns the number of a minimizer's list, and 1. If that is not kept, it returns the next one's, and 0.
func (x *Index) list(h minimizer) (number, kept uint32) {
	i := h >> 1 & x.mask
	b := x.blocks[i/32]
	return b.before + uint32(bits.OnesCount32(b.kept&(1<<(i%32)-1))), b.kept >> (i % 32) & 1
}

// A batch is the sketches of some strings, end to end.
type batch struct {
	first          int
	minimizers     []minimizer
	sizes          []int
	lists, entries []uint32
}

// eachBatch sketches, and calls prepare if there is one, on all threads. It calls use in order on one.
func (x *Index) eachBatch(ctx context.Context, at func(int) []byte, threads int, prepare, use func(*batch)) error {
	const batchSize = 256
	sketchers := make([]sketcher, threads)
	return parallel.Ordered(ctx, threads, (len(x.norms)+batchSize-1)/batchSize, func(worker, task int, b *batch) error {
		b.first, b.minimizers, b.sizes = task*batchSize, b.minimizers[:0], b.sizes[:0]
		for id := b.first; id < min(b.first+batchSize, len(x.norms)); id++ {
			sketch := sketchers[worker].sketch(x.shape, at(id))
			b.minimizers, b.sizes = append(b.minimizers, sketch...), append(b.sizes, len(sketch))
		}
		if prepare != nil {
			prepare(b)
		}
		return nil
	}, func(_ int, b *batch) error {
		use(b)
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
