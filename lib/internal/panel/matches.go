package panel

import (
	"math/bits"

	"wad/internal/scratch"
	"wad/lib/internal/kernel"
)

// matcher finds the raw dot products above the dense levels, by listing maximal exact matches.
// Lengths here leave out the seed.
type matcher struct {
	vocabulary *Vocabulary
	tally      tally
	postings   *postings
	query      *Query
	work       int // what this query has cost, in nanoseconds

	batch   kernel.Matches
	spans   [2*batchPositions + kernel.Group]kernel.Span
	found   [batchPositions]struct{ from, to, skipFrom, skipTo uint32 }
	chained [batchPositions]int32 // the positions of the batch whose seed some column has in a chain
}

const batchPositions = 256

// find fills the table's rows up to last. It gives up if that would cost more than the linear
// algorithm on every column.
func (m *matcher) find(table *dotTable, p *Panel, q *Query, last int) bool {
	v := m.vocabulary
	m.postings, m.query, m.work = &p.postings, q, 0
	m.tally.start(v, table, p.width, last)
	defer m.tally.finish(v.kernel)
	b := &m.batch
	b.Own, b.Words, b.Columns = q.words, p.postings.words, p.postings.columns
	b.Seed, b.Width, b.Counts, b.Stride = len(v.grams), int(v.packing.width), table.cells, table.stride

	// Judging by the share of the query done so far wastes little on a hopeless one.
	budget := float64(p.symbols+len(p.seqs)*len(q.codes)) * symbolCost
	within := func(done int) bool {
		return float64(m.work) <= budget*min(1, 0.0625+float64(done)/float64(len(q.seeds)))
	}
	done := 0
	for ; done < len(q.singles); done += batchPositions {
		end := min(done+batchPositions, len(q.singles))
		spans, chained, postings := m.locate(done, end)
		if m.work += matchCost * postings; !within(end) {
			return false
		}
		b.Spans, b.Long = spans, scratch.Sized(b.Long, postings/kernel.Group+len(spans))
		v.kernel.Tally(b)
		m.countLong()
		for _, at := range chained {
			m.matchChains(int(at))
		}
		if v.alphabet.Size() >= lastClass {
			m.matchRareLefts(done, end)
		}
	}
	done = len(q.singles)
	for _, c := range q.chains {
		if done += c.members(); !within(done) {
			return false
		}
		m.matchOwnChain(c)
	}
	return true
}

// locate lists the postings at which a match starts with one of the query's singles from..to.
// Those with the query's own left symbol only continue a match that began earlier.
func (m *matcher) locate(from, to int) (spans []kernel.Span, chained []int32, postings int) {
	q, buckets, groups := m.query, m.postings.buckets, m.postings.groups
	probes, chains := q.probes[from:to], uint(0)
	// These loops only fetch. Being so short, they have many cache misses under way at once.
	for i, probe := range probes {
		m.found[i%batchPositions].from = buckets[probe.seed+1].from + buckets[probe.seed].first
	}
	for i, probe := range probes {
		m.found[i%batchPositions].from = groups[buckets[probe.seed].first]
	}
	for i, probe := range probes {
		pair, class := (*[2]bucket)(buckets[probe.seed:]), uint(probe.class)%32
		own := pair[0].group(class)
		f := &m.found[i%batchPositions]
		f.from, f.to, f.skipFrom, f.skipTo = pair[0].from, pair[1].from, own, own+pair[0].lefts>>class&1
		m.chained[chains%batchPositions] = int32(from + i)
		chains += uint((pair[0].chains - pair[1].chains) >> 31)
	}
	n := 0
	for i := range probes {
		f := &m.found[i%batchPositions]
		skipFrom, skipTo := groups[f.skipFrom], groups[f.skipTo]
		m.spans[n] = kernel.Span{From: f.from, To: skipFrom, Position: uint32(from + i)}
		n += int((f.from - skipFrom) >> 31)
		m.spans[n] = kernel.Span{From: skipTo, To: f.to, Position: uint32(from + i)}
		n += int((skipTo - f.to) >> 31)
		postings += int(f.to - skipTo + skipFrom - f.from)
	}
	for i, single := range m.chained[:chains] {
		m.chained[i] = q.singles[single]
	}
	return m.spans[:n], m.chained[:chains], postings
}

// countLong counts the matches of a batch that outran their words.
func (m *matcher) countLong() {
	post, seed := m.postings, len(m.vocabulary.grams)
	for _, long := range m.batch.Long {
		after := int(m.query.singles[long.Position]) + seed
		for which := long.Which; which != 0; which &= which - 1 {
			k := int(long.First) + bits.TrailingZeros32(which)
			m.tally.add(int(post.columns[k]), m.extend(after, int(post.after[k]), m.vocabulary.packing.perWord), 1)
		}
	}
}

// extend returns the length of a match from the query's position own and the panel's position
// other, of which known symbols are known to agree.
func (m *matcher) extend(own, other, known int) int {
	more := m.vocabulary.packing.common(m.query.text, own+known, m.postings.text, other+known)
	m.work += compareCost + more>>3
	return known + more
}

// length is extend, given the XOR of the words at the two positions.
func (m *matcher) length(differ uint64, own, other int) int {
	if differ != 0 {
		return m.vocabulary.packing.whole(bits.TrailingZeros64(differ))
	}
	return m.extend(own, other, m.vocabulary.packing.perWord)
}

// matchRareLefts counts the matches in the groups that locate skipped only because their left
// symbols share a class with the query's.
func (m *matcher) matchRareLefts(from, to int) {
	post, q, seed := m.postings, m.query, len(m.vocabulary.grams)
	for i := from; i < to; i++ {
		probe := q.probes[i]
		if probe.class != lastClass {
			continue
		}
		at, b := int(q.singles[i]), &post.buckets[probe.seed]
		group := b.group(lastClass)
		for k := post.groups[group]; k < post.groups[group+b.lefts>>lastClass]; k++ {
			if m.work += matchCost; m.leftOf(k) != q.left(at) {
				m.tally.add(int(post.columns[k]), m.length(post.words[k]^q.words[i], at+seed, int(post.after[k])), 1)
			}
		}
	}
}

// leftOf returns the symbol before a posting that is not the first of its column.
func (m *matcher) leftOf(k uint32) int32 {
	return m.vocabulary.packing.symbol(m.postings.text, int(m.postings.after[k])-len(m.vocabulary.grams)-1)
}
