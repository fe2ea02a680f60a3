package panel

import (
	"wad/lib/internal/kernel"
	"wad/lib/internal/scratch"
)

// denseLevel lists the distinct n-grams of one length in a query.
type denseLevel struct {
	grams  []gramCount
	paired kernel.Grams
}

type gramCount struct{ id, count int32 }

// count fills d.grams from the gram at each position, and returns Σ c² − c. The level has size
// grams, and counts is zero before and after.
func (d *denseLevel) count(ids, counts []int32, size int) (repeats int64) {
	grams := scratch.Sized(d.grams, min(len(ids), size)+1)
	for _, id := range ids {
		counts[id]++
	}
	// Both loops keep a gram only if its count is above zero, with no branch to mispredict.
	distinct := 0
	if size <= len(ids) {
		for id, count := range counts[:size] {
			grams[distinct] = gramCount{int32(id), count}
			distinct += int(uint32(-count) >> 31)
			repeats += int64(count) * int64(count)
		}
		clear(counts[:size])
	} else {
		for _, id := range ids {
			count := counts[id]
			counts[id] = 0
			grams[distinct] = gramCount{id, count}
			distinct += int(uint32(-count) >> 31)
			repeats += int64(count) * int64(count)
		}
	}
	d.grams = grams[:distinct]
	return repeats - int64(len(ids))
}

// pairUp lists the grams as the kernel takes them, a large count in several parts.
func (d *denseLevel) pairUp() {
	pairs, runs := d.paired.Pairs[:0], d.paired.Runs[:0]
	start, total := 0, int32(0)
	for i := 0; i < len(d.grams); i += 2 {
		a, b := d.grams[i], gramCount{}
		if i+1 < len(d.grams) {
			b = d.grams[i+1]
		}
		for a.count|b.count != 0 {
			m, n := min(a.count, kernel.MaxCount), min(b.count, kernel.MaxCount)
			if total += m + n; total > kernel.RunTotal {
				runs = append(runs, uint32(len(pairs)-start))
				start, total = len(pairs), m+n
			}
			pairs = append(pairs, kernel.GramPair{Rows: [2]uint32{uint32(a.id), uint32(b.id)}, Counts: [2]uint8{uint8(m), uint8(n)}})
			a.count, b.count = a.count-m, b.count-n
		}
	}
	if len(pairs) > 0 {
		runs = append(runs, uint32(len(pairs)-start))
	}
	d.paired = kernel.Grams{Pairs: pairs, Runs: runs}
}

// countTable holds the counts of one dense level, by block of columns.
type countTable []planes

// planes holds the counts of a block a byte at a time, the lowest first. One plane usually does.
type planes []plane

// plane has a row for each gram.
type plane [][kernel.Block]uint8

func newCountTable(grams, width int) countTable {
	t := make(countTable, width/kernel.Block)
	rows := scratch.Large[[kernel.Block]uint8](grams * len(t))
	for b := range t {
		t[b] = planes{rows[b*grams:][:grams]}
	}
	return t
}

func (t countTable) enter(column int, grams []gramCount) {
	block, c := &t[column/kernel.Block], uint(column)%kernel.Block
	lowest := (*block)[0]
	for _, g := range grams {
		lowest[g.id][c] = uint8(g.count)
		for i, rest := 1, g.count>>8; rest > 0; i, rest = i+1, rest>>8 {
			if i == len(*block) {
				*block = append(*block, make(plane, len(lowest)))
			}
			(*block)[i][g.id][c] = uint8(rest)
		}
	}
}

// row returns the whole counts of one gram.
func (p planes) row(id int32) (counts [kernel.Block]int32) {
	for i, plane := range p {
		for c, count := range &plane[id] {
			counts[c] |= int32(count) << (8 * i)
		}
	}
	return counts
}

// dot adds the products of the grams with each column to dots.
func (t countTable) dot(k kernel.Kernel, dots []int32, grams *kernel.Grams) {
	for b, planes := range t {
		for i, plane := range planes {
			k.Dot((*[kernel.Block]int32)(dots[b*kernel.Block:]), plane, grams, 8*i)
		}
	}
}

// wideDot sets dots to products that may be too large for the kernel.
func (t countTable) wideDot(dots []float64, grams []gramCount) {
	for b, planes := range t {
		var sums [kernel.Block]int64
		for _, g := range grams {
			for c, count := range planes.row(g.id) {
				sums[c] += int64(g.count) * int64(count)
			}
		}
		for c, sum := range sums {
			dots[b*kernel.Block+c] = float64(sum)
		}
	}
}
