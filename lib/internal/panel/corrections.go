package panel

// corrector turns the raw dot products above the dense levels into those of square-root counts.
//
// An n-gram that two strings hold c and c′ times has added c·c′ and should add √(c·c′). Those
// differ only if one of the strings repeats it, that is, if it is an inner node of the query's trie
// or of the panel's. So the two tries are walked together, and where one ends in a leaf, the text
// at the leaf's places is followed down the other. No node is reached twice for one column.
type corrector struct {
	vocabulary  *Vocabulary
	corrections termTable
	dots        *dotTable
	panel       *Panel
	query       *Query
	last        int // the last level that is wanted, and that the tries are known to reach

	level, next []nodePair
}

// nodePair is an n-gram that is an inner node of both tries.
type nodePair struct{ own, other *node }

// correct adds the corrections up to the level last, or as far as both tries go. It returns the
// last level that is complete.
func (c *corrector) correct(dots *dotTable, p *Panel, q *Query, last int) int {
	c.dots, c.panel, c.query, c.last = dots, p, q, last
	dots.reserveRoots(last)
	seed, post := c.vocabulary.seedLength(), &p.postings
	for _, once := range q.once {
		if other, found := p.repeatedSeed(once.seed); found {
			c.followQuery(other, seed, int(once.after))
		}
	}
	c.next = c.next[:0]
	for i := range q.trie.seeds {
		own := &q.trie.nodes[i]
		if other, found := p.repeatedSeed(own.key); found {
			c.next = append(c.next, nodePair{own, other})
			continue
		}
		for k := post.buckets[own.key].from; k < post.buckets[own.key+1].from; k++ {
			c.followColumn(own, seed, uint8(post.columns[k]), int(post.after[k]))
		}
	}
	for n := seed; n <= c.last && len(c.next) > 0; n++ {
		c.level, c.next = c.next, c.level[:0]
		for _, pair := range c.level {
			c.corrections.add(dots.rootRow(n), q.trie.counts[pair.own.counts].count(), p.trie.counts[pair.other.counts:][:pair.other.columns], pair.other.large)
			if c.goesOn(pair.own, n) && c.goesOn(pair.other, n) {
				c.branch(pair, n+1)
			}
		}
	}
	return c.last
}

// goesOn reports whether the n-grams after that of an inner node at level n are wanted and known.
func (c *corrector) goesOn(inner *node, n int) bool {
	if !inner.expanded && n == int(inner.longest) {
		c.last = min(c.last, n)
	}
	return n < c.last
}

// branch visits the n-grams of level n that go on from a pair's, and that both tries have.
func (c *corrector) branch(pair nodePair, n int) {
	query, panel, packing := &c.query.trie, &c.panel.trie, &c.vocabulary.packing
	if own := pair.own; n <= int(own.longest) {
		if other, found := panel.next(packing, pair.other, n, query.lastSymbol(packing, own, n)); found {
			c.visit(own, other, n)
		}
		return
	}
	children := query.nodes[pair.own.firstChild:][:pair.own.children]
	for i := range children {
		if other, found := panel.next(packing, pair.other, n, children[i].key); found {
			c.visit(&children[i], other, n)
		}
	}
}

// visit takes an n-gram of level n by its nodes in the two tries.
func (c *corrector) visit(own, other *node, n int) {
	offset := n - c.vocabulary.seedLength()
	switch {
	case own.leaf() && other.leaf():
	case own.leaf():
		c.followQuery(other, n, int(c.query.trie.places[own.places].after)+offset)
	case other.leaf():
		for _, at := range c.panel.trie.places[other.places:][:other.columns] {
			c.followColumn(own, n, at.column, int(at.after)+offset)
		}
	default:
		c.next = append(c.next, nodePair{own, other})
	}
}

// followQuery corrects for an inner node of the panel, of level n, that the query has only once,
// ending before the position at; and for the longer n-grams that start there.
func (c *corrector) followQuery(other *node, n, at int) {
	t := &c.panel.trie
	for found := true; found && !other.leaf(); n, at = n+1, at+1 {
		c.corrections.add(c.dots.rootRow(n), 1, t.counts[other.counts:][:other.repeating], other.large)
		if !c.goesOn(other, n) {
			return
		}
		other, found = t.next(&c.vocabulary.packing, other, n+1, c.query.code(at))
	}
}

// followColumn is followQuery for an inner node of the query that a column has only once.
func (c *corrector) followColumn(own *node, n int, column uint8, at int) {
	t, packing := &c.query.trie, &c.vocabulary.packing
	for found := true; found && !own.leaf(); n, at = n+1, at+1 {
		c.dots.rootRow(n)[column] += c.corrections.of(1, t.counts[own.counts].count())
		if !c.goesOn(own, n) {
			return
		}
		own, found = t.next(packing, own, n+1, packing.symbol(c.panel.postings.text, at))
	}
}
