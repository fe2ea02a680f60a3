package panel

import (
	"math/bits"

	"wad/lib/internal/kernel"
	"wad/lib/internal/scratch"
)

// matcher finds the raw dot products above the dense levels, from maximal exact matches. A row of
// the table first counts the matches that end at its level, and then holds the products.
type matcher struct {
	vocabulary *Vocabulary
	matches    kernel.Matches
	spans      [2*batchPositions + kernel.Group]kernel.Span
	table      *dotTable
	top        int     // the row at which longer matches are cut
	excess     []int32 // by column: the symbols cut off
	work       int     // what this query has cost, in matches
}

const batchPositions = 256

// find fills the table's rows up to last. It gives up if that would cost more than the linear
// algorithm on every column.
func (m *matcher) find(table *dotTable, p *Panel, q *Query, last int) bool {
	v, post := m.vocabulary, &p.postings
	m.start(table, p, q, last)
	budget := float64(p.symbols+len(p.seqs)*len(q.codes)) * symbolCost / matchCost
	for from := 0; from < len(q.seeds); from += batchPositions {
		to := min(from+batchPositions, len(q.seeds))
		spans, postings := m.locate(post, q, from, to)
		// Judging by the share of the query done so far wastes little on a hopeless one.
		if m.work += postings; float64(m.work) > budget*min(1, 0.125+float64(to)/float64(len(q.seeds))) {
			return false
		}
		m.matches.Spans, m.matches.Long = spans, scratch.Sized(m.matches.Long, postings/kernel.Group+len(spans))
		v.kernel.Tally(&m.matches)
		m.extend(post, q)
		if v.alphabet.Size() >= lastClass {
			m.matchRareLefts(post, q, from, to)
		}
	}
	for b, top := range table.tops {
		first := b * kernel.Block
		v.kernel.Integrate(table.cells[first:], table.stride, len(v.grams), top, (*[kernel.Block]int32)(m.excess[first:]))
	}
	return true
}

func (m *matcher) start(table *dotTable, p *Panel, q *Query, last int) {
	packing, seed := &m.vocabulary.packing, len(m.vocabulary.grams)
	short := seed + int(packing.whole[63])
	m.table, m.top, m.work = table, max(short, last), 0
	table.reserve(m.top)
	table.use(short)
	m.excess = scratch.Zeroed(m.excess, p.width)
	k := &m.matches
	k.Own, k.Words, k.Columns = q.words, p.postings.words, p.postings.columns
	k.Seed, k.Width, k.Counts, k.Stride = seed, int(packing.width), table.cells, table.stride
}

// locate lists the postings at which a match starts with one of the query's positions from..to.
// Those with the query's own left symbol only continue a match that began earlier.
func (m *matcher) locate(post *postings, q *Query, from, to int) (spans []kernel.Span, postings int) {
	// Two short loops, each with one load that may miss the cache, let many misses overlap.
	buckets, groups, classes := post.buckets, post.groups, q.classes[from:to]
	var found [batchPositions]struct{ from, to, skipFrom, skipTo uint32 }
	for i, seed := range q.seeds[from:to] {
		pair, class := buckets[seed:seed+2], uint(classes[i])%64
		own := pair[0].group(class)
		f := &found[i%batchPositions]
		f.from, f.to, f.skipFrom, f.skipTo = pair[0].from, pair[1].from, own, own+uint32(pair[0].lefts>>class&1)
	}
	n := 0
	for i, f := range found[:len(classes)] {
		skipFrom, skipTo := groups[f.skipFrom], groups[f.skipTo]
		m.spans[n] = kernel.Span{From: f.from, To: skipFrom, Position: uint32(from + i)}
		n += int((f.from - skipFrom) >> 31)
		m.spans[n] = kernel.Span{From: skipTo, To: f.to, Position: uint32(from + i)}
		n += int((skipTo - f.to) >> 31)
		postings += int(f.to - skipTo + skipFrom - f.from)
	}
	return m.spans[:n], postings
}

// extend counts the matches that outran their words.
func (m *matcher) extend(post *postings, q *Query) {
	packing, seed := &m.vocabulary.packing, len(m.vocabulary.grams)
	var length, next, position uint32
	for _, long := range m.matches.Long {
		if long.Position != position {
			position, next = long.Position, 0
		}
		for which := long.Which; which != 0; which &= which - 1 {
			k := long.First + uint32(bits.TrailingZeros32(which))
			link := post.links[k]
			// Where the query agrees with the posting before for one length, and that with this
			// one for another, it agrees with this one for the smaller; only a tie needs a look.
			if k != next || link.shared == 0 {
				link.shared = uint32(packing.perWord)
				length = link.shared
			}
			if length != link.shared {
				length = min(length, link.shared)
			} else {
				more := packing.common(q.text, int(position+length)+seed, post.text, int(link.after+length))
				length += uint32(more)
				m.work += 8 + more>>3
			}
			m.record(int(post.columns[k]), seed+int(length))
			next = k + 1
		}
	}
}

// matchRareLefts counts the matches in the groups that locate skipped only because their left
// symbols share a class with the query's.
func (m *matcher) matchRareLefts(post *postings, q *Query, from, to int) {
	packing, seed := &m.vocabulary.packing, len(m.vocabulary.grams)
	for at := from; at < to; at++ {
		b := &post.buckets[q.seeds[at]]
		if q.classes[at] != lastClass || b.lefts>>lastClass == 0 {
			continue
		}
		group := b.group(lastClass)
		for k := post.groups[group]; k < post.groups[group+1]; k++ {
			after := int(post.links[k].after)
			m.work += 2
			if packing.symbol(post.text, after-seed-1) != q.left(at) {
				length := packing.common(q.text, at+seed, post.text, after)
				m.work += 8 + length>>3
				m.record(int(post.columns[k]), seed+length)
			}
		}
	}
}

// record counts one match.
func (m *matcher) record(column, length int) {
	t := m.table
	cut := length - m.top
	cut &^= cut >> (bits.UintSize - 1) // max(cut, 0) without a branch
	row := length - cut
	t.cells[row*t.stride+column]++
	m.excess[column] += int32(cut)
	if top := &t.tops[uint(column)/kernel.Block]; row > *top {
		*top = row
	}
}
