package linkage

import (
	"slices"

	"wad/internal/parallel"
)

const (
	// newLinks is the most links that one member's search adds, and searchers how many members search.
	newLinks, searchers = 4, 2
	// measuredAtOnce is how many of a cluster's best links are measured between joins.
	measuredAtOnce = 3
	// mostPairs is the most pairs on which a link is measured, as a multiple of Options.Pairs.
	mostPairs = 8
	// partners is how many pairs share one member, which then has to be indexed only once.
	partners = 3
)

// update lets find propose links for every live cluster, on all threads, and then sets them.
func (b *builder) update(find func(items Items, c int32, links []link) []link) error {
	const batchSize = 32
	type proposal struct {
		from int32
		link link
	}
	proposals := make([][]proposal, (len(b.live)+batchSize-1)/batchSize)
	err := parallel.For(b.ctx, len(b.workers), len(proposals), func(worker, task int) {
		var links []link
		for _, c := range b.live[task*batchSize : min((task+1)*batchSize, len(b.live))] {
			links = find(b.workers[worker], c, links[:0])
			for _, l := range links {
				proposals[task] = append(proposals[task], proposal{c, l})
			}
		}
	})
	for _, batch := range proposals {
		for _, p := range batch {
			b.setLink(p.from, p.link)
		}
	}
	return err
}

// search links the clusters that have grown much to near ones that they do not know yet.
func (b *builder) search() error {
	return b.update(func(items Items, id int32, found []link) []link {
		c := &b.clusters[id]
		size := int32(len(c.members))
		if size < 3*c.searched && (size == c.searched || len(c.links) >= newLinks) {
			return nil
		}
		c.searched = size
		asked := min(searchers, len(c.members))
		for i := range asked {
			member, before := spread(c.members, i, asked), len(found)
			clusterOf := func(item Strand) Strand { return b.home[item.ID()].Turned(item).Turned(member) }
			for _, item := range items.Near(member.ID(), func(item Strand) bool { return b.home[item.ID()].ID() != id }) {
				to := clusterOf(item)
				if len(found) == before+newLinks || c.find(to) >= 0 || slices.ContainsFunc(found, func(l link) bool { return l.to == to }) {
					continue
				}
				pairs := float32(size) * float32(len(b.clusters[to.ID()].members))
				found = append(found, link{to, items.Similarity(member.ID(), item), 1 / pairs})
			}
		}
		return slices.DeleteFunc(found, func(l link) bool { return l.mean < b.Floor/2 })
	})
}

// measure replaces the guesses in the links that could be the next to join.
func (b *builder) measure(level float32) error {
	least := max(level-margin, b.Floor)
	return b.update(func(items Items, id int32, found []link) []link {
		for _, l := range b.worthMeasuring(id, least, found) {
			// A link that both ends want is measured by one.
			var theirs [measuredAtOnce + 1]link
			back := link{StrandOf(id, l.to.Reverse()), l.mean, l.measured}
			if l.to.ID() > id || !slices.Contains(b.worthMeasuring(l.to.ID(), least, theirs[:0]), back) {
				here, there := b.clusters[id].members, b.clusters[l.to.ID()].members
				found = append(found, link{l.to, Mean(items, here, there, l.to, b.pairs(len(here), len(there))), 1})
			}
		}
		return found
	})
}

// pairs grows with the smaller cluster: the larger the join, the more a wrong one costs.
func (b *builder) pairs(here, there int) int {
	return min(b.Pairs+min(here, there)*b.Pairs/16, mostPairs*b.Pairs)
}

// worthMeasuring returns, in buf, the unsettled among the best few links of a cluster.
func (b *builder) worthMeasuring(id int32, least float32, buf []link) []link {
	for _, l := range b.clusters[id].links {
		if l.mean >= least && (len(buf) < measuredAtOnce || l.mean >= buf[len(buf)-1].mean) {
			at, _ := slices.BinarySearchFunc(buf, l, strongestFirst)
			buf = slices.Insert(buf, at, l)
			buf = buf[:min(len(buf), measuredAtOnce)]
		}
	}
	return slices.DeleteFunc(buf, func(l link) bool { return l.measured >= settled })
}

// Mean returns the mean similarity between the members of two clusters, the second turned as turn
// says. Where they have more pairs than asked for, it takes pairs spread evenly over both.
func Mean(items Items, here, there []Strand, turn Strand, pairs int) float32 {
	if len(here) > len(there) {
		here, there = there, here
	}
	rows, columns := len(here), len(there)
	if rows*columns > pairs {
		rows = min(rows, (pairs+partners-1)/partners)
		columns = min(columns, (pairs+rows-1)/rows)
	}
	var sum float32
	for i := range rows {
		a := spread(here, i, rows)
		for j := range columns {
			b := spread(there, j*rows+i, columns*rows)
			sum += items.Similarity(a.ID(), b.Turned(a).Turned(turn))
		}
	}
	return sum / float32(rows*columns)
}

// spread returns the middle member of part i of so many equal parts.
func spread(members []Strand, i, parts int) Strand {
	return members[(2*i+1)*len(members)/(2*parts)]
}
