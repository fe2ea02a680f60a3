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
	singles    []waitingSingle
	chains     []waitingChain
	groupOf    []uint32 // by single
}

// waitingSingle is a position that waits to be filed.
type waitingSingle struct {
	seed   int32
	after  uint32
	column uint8
	class  uint8
}

// waitingChain is a chain that waits to be filed.
type waitingChain struct {
	filedChain
	seed int32
}

func (f *filer) start(v *Vocabulary, p *postings, symbols int) {
	f.vocabulary, f.postings, f.end = v, p, 0
	f.singles, f.chains = scratch.Sized(f.singles, symbols)[:0], f.chains[:0]
	p.text = v.packing.blank(nil, symbols)
	p.buckets = scratch.Large[bucket](v.seeds().size + 1)
}

func (f *filer) add(column int, q *Query) {
	v, p, seed := f.vocabulary, f.postings, f.vocabulary.seedLength()
	v.packing.put(p.text, f.end, q.codes)
	v.packing.put(p.text, f.end+len(q.codes), []int32{v.terminator()})
	singles := f.singles
	for _, at := range q.singles {
		class := v.classOf[q.left(int(at))]
		p.buckets[q.seeds[at]].lefts |= 1 << (class % classes)
		singles = append(singles, waitingSingle{q.seeds[at], uint32(f.end + seed + int(at)), uint8(column), class})
	}
	for _, c := range q.chains {
		at := int(c.after) - seed
		c.after += int32(f.end)
		filed := filedChain{chain: c, column: int32(column), word: v.packing.word(p.text, int(c.after)), left: q.left(at)}
		f.chains = append(f.chains, waitingChain{filed, q.seeds[at]})
	}
	f.singles = singles
	f.end += len(q.codes) + 1
}

func (f *filer) finish() {
	p, packing := f.postings, &f.vocabulary.packing
	f.findGroupEnds()
	size := len(f.singles) + kernel.Group
	p.words, p.columns, p.after = scratch.Large[uint64](size), scratch.Large[uint16](size), scratch.Large[uint32](size)
	// Filling each group from its end leaves its start in p.groups.
	for i, s := range slices.Backward(f.singles) {
		start := &p.groups[f.groupOf[i]]
		*start--
		p.words[*start], p.columns[*start], p.after[*start] = packing.word(p.text, int(s.after)), uint16(s.column), s.after
	}
	for i := range p.buckets {
		p.buckets[i].from = p.groups[p.buckets[i].first]
	}
	f.fileChains()
}

// findGroupEnds gives each single its group, and sets p.groups to where each group will end.
func (f *filer) findGroupEnds() {
	p, groups := f.postings, uint32(0)
	for i := range p.buckets {
		p.buckets[i].first = groups
		groups += uint32(bits.OnesCount32(p.buckets[i].lefts))
	}
	p.groups, f.groupOf = scratch.Large[uint32](int(groups)+1), scratch.Sized(f.groupOf, len(f.singles))
	for i, s := range f.singles {
		group := p.buckets[s.seed].group(uint(s.class) % classes)
		f.groupOf[i] = group
		p.groups[group]++
	}
	runningSum(p.groups)
}

func runningSum(s []uint32) {
	sum := uint32(0)
	for i, n := range s {
		sum += n
		s[i] = sum
	}
}

func (f *filer) fileChains() {
	if len(f.chains) == 0 {
		return
	}
	p := f.postings
	order := func(a, b waitingChain) int { return cmp.Or(cmp.Compare(a.seed, b.seed), cmp.Compare(a.left, b.left)) }
	slices.SortFunc(f.chains, func(a, b waitingChain) int { return cmp.Or(order(a, b), cmp.Compare(a.after, b.after)) })
	p.chains = make([]filedChain, len(f.chains))
	for i, c := range slices.Backward(f.chains) {
		if c.skip = uint32(i + 1); i+1 < len(f.chains) && order(c, f.chains[i+1]) == 0 {
			c.skip = p.chains[i+1].skip
		}
		p.chains[i] = c.filedChain
		p.buckets[c.seed+1].chains++
	}
	for i := 1; i < len(p.buckets); i++ {
		p.buckets[i].chains += p.buckets[i-1].chains
	}
}
