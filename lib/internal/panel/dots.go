package panel

import (
	"wad/internal/scratch"
	"wad/lib/internal/kernel"
)

// dotTable holds the dot products of one query with one panel: row n is level n, and row 0 takes
// what is discarded. It is all zero between uses, and only what was used is cleared.
type dotTable struct {
	whole  []int32
	stride int
	tops   []int // by block: the last row of whole in use

	// With square-root counts, a dot product is its entry in whole plus its entry in roots.
	roots   []uint64
	rootTop int // the last row of roots in use
}

// reset lays the table out for a panel of the given width, with rows up to last.
func (t *dotTable) reset(width, last int) {
	// An odd number of cache lines keeps a column's rows from competing for the same cache sets.
	t.stride = width + 16
	t.tops, t.rootTop = scratch.Zeroed(t.tops, width/kernel.Block), 0
	t.reserve(last)
}

// reserve makes room for the rows up to last. Those in use are kept.
func (t *dotTable) reserve(last int) {
	if size := (last + 1) * t.stride; size > len(t.whole) {
		t.whole = append(t.whole, make([]int32, size)...)
	}
}

// reserveRoots is reserve for roots.
func (t *dotTable) reserveRoots(last int) {
	if size := (last+1)*t.stride + MaxColumns; size > len(t.roots) {
		t.roots = append(t.roots, make([]uint64, size)...)
	}
}

// use marks the rows up to last as written in every block.
func (t *dotTable) use(last int) {
	for b, top := range t.tops {
		t.tops[b] = max(top, last)
	}
}

func (t *dotTable) add(row, column, n int) {
	t.whole[row*t.stride+column] += int32(n)
	if top := &t.tops[uint(column)/kernel.Block]; row > *top {
		*top = row
	}
}

func (t *dotTable) row(n int) []int32 { return t.whole[n*t.stride:][:t.stride] }

// rootRow returns row n of roots, and what follows it if the panel is narrow.
func (t *dotTable) rootRow(n int) *[MaxColumns]uint64 {
	t.rootTop = max(t.rootTop, n)
	return (*[MaxColumns]uint64)(t.roots[n*t.stride:])
}

// isZero reports whether all of a block's dot products at the dense level n are zero.
func (t *dotTable) isZero(n, block int, sqrt bool) bool {
	at := n*t.stride + block*kernel.Block
	if sqrt {
		return t.roots[at] == 0 && *(*[kernel.Block]uint64)(t.roots[at:]) == [kernel.Block]uint64{}
	}
	return t.whole[at] == 0 && *(*[kernel.Block]int32)(t.whole[at:]) == [kernel.Block]int32{}
}

// clear zeroes what is in use. Above the dense levels, roots only corrects what is in whole, but
// for the columns before from, whose matches may have been passed over.
func (t *dotTable) clear(k kernel.Kernel, denseLevels, from int) {
	for b, top := range t.tops {
		first, rootTop := b*kernel.Block, t.rootTop
		if top > 0 {
			k.Clear(t.whole[first:], t.stride, top)
		}
		if first >= from {
			rootTop = min(rootTop, max(top, denseLevels))
		}
		for n := 1; n <= rootTop; n++ {
			clear(t.roots[n*t.stride+first:][:kernel.Block])
		}
	}
}
