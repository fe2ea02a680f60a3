package panel

import (
	"wad/internal/scratch"
	"wad/lib/internal/kernel"
)

// rootTable holds the counts of one dense level for square-root counts. The kernel looks up the
// terms of the small counts, many columns an instruction. The few large counts are listed apart.
type rootTable struct {
	blocks []plane // with 0 for a large count
	// The large counts of gram g are large[starts[g]:starts[g+1]]. Both are empty if there are none.
	large  []columnCount
	starts []uint32
	most   uint32 // of those
}

// largeCount is a large count that waits to be filed under its gram.
type largeCount struct {
	gram int32
	columnCount
}

// enter stores the small counts of a column, and appends the others to large.
func (t *rootTable) enter(column int, grams []kernel.Gram, large []largeCount) []largeCount {
	block, c := t.blocks[column/kernel.Block], uint(column)%kernel.Block
	for _, g := range grams {
		if g.Count <= kernel.MaxRootEntry {
			block[g.Row][c] = uint8(g.Count)
		} else {
			large = append(large, largeCount{g.Row, countIn(uint8(column), uint32(g.Count))})
		}
	}
	return large
}

// file stores the large counts of all columns, by a counting sort.
func (t *rootTable) file(large []largeCount) {
	if len(large) == 0 {
		return
	}
	t.large, t.starts = scratch.Large[columnCount](len(large)), make([]uint32, len(t.blocks[0])+1)
	for _, l := range large {
		t.starts[l.gram]++
		t.most = max(t.most, l.count())
	}
	runningSum(t.starts)
	for _, l := range large {
		t.starts[l.gram]--
		t.large[t.starts[l.gram]] = l.columnCount
	}
}

// dot adds the products of a query's roots with those of each column to sums.
func (t *rootTable) dot(k kernel.Kernel, sums *[MaxColumns]uint64, level *denseLevel, roots *termTable, blocks []int) {
	for _, b := range blocks {
		part := (*[kernel.Block]uint64)(sums[b*kernel.Block:])
		k.RootDot(part, t.blocks[b], level.grams[level.frequent:])
		for _, g := range level.grams[:level.frequent] {
			for c, count := range &t.blocks[b][g.Row] {
				if count > 0 {
					part[c] += root(uint64(g.Count) * uint64(count))
				}
			}
		}
	}
	if len(t.large) > 0 {
		for _, g := range level.grams {
			if from, to := t.starts[g.Row], t.starts[g.Row+1]; from < to {
				roots.add(sums, uint32(g.Count), t.large[from:to], t.most >= tabledCounts)
			}
		}
	}
}

// splitFrequent moves to the front the grams whose counts are too large for the kernel.
func (d *denseLevel) splitFrequent() {
	d.frequent = 0
	for i, g := range d.grams {
		if g.Count > kernel.MaxRootCount {
			d.grams[i], d.grams[d.frequent] = d.grams[d.frequent], g
			d.frequent++
		}
	}
}
