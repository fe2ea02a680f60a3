package ngram

import (
	"math"

	"wad/internal/scratch"
	"wad/lib/internal/symbols"
)

// tree is the suffix tree below the slots of a table, cut off at the window's end. A suffix is
// compared with the first of its slot, and leaves that one's path at a fork. If an earlier suffix
// left at the same depth by the same symbol, it is compared with that one next. Most suffixes need
// one comparison or none.
type tree struct {
	forks []fork
	// agreed[d] is where the last comparison of two suffixes d apart ended. Suffixes come in the
	// order of the text, so the next one need not start before that.
	agreed []uint16
}

// path is the start of a suffix, and the first of the forks that leave it, or 0.
type path struct{ suffix, forks uint16 }

// fork is where one path leaves another.
type fork struct {
	key     uint16 // depth<<8 | the branch's next symbol; a path's forks are sorted by it
	from    uint16 // the depth of the fork before it
	next    uint16
	branch  path
	reached tally // the suffixes that come this far
}

// grow makes the forks between the depths k and limit. The second string starts at second.
func (tr *tree) grow(tb *table, text []uint8, k, limit, second int) {
	tallyOf := func(p int) tally { return 1 << (uint(second-1-p) >> 63 << 4) }
	forks, made := scratch.Sized(tr.forks, len(tb.latecomers)+1), uint16(1)
	forks[0] = fork{key: math.MaxUint16} // it ends every list
	tr.agreed = scratch.Zeroed(tr.agreed, len(text))
	for _, late := range tb.latecomers {
		p, on, from := int(late.suffix), &tb.paths[late.slot], uint16(k)
		for one := tallyOf(p); int(from) < limit; {
			agreed := &tr.agreed[p-int(on.suffix)]
			ahead := int(*agreed) - p - int(from)
			ahead &^= ahead >> 63 // max(ahead, 0), without a branch
			depth := symbols.CommonPrefix(text[on.suffix:], text[p:], int(from)+ahead, limit)
			*agreed = uint16(p + depth)
			key := uint16(depth << 8)
			if depth < limit {
				key |= uint16(text[p+depth])
			}
			link := &on.forks
			f := &forks[*link]
			for ; f.key < key; f = &forks[*link] {
				f.reached += one
				from, link = f.key>>8, &f.next
			}
			if f.key == key {
				f.reached += one
				on, from = &f.branch, uint16(depth)
				continue
			}
			forks[0].reached = tallyOf(int(on.suffix))
			added := &forks[made]
			added.key, added.from, added.next = key, from, *link
			added.branch, added.reached = path{suffix: late.suffix}, f.reached+one
			f.from, *link = uint16(depth), made
			made++
			break
		}
	}
	tr.forks = forks[:made]
}
