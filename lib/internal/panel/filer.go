package panel

import (
	"cmp"
	"math/bits"
	"slices"

	"wad/internal/scratch"
	"wad/lib/internal/kernel"
)

// filer builds postings by a counting sort, and keeps its memory for the next panel.
type filer struct {
	vocabulary *Vocabulary
	postings   *postings
	end        int // of the text so far
	entries    []entry
	chains     []filedChain // each with its seed in skip
}

// entry is a position that waits to be filed.
type entry struct {
	key    uint32 // first its seed, then its group
	after  uint32
	column uint16
	class  uint8
}

func (f *filer) start(v *Vocabulary, p *postings, symbols int) {
	*f = filer{vocabulary: v, postings: p, entries: scratch.Sized(f.entries, symbols)[:0], chains: f.chains[:0]}
	p.text = v.packing.blank(nil, symbols)
	p.buckets = scratch.Large[bucket](v.seeds().size + 1)
}

func (f *filer) add(column int, q *Query) {
	v, p, seed := f.vocabulary, f.postings, len(f.vocabulary.grams)
	v.packing.put(p.text, f.end, q.codes)
	v.packing.put(p.text, f.end+len(q.codes), []int32{v.terminator()})
	entries := f.entries
	for _, at := range q.singles {
		class := classOf(q.left(int(at)))
		p.buckets[q.seeds[at]].lefts |= 1 << class
		entries = append(entries, entry{uint32(q.seeds[at]), uint32(f.end + seed + int(at)), uint16(column), uint8(class)})
	}
	for _, c := range q.chains {
		at := int(c.after) - seed
		c.after += int32(f.end)
		f.chains = append(f.chains, filedChain{c, int32(column), v.packing.word(p.text, int(c.after)), q.left(at), uint32(q.seeds[at])})
	}
	f.entries = entries
	f.end += len(q.codes) + 1
}

func (f *filer) finish() {
	p, packing := f.postings, &f.vocabulary.packing
	next, size := f.layOutGroups(), len(f.entries)+kernel.Group
	p.words, p.columns, p.after = scratch.Large[uint64](size), scratch.Large[uint16](size), scratch.Large[uint32](size)
	for _, e := range f.entries {
		k := next[e.key]
		next[e.key]++
		p.words[k], p.columns[k], p.after[k] = packing.word(p.text, int(e.after)), e.column, e.after
	}
	f.fileChains()
}

// layOutGroups gives each entry its group, and returns where each group's first posting goes.
func (f *filer) layOutGroups() (next []uint32) {
	p, groups := f.postings, uint32(0)
	for i := range p.buckets {
		p.buckets[i].first = groups
		groups += uint32(bits.OnesCount32(p.buckets[i].lefts))
	}
	// Counting two slots ahead and filing one ahead leaves each group's start in its own slot.
	p.groups = scratch.Large[uint32](int(groups) + 2)
	for i := range f.entries {
		e := &f.entries[i]
		e.key = p.buckets[e.key].group(uint(e.class) % 32)
		p.groups[e.key+2]++
	}
	for g := 2; g < len(p.groups); g++ {
		p.groups[g] += p.groups[g-1]
	}
	for i := range p.buckets {
		p.buckets[i].from = p.groups[p.buckets[i].first+1]
	}
	return p.groups[1:]
}

func (f *filer) fileChains() {
	p := f.postings
	order := func(a, b filedChain) int { return cmp.Or(cmp.Compare(a.skip, b.skip), cmp.Compare(a.left, b.left)) }
	slices.SortFunc(f.chains, func(a, b filedChain) int { return cmp.Or(order(a, b), cmp.Compare(a.after, b.after)) })
	p.chains = slices.Clone(f.chains)
	for i, c := range slices.Backward(f.chains) {
		if p.chains[i].skip = uint32(i + 1); i+1 < len(f.chains) && order(c, f.chains[i+1]) == 0 {
			p.chains[i].skip = p.chains[i+1].skip
		}
		p.buckets[c.skip+1].chains++
	}
	for i := 1; i < len(p.buckets); i++ {
		p.buckets[i].chains += p.buckets[i-1].chains
	}
}
