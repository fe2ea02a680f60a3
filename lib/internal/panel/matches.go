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
	from       int // the first column that is wanted
	work       int // what this query has cost, in nanoseconds

	batch   kernel.Matches
	spans   [2*batchPositions + kernel.Group]kernel.Span
	found   [batchPositions]found
	chained [batchPositions]int32 // the positions of the batch whose seed some column has in a chain
}

const (
	batchPositions = 256      // of the query, located together
	headStart      = 1.0 / 16 // the share of its budget that a query may spend before it has done anything
)

// found is where the postings of one position are.
type found struct {
	from, to uint32 // those of its seed
	// The group of its own left symbol, which is skipped; the two are equal if there is none.
	ownGroup, nextGroup uint32
}

// find fills the table's rows up to last. It gives up if that would cost more than the linear
// algorithm on every column.
func (m *matcher) find(table *dotTable, p *Panel, q *Query, from, last int) bool {
	v := m.vocabulary
	m.postings, m.query, m.from, m.work = &p.postings, q, from, 0
	m.tally.start(v, table, p.width, last)
	defer m.tally.finish(v.kernel)
	b := &m.batch
	b.Own, b.Words, b.Columns = q.words, p.postings.words, p.postings.columns
	b.Seed, b.Width, b.Counts, b.Stride = v.seedLength(), int(v.packing.width), table.whole, table.stride

	// Judging by the share of the query done so far wastes little on a hopeless one.
	budget := float64(p.symbols+len(p.seqs)*len(q.codes)) * symbolCost
	within := func(done int) bool {
		return float64(m.work) <= budget*min(1, headStart+float64(done)/float64(len(q.seeds)))
	}
	done := 0
	for ; done < len(q.singles); done += batchPositions {
		end := min(done+batchPositions, len(q.singles))
		spans, chained, postings := m.locate(done, end)
		if m.work += matchCost * postings; !within(end) {
			return false
		}
		b.Spans, b.Long = spans, scratch.Sized(b.Long, postings/kernel.Group+len(spans))
		m.tally.addShort(v, b)
		m.countLong()
		for _, at := range chained {
			m.matchChains(int(at))
		}
		if v.alphabet.Size() >= int(v.firstShared) {
			m.matchSharedClasses(done, end)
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
	// These two loops only fetch memory; what they store is overwritten. Being so short, they have
	// many cache misses under way at once.
	for i, probe := range probes {
		m.found[i%batchPositions].from = buckets[probe.seed+1].from + buckets[probe.seed].first
	}
	for i, probe := range probes {
		m.found[i%batchPositions].from = groups[buckets[probe.seed].first]
	}
	for i, probe := range probes {
		pair, class := (*[2]bucket)(buckets[probe.seed:]), uint(probe.class)%classes
		own := pair[0].group(class)
		f := &m.found[i%batchPositions]
		f.from, f.to, f.ownGroup, f.nextGroup = pair[0].from, pair[1].from, own, own+pair[0].lefts>>class&1
		m.chained[chains%batchPositions] = int32(from + i)
		chains += uint(isBelow(pair[0].chains, pair[1].chains))
	}
	n := 0
	for i := range probes {
		f := &m.found[i%batchPositions]
		skipFrom, skipTo := groups[f.ownGroup], groups[f.nextGroup]
		m.spans[n] = kernel.Span{From: f.from, To: skipFrom, Position: uint32(from + i)}
		n += isBelow(f.from, skipFrom)
		m.spans[n] = kernel.Span{From: skipTo, To: f.to, Position: uint32(from + i)}
		n += isBelow(skipTo, f.to)
		postings += int(f.to - skipTo + skipFrom - f.from)
	}
	for i, single := range m.chained[:chains] {
		m.chained[i] = q.singles[single]
	}
	return m.spans[:n], m.chained[:chains], postings
}

// countLong counts the matches of a batch that outran their words.
func (m *matcher) countLong() {
	post, seed := m.postings, m.vocabulary.seedLength()
	for _, long := range m.batch.Long {
		after := int(m.query.singles[long.Position]) + seed
		for which := long.Which; which != 0; which &= which - 1 {
			k := int(long.First) + bits.TrailingZeros32(which)
			if column := int(post.columns[k]); column >= m.from {
				m.tally.add(column, m.extend(after, int(post.after[k]), m.vocabulary.packing.perWord), 1)
			}
		}
	}
}

// extend returns the length of a match from the query's position own and the panel's position
// other, of which known symbols are known to agree.
func (m *matcher) extend(own, other, known int) int {
	more := m.vocabulary.packing.common(m.query.text, own+known, m.postings.text, other+known)
	m.work += compareCost + more/symbolsPerNanosecond
	return known + more
}

// length is extend, given the XOR of the words at the two positions.
func (m *matcher) length(differ uint64, own, other int) int {
	if differ != 0 {
		return m.vocabulary.packing.whole(bits.TrailingZeros64(differ))
	}
	return m.extend(own, other, m.vocabulary.packing.perWord)
}

// matchSharedClasses counts the matches in the groups that locate skipped only because their left
// symbols share a class with the query's.
func (m *matcher) matchSharedClasses(from, to int) {
	post, q, seed := m.postings, m.query, m.vocabulary.seedLength()
	for i := from; i < to; i++ {
		probe := q.probes[i]
		class := uint(probe.class) % classes
		if !m.vocabulary.isShared(class) {
			continue
		}
		at, b := int(q.singles[i]), &post.buckets[probe.seed]
		group := b.group(class)
		for k := post.groups[group]; k < post.groups[group+b.lefts>>class&1]; k++ {
			if m.work += matchCost; m.leftOf(k) != q.left(at) {
				m.tally.add(int(post.columns[k]), m.length(post.words[k]^q.words[i], at+seed, int(post.after[k])), 1)
			}
		}
	}
}

// leftOf returns the symbol before a posting that is not the first of its column.
func (m *matcher) leftOf(k uint32) int32 {
	return m.vocabulary.packing.symbol(m.postings.text, int(m.postings.after[k])-m.vocabulary.seedLength()-1)
}
