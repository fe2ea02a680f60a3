package panel

import (
	"wad/internal/scratch"
	"wad/lib/internal/kernel"
)

// tally counts matches by column and length, in the rows of a dotTable above the dense levels, and
// then turns the counts into dot products. Lengths leave out the seed.
type tally struct {
	table  *dotTable
	seed   int     // the row of length 0
	top    int     // the length at which longer matches are cut
	excess []int32 // by column: the symbols cut off
	// In series[p-1], a count at one length stands for a match of that length, of p less, of 2p
	// less and so on. They are spread over the table all at once, a vector at a time.
	series [8]dotTable
	used   uint // a bit for each of those
}

// start readies the table for the levels up to last, and for all that the kernel may count.
func (t *tally) start(v *Vocabulary, table *dotTable, width, last int) {
	t.table, t.seed = table, v.seedLength()
	t.top, t.excess = max(v.packing.longestShort(), last-t.seed), scratch.Zeroed(t.excess, width)
	table.reserve(t.seed + t.top)
}

// addShort lets the kernel count a batch of matches, as far as their words go.
func (t *tally) addShort(v *Vocabulary, batch *kernel.Matches) {
	v.kernel.Tally(batch)
	if len(batch.Spans) > 0 {
		t.table.use(t.seed + v.packing.longestShort())
	}
}

// add counts n matches of one length.
func (t *tally) add(column, length, n int) {
	if length > t.top {
		t.excess[column] += int32(n * (length - t.top))
		length = t.top
	}
	t.table.add(t.seed+length, column, n)
}

// addSeries counts a match of each length from longest down to 0, in steps of period.
func (t *tally) addSeries(column, longest, period int) {
	if over := longest - t.top; over > 0 {
		n := (over + period - 1) / period
		t.add(column, t.top, n)
		t.excess[column] += int32(n*over - period*n*(n-1)/2)
		longest -= n * period
	}
	if period > len(t.series) || longest < period {
		for ; longest >= 0; longest -= period {
			t.table.add(t.seed+longest, column, 1)
		}
		return
	}
	series := &t.series[period-1]
	if bit := uint(1) << (period - 1); t.used&bit == 0 {
		t.used |= bit
		series.reset(len(t.excess), t.seed+t.top)
	}
	series.add(t.seed+longest, column, 1)
}

func (t *tally) finish(k kernel.Kernel) {
	table := t.table
	for b := range table.tops {
		first := b * kernel.Block
		for period := 1; t.used>>(period-1) != 0; period++ {
			if t.used>>(period-1)&1 == 0 {
				continue
			}
			series := &t.series[period-1]
			top := series.tops[b]
			table.tops[b] = max(table.tops[b], top)
			for last := top; last > top-period && last >= t.seed; last-- {
				k.Spread(table.whole[first:], series.whole[first:], table.stride, t.seed, last, period)
			}
		}
		if table.tops[b] >= t.seed {
			k.Integrate(table.whole[first:], table.stride, t.seed, table.tops[b], (*[kernel.Block]int32)(t.excess[first:]))
		}
	}
	t.used = 0
}
