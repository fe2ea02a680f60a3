package compare

import (
	"wad/internal/scratch"
	"wad/lib/internal/linkage"
)

// Pairs keeps the raw similarity of each read of the subsample to a few others. In a small group
// those are most of the pairs that later steps ask for.
type Pairs struct {
	width   int // entries for each read
	entries []linkage.Neighbor
}

// unused fills the entries of a read that has too few others.
const unused = ^linkage.Strand(0)

// NewPairs makes room for so many reads, with up to width others each.
func NewPairs(reads, width int) *Pairs {
	p := &Pairs{width, scratch.Large[linkage.Neighbor](reads * width)}
	for i := range p.entries {
		p.entries[i].Item = unused
	}
	return p
}

// List says which others read id has. All reads are listed before any is measured.
func (p *Pairs) List(id int32, others []linkage.Strand) {
	for i, other := range others {
		p.entries[int(id)*p.width+i].Item = other
	}
}

// Of returns the entries of read id. Only a Comparer can tell their similarities.
func (p *Pairs) Of(id int32) []linkage.Neighbor {
	list := p.entries[int(id)*p.width:][:p.width]
	for len(list) > 0 && list[len(list)-1].Item == unused {
		list = list[:len(list)-1]
	}
	return list
}

// Measure fills the entries of the read that c is set to. A pair that both reads list is kept by the first.
func (p *Pairs) Measure(c *Comparer, reads []Read) {
	id := c.own.ID
	list := p.Of(id)
	for i := range list {
		other, reverse := list[i].Item.ID(), list[i].Item.Reverse()
		if other > id || p.find(other, id, reverse) == nil {
			list[i].Similarity = c.Raw(reads[other], reverse)
		}
	}
}

// find returns a's entry for b, or nil.
func (p *Pairs) find(a, b int32, reverse bool) *linkage.Neighbor {
	list, item := p.entries[int(a)*p.width:][:p.width], linkage.StrandOf(b, reverse)
	for i := range list {
		if list[i].Item == item {
			return &list[i]
		}
	}
	return nil
}

// lookUp returns the entry that keeps the similarity of a and b, or nil.
func (p *Pairs) lookUp(a, b int32, reverse bool) *linkage.Neighbor {
	if p == nil || a == NotSampled || b == NotSampled {
		return nil
	}
	if entry := p.find(min(a, b), max(a, b), reverse); entry != nil {
		return entry
	}
	return p.find(max(a, b), min(a, b), reverse)
}
