package panel

import (
	"wad/lib/internal/kernel"
	"wad/lib/internal/scratch"
)

// matcher finds the raw dot products above the dense levels, from maximal exact matches.
type matcher struct {
	vocabulary *Vocabulary
	matches    kernel.Matches
	// matches.Counts is a table, all zero between uses. Row r ≥ 1 is level K + r; it first counts
	// the matches that end there, and then holds the dot products. Row 0 takes what is discarded.
	stride int
	rows   int     // in use, not counting row 0
	top    int     // the row at which longer matches are cut
	excess []int32 // by column: the symbols cut off
	// pending counts the postings in matches.Spans, and work all that this query has cost.
	pending, work int
}

// find fills the table for the levels up to last. It gives up if that would cost more than the
// linear algorithm on every column. Either way, clear must follow.
func (m *matcher) find(p *Panel, q *Query, last int) bool {
	const batchPostings, batchSpans = 1 << 15, 1 << 11
	m.start(p, last)
	budget := (p.symbols + len(p.seqs)*len(q.codes)) * symbolCost / matchCost
	packing, seed := &m.vocabulary.packing, len(m.vocabulary.grams)
	buckets, groups := p.postings.buckets, p.postings.groups
	spans := scratch.Sized(m.matches.Spans, batchSpans+2)
	n, pending := 0, 0
	for at, id := range q.seeds {
		// Postings with the query's own left symbol only continue a match that began earlier.
		b, left := &buckets[id], q.left(at)
		class := classOf(left)
		own := b.group(class)
		from, skipFrom, skipTo, to := groups[b.first], groups[own], groups[own+uint32(b.lefts>>class&1)], groups[buckets[id+1].first]
		if left == 0 {
			skipTo = skipFrom
		}
		word := packing.word(q.text, at+seed)
		spans[n] = kernel.Span{From: from, To: skipFrom, Word: word, Position: uint32(at + seed)}
		n += int((from - skipFrom) >> 31)
		spans[n] = kernel.Span{From: skipTo, To: to, Word: word, Position: uint32(at + seed)}
		n += int((skipTo - to) >> 31)
		pending += int(to - skipTo + skipFrom - from)
		if class == lastClass {
			m.matchRareLefts(p, q, at, skipFrom, skipTo)
		}

		if n >= batchSpans || pending >= batchPostings || at == len(q.seeds)-1 || m.work > budget {
			// Judging by the share of the query done so far wastes little on a hopeless one.
			m.work += pending
			if float64(m.work) > float64(budget)*min(1, 0.125+float64(at)/float64(len(q.seeds))) {
				m.matches.Spans = spans
				return false
			}
			m.tally(p, q, spans[:n], pending)
			n, pending = 0, 0
		}
	}
	m.matches.Spans = spans
	m.vocabulary.kernel.Integrate(m.matches.Counts[m.stride:(m.rows+1)*m.stride], m.stride, m.excess)
	return true
}

func (m *matcher) start(p *Panel, last int) {
	packing := &m.vocabulary.packing
	// The odd number of cache lines keeps a column's rows from competing for the same cache sets.
	if stride := p.width + kernel.Block/2; stride != m.stride {
		m.stride = stride
		for bit, symbols := range packing.whole {
			m.matches.Offsets[bit] = int32((1 + int(symbols)) * stride)
		}
	}
	m.rows = 1 + int(packing.whole[63])
	m.top = max(m.rows, last-m.vocabulary.DenseLevels())
	if size := (m.top + 2) * m.stride; size > len(m.matches.Counts) {
		m.matches.Counts = make([]int32, 2*size)
	}
	m.excess = scratch.Zeroed(m.excess, p.width)
	m.matches.Words, m.matches.Columns = p.postings.words, p.postings.columns
	m.work = 0
}

// tally counts the matches of the spans: the short ones in the kernel, the others here.
func (m *matcher) tally(p *Panel, q *Query, spans []kernel.Span, postings int) {
	m.matches.Spans, m.matches.Long = spans, scratch.Sized(m.matches.Long, postings)
	m.vocabulary.kernel.Tally(&m.matches)

	packing, post := &m.vocabulary.packing, &p.postings
	done := uint32(0)
	for i := range spans {
		span := &spans[i]
		if span.LongEnd == done {
			continue
		}
		at, length, previous := int(span.Position), 0, span.To
		for _, k := range m.matches.Long[done:span.LongEnd] {
			// Where the query agrees with the posting before for one length, and that with this
			// one for another, it agrees with this one for the smaller; only a tie needs a look.
			known, look := packing.perWord, true
			if shared := int(post.shared[k]); k == previous+1 && shared > 0 {
				known, look = min(length, shared), length == shared
			}
			length, previous = known, k
			if look {
				length += packing.common(q.text, at+known, post.text, int(post.after[k])+known)
				m.work += 4 + (length-known)>>3
			}
			m.record(int(post.columns[k]), length)
		}
		done = span.LongEnd
	}
}

// matchRareLefts counts the matches in a group of postings whose left symbols share a class.
func (m *matcher) matchRareLefts(p *Panel, q *Query, at int, from, to uint32) {
	packing, seed, post := &m.vocabulary.packing, len(m.vocabulary.grams), &p.postings
	for k := from; k < to; k++ {
		after := int(post.after[k])
		m.work += 2
		if packing.symbol(post.text, after-seed-1) != q.left(at) {
			length := packing.common(q.text, at+seed, post.text, after)
			m.work += 4 + length>>3
			m.record(int(post.columns[k]), length)
		}
	}
}

// record counts a match that goes on for length symbols after its seed.
func (m *matcher) record(column, length int) {
	row := min(1+length, m.top)
	m.matches.Counts[row*m.stride+column]++
	m.excess[column] += int32(1 + length - row)
	m.rows = max(m.rows, row)
}

// dots returns the dot products r levels above the dense ones.
func (m *matcher) dots(r int) []int32 { return m.matches.Counts[r*m.stride:][:len(m.excess)] }

func (m *matcher) clear() { clear(m.matches.Counts[:(m.rows+1)*m.stride]) }
