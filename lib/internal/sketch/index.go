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
	mask  uint32
	// List i is entries[starts[i]:starts[i+1]]. Minimizers that agree under mask share a list,
	// which costs a stray hit now and then.
	starts  []uint32
	entries []uint32  // twice a string's number plus its minimizer's strand, ascending in each list
	norms   []float32 // for each string, 1/√(its minimizers)
	maxNorm float32
}

// NewIndex indexes seqs, which together may have up to 2³² symbols. It keeps no reference to them.
func NewIndex(ctx context.Context, shape Shape, seqs [][]byte, threads int) (*Index, error) {
	expected := 1024
	for _, seq := range seqs {
		expected += 2 * len(seq) / (span(len(seq)) + 1)
	}
	lists := 1 << min(bits.Len(uint(expected))-1, 28)
	x := &Index{shape: shape, mask: uint32(lists - 1), starts: scratch.Large[uint32](lists + 2), norms: make([]float32, len(seqs))}

	// The sketches are made twice, to count and then to file, rather than kept.
	next := x.starts[1:]
	err := x.eachSketch(ctx, seqs, threads, func(id int, sketch []minimizer) {
		x.norms[id] = float32(1 / math.Sqrt(float64(max(len(sketch), 1))))
		if len(sketch) > 0 {
			x.maxNorm = max(x.maxNorm, x.norms[id])
		}
		for _, h := range sketch {
			next[x.list(h)+1]++
		}
	})
	if err != nil {
		return nil, err
	}
	for i := range lists {
		next[i+1] += next[i]
	}
	x.entries = scratch.Large[uint32](int(next[lists]))
	return x, x.eachSketch(ctx, seqs, threads, func(id int, sketch []minimizer) {
		for _, h := range sketch {
			at := &next[x.list(h)]
			x.entries[*at] = uint32(id)<<1 | h&1
			*at++
		}
	})
}

func (x *Index) list(h minimizer) uint32 { return h >> 1 & x.mask }

// eachSketch sketches on all threads, and calls use in order on one.
func (x *Index) eachSketch(ctx context.Context, seqs [][]byte, threads int, use func(id int, sketch []minimizer)) error {
	const batchSize = 256
	type batch struct {
		minimizers []minimizer
		ends       []int
	}
	sketchers := make([]sketcher, threads)
	return parallel.Ordered(ctx, threads, (len(seqs)+batchSize-1)/batchSize, func(worker, task int, b *batch) error {
		b.minimizers, b.ends = b.minimizers[:0], b.ends[:0]
		for _, seq := range seqs[task*batchSize : min((task+1)*batchSize, len(seqs))] {
			b.minimizers = append(b.minimizers, sketchers[worker].sketch(x.shape, seq)...)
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
	for i := range x.mask + 1 {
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
