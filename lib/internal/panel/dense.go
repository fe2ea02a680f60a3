package panel

import (
	"slices"

	"wad/internal/scratch"
	"wad/lib/internal/kernel"
)

// denseLevel lists the distinct n-grams of one length in a query.
type denseLevel struct {
	grams []kernel.Gram
	// For raw counts, the grams as the kernel takes them.
	paired kernel.Grams
	// For square-root counts, how many grams, at the start, are too frequent for the kernel.
	frequent int
}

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
			grams[distinct] = kernel.Gram{Row: int32(id), Count: count}
			distinct += isPositive(count)
			repeats += int64(count) * int64(count)
		}
		clear(counts[:size])
	} else {
		for _, id := range ids {
			count := counts[id]
			counts[id] = 0
			grams[distinct] = kernel.Gram{Row: id, Count: count}
			distinct += isPositive(count)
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
		a, b := d.grams[i], kernel.Gram{}
		if i+1 < len(d.grams) {
			b = d.grams[i+1]
		}
		for a.Count|b.Count != 0 {
			m, n := min(a.Count, kernel.MaxCount), min(b.Count, kernel.MaxCount)
			if total += m + n; total > kernel.RunTotal {
				runs = append(runs, uint32(len(pairs)-start))
				start, total = len(pairs), m+n
			}
			pairs = append(pairs, kernel.GramPair{Rows: [2]uint32{uint32(a.Row), uint32(b.Row)}, Counts: [2]uint8{uint8(m), uint8(n)}})
			a.Count, b.Count = a.Count-m, b.Count-n
		}
	}
	if len(pairs) > 0 {
		runs = append(runs, uint32(len(pairs)-start))
	}
	d.paired = kernel.Grams{Pairs: pairs, Runs: runs}
}

// countTable holds the counts of one dense level, by block of columns.
type countTable []countBlock

// countBlock holds the counts a byte at a time, the lowest first. One plane usually does.
type countBlock struct{ planes []plane }

// plane has a row for each gram.
type plane [][kernel.Block]uint8

// newPlanes returns a plane for each block of a panel, one after another in memory.
func newPlanes(grams, width int) []plane {
	return slices.Collect(slices.Chunk(plane(scratch.Large[[kernel.Block]uint8](grams*width/kernel.Block)), grams))
}

func newCountTable(grams, width int) (t countTable) {
	for _, lowest := range newPlanes(grams, width) {
		t = append(t, countBlock{[]plane{lowest}})
	}
	return t
}

func (t countTable) enter(column int, grams []kernel.Gram) {
	b, c := &t[column/kernel.Block], uint(column)%kernel.Block
	lowest := b.planes[0]
	for _, g := range grams {
		lowest[g.Row][c] = uint8(g.Count)
		for i, rest := 1, g.Count>>8; rest > 0; i, rest = i+1, rest>>8 {
			if i == len(b.planes) {
				b.planes = append(b.planes, make(plane, len(lowest)))
			}
			b.planes[i][g.Row][c] = uint8(rest)
		}
	}
}

// row returns the whole counts of one gram.
func (b *countBlock) row(id int32) (counts [kernel.Block]int32) {
	for i, plane := range b.planes {
		for c, count := range &plane[id] {
			counts[c] |= int32(count) << (8 * i)
		}
	}
	return counts
}

// dot adds the products of the grams with each column of the blocks to dots.
func (t countTable) dot(k kernel.Kernel, dots []int32, grams *kernel.Grams, blocks []int) {
	for _, b := range blocks {
		for i, plane := range t[b].planes {
			k.Dot((*[kernel.Block]int32)(dots[b*kernel.Block:]), plane, grams, 8*i)
		}
	}
}

// wideDot sets dots to products that may be too large for the kernel.
func (t countTable) wideDot(dots []float64, grams []kernel.Gram) {
	for b := range t {
		var sums [kernel.Block]int64
		for _, g := range grams {
			for c, count := range t[b].row(g.Row) {
				sums[c] += int64(g.Count) * int64(count)
			}
		}
		for c, sum := range sums {
			dots[b*kernel.Block+c] = float64(sum)
		}
	}
}
