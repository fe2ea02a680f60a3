package matrix

import (
	"cmp"
	"slices"
)

// collector gathers the neighbours that answer one question.
type collector struct {
	question
	records *catalog
	search  Search
	twice   bool // a record may be offered once for each strand
	// bound is the greatest distance still of interest. With Nearest it falls as records come in.
	bound float64
	found []Neighbor
}

// start readies c for a question, and reports whether there is anything to search for.
func (c *collector) start(x *Index, s Search, q question) bool {
	*c = collector{q, &x.records, s, x.options.BothStrands, s.MaxDist, c.found[:0]}
	if s.Dedup {
		if original := x.records.original(q.self); original != q.self {
			c.found = append(c.found, Neighbor{original, 0})
			return false
		}
	}
	return true
}

func (c *collector) offer(record int, d float64) {
	if d <= c.bound && record >= c.firstRecord && record != c.self {
		c.add(record, d)
	}
}

func (c *collector) add(record int, d float64) {
	const slack = 32
	c.found = append(c.found, Neighbor{record, d})
	if k := c.search.Nearest; k > 0 && len(c.found)/2-slack > k {
		c.tighten()
	}
}

// offerRow offers the records whose distances are the cells of a row.
func (c *collector) offerRow(cells []float64, columnOf []int32) {
	if c.search.Nearest == 0 && !c.search.Dedup {
		for r := c.firstRecord; r < len(columnOf); r++ {
			c.offer(r, cells[columnOf[r]])
		}
		return
	}
	for kind, r := range c.records.first {
		if d := cells[columnOf[r]]; d <= c.bound {
			c.offerKind(int32(kind), d)
		}
	}
}

// offerKind offers the records of one kind, or as many as could be among the nearest.
func (c *collector) offerKind(kind int32, d float64) {
	k := c.search.Nearest
	for r, n := c.records.first[kind], 0; r >= 0 && (k == 0 || n <= k); r, n = c.records.next[r], n+1 {
		c.offer(int(r), d)
		if c.search.Dedup {
			return
		}
	}
}

// tighten keeps only the nearest so far, in order, and lowers the bound to the last of them.
func (c *collector) tighten() {
	if c.twice {
		c.sortByRecord()
	}
	slices.SortFunc(c.found, func(a, b Neighbor) int {
		return cmp.Or(cmp.Compare(a.Distance, b.Distance), a.Record-b.Record)
	})
	if k := c.search.Nearest; len(c.found) >= k {
		c.found, c.bound = c.found[:k], c.found[k-1].Distance
	}
}

// sortByRecord also drops the farther strand of a record found on both.
func (c *collector) sortByRecord() {
	slices.SortFunc(c.found, func(a, b Neighbor) int {
		if a.Record != b.Record {
			return a.Record - b.Record
		}
		return cmp.Compare(a.Distance, b.Distance)
	})
	c.found = slices.CompactFunc(c.found, func(a, b Neighbor) bool { return a.Record == b.Record })
}

func (c *collector) finish() Group {
	if c.search.Nearest > 0 {
		c.tighten()
	} else {
		c.sortByRecord()
	}
	return Group{c.number, c.found}
}
