package panel

import (
	"math/bits"

	"wad/lib/internal/kernel"
	"wad/lib/internal/scratch"
)

// postings files every position of a panel's columns by its seed, then by the symbol to its left,
// then in text order.
type postings struct {
	text    []uint64 // the columns, packed, each followed by the terminator
	buckets []bucket // by seed, and one more to end the last
	groups  []uint32 // where each group of one seed and one left symbol starts, and one more

	words   []uint64 // the symbols after the seed
	columns []uint16
	links   []textLink
}

// textLink is what a posting needs only for a match that outruns its word.
type textLink struct {
	after uint32 // the position in text after the seed
	// shared is how many symbols from there on agree with the posting before, if the words do.
	shared uint32
}

// bucket finds the groups of one seed.
type bucket struct {
	lefts uint64 // a bit for each class of left symbol that has a group
	first uint32 // its first group
	from  uint32 // its first posting
}

// A left symbol's class is its code, but that all the rare ones share the last. A query's position
// with nothing to its left that a column could share has a class that no posting has.
const (
	lastClass = 62
	noClass   = 63
)

func classOf(left int32) uint { return uint(min(left, lastClass)) % 64 }

// group returns the index in groups of a class, or of where it would be.
func (b *bucket) group(class uint) uint32 {
	return b.first + uint32(bits.OnesCount64(b.lefts&(1<<class-1)))
}

// filer builds postings by a counting sort, and keeps its memory for the next panel.
type filer struct {
	vocabulary *Vocabulary
	postings   *postings
	end        int // of the text so far
	entries    []entry
	diagonals  [256]diagonal
}

// entry is a position that waits to be filed.
type entry struct {
	key    uint32 // first its seed, then its group
	after  uint32
	column uint16
	class  uint8
}

// diagonal remembers where the last match between positions a given offset apart ended, so that
// the positions inside one long match do not each compare the rest of it.
type diagonal struct{ offset, end uint32 }

func (f *filer) start(v *Vocabulary, p *postings, symbols int) {
	*f = filer{vocabulary: v, postings: p, entries: scratch.Sized(f.entries, symbols)[:0]}
	p.text = v.packing.blank(nil, symbols)
	p.buckets = scratch.Large[bucket](v.seeds().size + 1)
}

func (f *filer) add(column int, q *Query) {
	v, buckets := f.vocabulary, f.postings.buckets
	v.packing.put(f.postings.text, f.end, q.codes)
	v.packing.put(f.postings.text, f.end+len(q.codes), []int32{v.terminator()})
	entries, after := f.entries, f.end+len(v.grams)
	for p, seed := range q.seeds {
		class := classOf(q.left(p))
		buckets[seed].lefts |= 1 << class
		entries = append(entries, entry{uint32(seed), uint32(after + p), uint16(column), uint8(class)})
	}
	f.entries = entries
	f.end += len(q.codes) + 1
}

func (f *filer) finish() {
	p, packing := f.postings, &f.vocabulary.packing
	groups := uint32(0)
	for i := range p.buckets {
		p.buckets[i].first = groups
		groups += uint32(bits.OnesCount64(p.buckets[i].lefts))
	}
	// Counting two slots ahead and filing one ahead leaves each group's start in its own slot.
	starts := make([]uint32, groups+2)
	for i := range f.entries {
		e := &f.entries[i]
		e.key = p.buckets[e.key].group(uint(e.class) % 64)
		starts[e.key+2]++
	}
	for g := 2; g < len(starts); g++ {
		starts[g] += starts[g-1]
	}
	for i := range p.buckets {
		p.buckets[i].from = starts[p.buckets[i].first+1]
	}
	n := len(f.entries) + kernel.Group
	p.groups = starts
	p.words, p.columns = scratch.Large[uint64](n), scratch.Large[uint16](n)
	p.links = scratch.Large[textLink](n)
	for _, e := range f.entries {
		k := starts[e.key+1]
		starts[e.key+1]++
		word := packing.word(p.text, int(e.after))
		p.words[k], p.columns[k], p.links[k].after = word, e.column, e.after
		if k > 0 && p.words[k-1] == word && word != 0 {
			p.links[k].shared = f.common(p.links[k-1].after, e.after)
		}
	}
}

// common returns how many symbols agree from two positions of the text on, the earlier first.
func (f *filer) common(earlier, later uint32) uint32 {
	offset := later - earlier
	d := &f.diagonals[offset%uint32(len(f.diagonals))]
	if d.offset != offset || d.end <= later {
		text := f.postings.text
		*d = diagonal{offset, later + uint32(f.vocabulary.packing.common(text, int(earlier), text, int(later)))}
	}
	return d.end - later
}
