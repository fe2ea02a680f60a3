package panel

import (
	"math/bits"
	"slices"

	"wad/internal/scratch"
)

// trieBuilder builds tries, and keeps its memory for the next.
//
// It sorts the occurrences of each inner node by their next symbol, the shallow nodes first. That
// costs a step for each occurrence at each node, but a whole chain moves as one occurrence.
type trieBuilder struct {
	vocabulary *Vocabulary
	trie       trie
	symbols    int // in the text
	steps      int
	// The occurrences of each inner node are consecutive. One child takes over its parent's room,
	// and the occurrences of the others wait in pending for room at the end.
	occurrences   []occurrence
	pending       []keyed
	current, next []innerNode

	keys     []int32
	byKey    []int32            // all zero between uses
	byColumn [MaxColumns]uint32 // all zero between uses
}

// occurrence is a single position, or the members of a chain that still read alike.
type occurrence struct {
	after   int32 // the position after the first member's seed
	members columnCount
	period  int32
	leaves  int32 // the offset past its seed at which the last member leaves the repeat, or never
}

const never = -1

func single(after int32, column uint8) occurrence {
	return occurrence{after: after, members: countIn(column, 1), leaves: never}
}

// keyed is an occurrence with the key of the node that it is going to.
type keyed struct {
	occurrence
	key int32
}

// innerNode is a node that waits to be expanded, and where its occurrences are.
type innerNode struct {
	id, from, to int32
	chained      bool // some occurrence is what remains of a chain
}

// addSingle and addChain enter the occurrences of the next trie's seeds. Some column must have
// each of those seeds twice.
func (b *trieBuilder) addSingle(seed, after int32, column uint8) {
	b.pending = append(scratch.Grown(b.pending, 1), keyed{single(after, column), seed})
}

func (b *trieBuilder) addChain(seed int32, column uint8, c chain) {
	b.pending = append(b.pending, keyed{occurrence{c.after, countIn(column, uint32(c.members())), c.period, c.extent % c.period}, seed})
}

// build makes t from the occurrences entered, which lie in a text of so many symbols. It leaves
// nodes unexpanded where going on would cost more than the linear algorithm, or is seldom needed.
func (b *trieBuilder) build(built *trie, text []byte, symbols int) {
	const stepsPerSymbol, countsPerSymbol, allowance = 64, 32, 1 << 12
	v, t := b.vocabulary, &b.trie
	*t = trie{nodes: t.nodes[:0], counts: t.counts[:0], places: t.places[:0], text: text}
	b.symbols, b.steps, b.occurrences, b.next = symbols, 0, b.occurrences[:0], b.next[:0]
	b.addPending(v.seedLength())
	t.seeds = len(t.nodes)
	for len(b.next) > 0 && b.steps < stepsPerSymbol*(symbols+allowance) && len(t.counts) < countsPerSymbol*(symbols+allowance) {
		b.current, b.next = b.next, b.current[:0]
		for _, inner := range b.current {
			// Pure tandem repeats are so near one another that their deepest levels count.
			last := v.usualDepth
			if inner.chained {
				last = v.deepest
			}
			if level := b.lengthen(inner, last); level < last {
				b.expand(inner, level)
			}
		}
	}
	built.set(t)
}

// lengthen lets a node stand for every level, up to last, at which its occurrences read alike. It
// returns the longest.
func (b *trieBuilder) lengthen(inner innerNode, last int) int {
	n, packing, text, seed := &b.trie.nodes[inner.id], &b.vocabulary.packing, b.trie.text, b.vocabulary.seedLength()
	occurrences := b.occurrences[inner.from:inner.to]
	for level := int(n.longest); level < last; {
		offset, alike := level-seed, min(packing.longestShort(), last-level)
		first := packing.word(text, int(occurrences[0].after)+offset)
		for _, o := range occurrences {
			at := int(o.after) + offset
			alike = min(alike, packing.whole(bits.TrailingZeros64(packing.word(text, at)^first)), b.symbols-at)
			if o.leaves != never {
				alike = min(alike, int(o.leaves)-offset)
			}
			if alike == 0 {
				return level
			}
		}
		level, b.steps = level+alike, b.steps+len(occurrences)
		if n.longest = uint16(level); alike < packing.longestShort() {
			break
		}
	}
	return int(n.longest)
}

// expand makes the children of a node whose longest level is given.
func (b *trieBuilder) expand(inner innerNode, level int) {
	t, packing := &b.trie, b.vocabulary.packing
	text, offset := t.text, int32(level-b.vocabulary.seedLength())
	b.steps += int(inner.to - inner.from)
	occurrences := b.occurrences[inner.from:inner.to]
	key := packing.symbol(text, int(occurrences[len(occurrences)/2].after+offset))
	pending, kept := b.pending, 0
	for _, o := range occurrences {
		if o.leaves == offset {
			o.members, o.leaves = o.members-countIn(0, 1), o.leaves+o.period
			if o.members.count() == 1 {
				o.leaves = never
			}
			last := single(o.after+int32(o.members.count())*o.period, o.members.column())
			pending = append(pending, keyed{last, packing.symbol(text, int(last.after+offset))})
		}
		if symbol := packing.symbol(text, int(o.after+offset)); symbol == key {
			occurrences[kept] = o
			kept++
		} else {
			pending = append(pending, keyed{o, symbol})
		}
	}

	// A member that left its chain may have the key, and would then need room among those kept.
	if !b.vocabulary.shareable(key) || slices.ContainsFunc(pending, func(k keyed) bool { return k.key == key }) {
		for _, o := range occurrences[:kept] {
			pending = append(pending, keyed{o, key})
		}
		kept = 0
	}

	first := len(t.nodes)
	if kept > 0 {
		b.addNode(key, level+1, inner.from, inner.from+int32(kept))
	}
	b.pending = slices.DeleteFunc(pending, func(k keyed) bool { return !b.vocabulary.shareable(k.key) })
	b.addPending(level + 1)
	parent := &t.nodes[inner.id]
	parent.firstChild, parent.children, parent.expanded = uint32(first), uint32(len(t.nodes)-first), true
}

// addPending makes a node of the level for each key among the pending occurrences, by a counting sort.
func (b *trieBuilder) addPending(level int) {
	pending, byKey := b.pending, b.byKey
	keys, n := scratch.Sized(b.keys, len(pending)+1), 0
	for i := range pending {
		key := pending[i].key
		keys[n] = key
		n += 1 - isPositive(byKey[key])
		byKey[key]++
	}
	from := int32(len(b.occurrences))
	end := from
	for _, key := range keys[:n] {
		end, byKey[key] = end+byKey[key], end
	}
	sorted := scratch.Grown(b.occurrences, len(pending))[:end]
	for i := range pending {
		slot := &byKey[pending[i].key]
		sorted[*slot] = pending[i].occurrence
		*slot++
	}
	b.occurrences, b.pending, b.keys = sorted, pending[:0], keys
	for _, key := range keys[:n] {
		b.addNode(key, level, from, byKey[key])
		from, byKey[key] = byKey[key], 0
	}
}

// addNode makes the node whose occurrences are from..to.
func (b *trieBuilder) addNode(key int32, level int, from, to int32) {
	t, occurrences := &b.trie, b.occurrences[from:to]
	t.nodes, t.counts = scratch.Grown(t.nodes, 1), scratch.Grown(t.counts, len(occurrences))
	counts := t.counts[len(t.counts):][:len(occurrences)]
	total, columns, periods := 0, 0, int32(0)
	for i := range occurrences {
		members := occurrences[i].members
		count := &b.byColumn[members.column()]
		counts[columns] = members
		columns += 1 - isPositive(int32(*count))
		*count += members.count()
		total, periods = total+int(members.count()), periods|occurrences[i].period
	}
	n := node{key: key, columns: uint16(columns), counts: uint32(len(t.counts)), places: uint32(len(t.places))}
	if total == columns {
		t.places = scratch.Grown(t.places, columns)
		for _, o := range occurrences {
			b.byColumn[o.members.column()] = 0
			t.places = append(t.places, place{uint32(o.after), o.members.column()})
		}
		t.nodes = append(t.nodes, n)
		return
	}

	// The columns that repeat the n-gram move to the front.
	repeating := 0
	for i, c := range counts[:columns] {
		count := b.byColumn[c.column()]
		b.byColumn[c.column()] = 0
		counts[i] = counts[repeating]
		counts[repeating] = countIn(c.column(), count)
		n.large = n.large || count >= tabledCounts
		repeating += isPositive(int32(count - 1))
	}
	n.repeating, n.longest, n.start = uint16(repeating), uint16(level), occurrences[0].after-int32(b.vocabulary.seedLength())
	b.next = append(b.next, innerNode{int32(len(t.nodes)), from, to, periods != 0})
	t.nodes, t.counts = append(t.nodes, n), t.counts[:len(t.counts)+columns]
}
