package panel

// matchChains counts the matches of one position of the query with the columns' chains.
func (m *matcher) matchChains(at int) {
	post, q, packing := m.postings, m.query, &m.vocabulary.packing
	seed, left, own := q.seeds[at], q.left(at), at+m.vocabulary.seedLength()
	word := packing.word(q.text, own)
	for k, end := post.buckets[seed].chains, post.buckets[seed+1].chains; k < end; {
		c := &post.chains[k]
		if c.left == left {
			k = c.skip
			continue
		}
		if int(c.column) >= m.from {
			m.countChain(c.chain, post.text, q.text, own, int(c.column), m.length(c.word^word, own, int(c.after)))
		}
		k++
	}
}

// matchOwnChain counts the matches of a chain of the query.
func (m *matcher) matchOwnChain(c chain) {
	post, q, own := m.postings, m.query, int(c.after)
	at := own - m.vocabulary.seedLength()
	pair, left, word := post.buckets[q.seeds[at]:][:2], q.left(at), m.vocabulary.packing.word(q.text, own)
	class := uint(m.vocabulary.classOf[left]) % classes
	group := pair[0].group(class)
	skipFrom, skipTo := post.groups[group], post.groups[group+pair[0].lefts>>class&1]
	for k := pair[0].from; k < pair[1].from; k++ {
		if k >= skipFrom && k < skipTo {
			if !m.vocabulary.isShared(class) {
				k = skipTo - 1
				continue
			}
			if m.leftOf(k) == left {
				continue
			}
		}
		if other, column := int(post.after[k]), int(post.columns[k]); column >= m.from {
			m.countChain(c, q.text, post.text, other, column, m.length(post.words[k]^word, own, other))
		}
	}

	// Chains of one seed with different left symbols are different repeats, which seldom meet.
	if chains := post.chains[pair[0].chains:pair[1].chains]; len(chains) > 0 && (chains[0].left != left || chains[len(chains)-1].left != left) {
		for member := at; member <= at+int(c.extent); member += int(c.period) {
			m.matchChains(member)
		}
	}
}

// countChain counts the matches of every member of a chain in text with the position at in other,
// given the length of the first member's.
//
// Say other follows the repeat for t symbols. A member with more than t of it left matches for t,
// and one with fewer for as many as it has. Only one with exactly t left can match past the repeat.
func (m *matcher) countChain(c chain, text, other []byte, at, column, length int) {
	m.work += compareCost
	extent, period := int(c.extent), int(c.period)
	longer := 1
	if length < extent {
		longer += int(uint32(extent-length-1) / uint32(period))
	}
	m.tally.add(column, length, longer)
	next := extent - longer*period
	if next == length {
		more := m.vocabulary.packing.common(text, int(c.after)+extent, other, at+length)
		m.work += more / symbolsPerNanosecond
		m.tally.add(column, length+more, 1)
		next -= period
	}
	if next >= 0 {
		m.tally.addSeries(column, next, period)
	}
}
