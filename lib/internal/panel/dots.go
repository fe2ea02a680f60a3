package panel

import (
	"wad/internal/scratch"
	"wad/lib/internal/kernel"
)

// dotTable holds the dot products of one query with one panel: row n is level n, and row 0 takes
// what is discarded. It is all zero between uses, and only what was used is cleared.
type dotTable struct {
	cells  []int32
	stride int
	tops   []int // by block: the last row in use
	// With square-root counts, what turns each product into that of the roots; otherwise nil.
	corrections []uint64
	corrected   int // the last row of those in use
	sqrt        bool
}

// reset lays the table out for a panel of the given width, with rows up to last.
func (t *dotTable) reset(width, last int, sqrt bool) {
	// An odd number of cache lines keeps a column's rows from competing for the same cache sets.
	t.stride, t.sqrt = width+16, sqrt
	t.tops, t.corrected = scratch.Zeroed(t.tops, width/kernel.Block), -1
	t.reserve(last)
}

// reserve makes room for the rows up to last. Those in use are kept.
func (t *dotTable) reserve(last int) {
	if size := (last + 1) * t.stride; size > len(t.cells) {
		t.cells = append(t.cells, make([]int32, size)...)
		if t.sqrt {
			t.corrections = append(t.corrections, make([]uint64, size+MaxColumns)...)
		}
	}
}

// use marks the rows up to last as written in every block.
func (t *dotTable) use(last int) {
	for b := range t.tops {
		t.tops[b] = last
	}
}

func (t *dotTable) add(row, column, n int) {
	t.cells[row*t.stride+column] += int32(n)
	if top := &t.tops[uint(column)/kernel.Block]; row > *top {
		*top = row
	}
}

func (t *dotTable) row(n int) []int32 { return t.cells[n*t.stride:][:t.stride] }

// correctionRow returns row n, and what follows it if the panel is narrow.
func (t *dotTable) correctionRow(n int) *[MaxColumns]uint64 {
	t.corrected = n
	return (*[MaxColumns]uint64)(t.corrections[n*t.stride:])
}

func (t *dotTable) clear(k kernel.Kernel) {
	for b, top := range t.tops {
		k.Clear(t.cells[b*kernel.Block:], t.stride, top)
	}
	clear(t.corrections[:(t.corrected+1)*t.stride])
}
