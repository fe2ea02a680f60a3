package linkage

import (
	"cmp"
	"slices"
)

// joinDownTo makes every join at level or above that the trusted links allow, and counts them.
func (b *builder) joinDownTo(level float32) (joins int) {
	var chain []int32 // each is the nearest cluster of the one before
	for starts := slices.Clone(b.live); len(starts) > 0 || len(chain) > 0; {
		if len(chain) == 0 {
			chain, starts = append(chain, starts[len(starts)-1]), starts[:len(starts)-1]
		}
		last := len(chain) - 1
		best, ok := b.nearest(chain[last], level)
		switch {
		case !ok:
			chain = chain[:last]
		case last > 0 && best.to.ID() == chain[last-1]:
			starts, chain = append(starts, b.join(chain[last], best)), chain[:last-1]
			joins++
		default:
			chain = append(chain, best.to.ID())
		}
	}
	b.dropJoined()
	return joins
}

// nearest breaks ties by the lower number, which keeps a chain from running in a circle.
func (b *builder) nearest(c int32, level float32) (best link, ok bool) {
	for _, l := range b.clusters[c].links {
		if l.mean >= level && l.measured >= trusted && (!ok || l.mean > best.mean || l.mean == best.mean && l.to < best.to) {
			best, ok = l, true
		}
	}
	return best, ok
}

// join makes one cluster of from and the other end of by, and returns its number.
func (b *builder) join(from int32, by link) int32 {
	kept, added := from, by.to.ID()
	if len(b.clusters[kept].members) < len(b.clusters[added].members) {
		kept, added = added, kept
	}
	large, small := &b.clusters[kept], &b.clusters[added]
	b.joinLinks(kept, added, by)
	for _, member := range small.members {
		member = member.Turned(by.to)
		large.members = append(large.members, member)
		b.home[member.ID()] = StrandOf(kept, member.Reverse())
	}
	b.tree.Joins = append(b.tree.Joins, Join{large.node, small.node, by.mean, int32(len(large.members))})
	large.node, *small = int32(b.tree.Items+len(b.tree.Joins)-1), cluster{}
	return kept
}

// joinLinks gives cluster kept the links of the union. A part that lacks a link is guessed to be
// as like that cluster as the other part is, times the likeness of the two parts. That is right
// where their differences are independent, and it fades along a chain, as of chimeras.
func (b *builder) joinLinks(kept, added int32, by link) {
	large, small := &b.clusters[kept], &b.clusters[added]
	share := float32(len(large.members)) / float32(len(large.members)+len(small.members))
	blend := func(inLarge, inSmall float32) float32 {
		return float32(share*inLarge) + float32((1-share)*inSmall)
	}
	for i, l := range small.links {
		if l.to.ID() != kept {
			b.dropEnd(added, l)
			b.slot[l.to.Turned(by.to)] = int32(i + 1)
		}
	}
	links := large.links[:0]
	for _, l := range large.links {
		if l.to.ID() == added {
			continue
		}
		other := link{mean: l.mean * by.mean}
		if at := &b.slot[l.to]; *at > 0 {
			other, *at = small.links[*at-1], 0
		}
		l.mean, l.measured = blend(l.mean, other.mean), blend(l.measured, other.measured)
		there, back := &b.clusters[l.to.ID()], StrandOf(kept, l.to.Reverse())
		links, there.links[there.find(back)] = append(links, l), link{back, l.mean, l.measured}
	}
	for _, l := range small.links {
		if l.to = l.to.Turned(by.to); b.slot[l.to] > 0 {
			b.slot[l.to] = 0
			l.mean, l.measured = blend(l.mean*by.mean, l.mean), blend(0, l.measured)
			there := &b.clusters[l.to.ID()]
			links, there.links = append(links, l), append(there.links, link{StrandOf(kept, l.to.Reverse()), l.mean, l.measured})
		}
	}
	if len(links) > 2*mostLinks {
		slices.SortFunc(links, strongestFirst)
		for _, l := range links[mostLinks:] {
			b.dropEnd(kept, l)
			b.clusters[l.to.ID()].searched = 0 // so that it finds its way back
		}
		links = links[:mostLinks]
	}
	large.links = links
}

func strongestFirst(a, b link) int {
	return cmp.Or(cmp.Compare(b.mean, a.mean), cmp.Compare(a.to, b.to))
}
