package panel

import (
	"slices"

	"wad/internal/scratch"
)

// trie holds the n-grams of panels above the dense levels, with their counts by column. Nodes are
// made when a query first reaches them, and kept for later queries until they fill their memory.
type trie struct {
	seeds  map[panelSeed]int32
	nodes  []node
	places []place
	counts []columnCount
	work   int // steps taken, ever

	byColumn [MaxColumns]uint32 // all zero between uses
}

type panelSeed struct {
	panel *Panel
	seed  int32
}

// place is an occurrence of a seed.
type place struct {
	after  uint32 // the position after it
	column uint8
}

// columnCount holds a column in its low byte, and a count above that.
type columnCount uint32

const once columnCount = MaxColumns

func (c columnCount) column() uint8 { return uint8(c) }

func (c columnCount) count() uint32 { return uint32(c / once) }

// node is one n-gram.
type node struct {
	symbol   int32 // its last
	from, to int32 // in places
	// The columns that hold it start at counts, those that repeat it first.
	counts, columns, repeating int32
	most                       int32 // the greatest count
	// Its children are consecutive; firstChild is 0 until they are made.
	firstChild, children int32
}

// trim forgets everything if the trie has grown large.
func (t *trie) trim() {
	const most = 1 << 20
	if t.seeds == nil {
		t.seeds, t.places, t.counts = map[panelSeed]int32{}, scratch.Large[place](most/4), scratch.Large[columnCount](most)
	} else if len(t.places)+len(t.counts)+4*len(t.nodes) < 2*most {
		return
	}
	clear(t.seeds)
	t.nodes, t.places, t.counts = t.nodes[:0], t.places[:0], t.counts[:0]
}

// seed returns the node of a seed, or −1 if the panel lacks it.
func (t *trie) seed(p *Panel, seed int32) int32 {
	post := &p.postings
	from, to := post.buckets[seed].from, post.buckets[seed+1].from
	chains := post.chains[post.buckets[seed].chains:post.buckets[seed+1].chains]
	if from == to && len(chains) == 0 {
		return -1
	}
	id, ok := t.seeds[panelSeed{p, seed}]
	if !ok {
		start := len(t.places)
		for k := from; k < to; k++ {
			t.places = append(t.places, place{post.after[k], uint8(post.columns[k])})
		}
		for _, c := range chains {
			for after := c.after; after <= c.after+c.extent; after += c.period {
				t.places = append(t.places, place{uint32(after), uint8(c.column)})
			}
		}
		id = int32(len(t.nodes))
		t.add(node{from: int32(start), to: int32(len(t.places))})
		t.seeds[panelSeed{p, seed}] = id
	}
	return id
}

// add counts the places of n by column, and appends it.
func (t *trie) add(n node) {
	places := t.places[n.from:n.to]
	t.work += 2 * len(places)
	for _, p := range places {
		t.byColumn[p.column]++
	}
	counts := t.newCounts(&n, len(places))
	for _, p := range places {
		if count := t.byColumn[p.column]; count > 0 {
			t.byColumn[p.column] = 0
			n.enter(counts, columnCount(p.column)+columnCount(count)*once)
		}
	}
	t.finish(n)
}

// addRest is add for a child that has all its parent's places but the few given.
func (t *trie) addRest(n, parent node, lost []place) {
	t.work += len(lost) + int(parent.columns)
	for _, p := range lost {
		t.byColumn[p.column]++
	}
	counts := t.newCounts(&n, int(parent.columns))
	for _, c := range t.counts[parent.counts:][:parent.columns] {
		c -= columnCount(t.byColumn[c.column()]) * once
		if t.byColumn[c.column()] = 0; c >= once {
			n.enter(counts, c)
		}
	}
	t.finish(n)
}

// newCounts returns room for the counts of n.
func (t *trie) newCounts(n *node, most int) []columnCount {
	n.counts = int32(len(t.counts))
	t.counts = slices.Grow(t.counts, most)
	return t.counts[len(t.counts):][:most]
}

func (n *node) enter(counts []columnCount, c columnCount) {
	if counts[n.columns] = c; c >= 2*once {
		counts[n.repeating], counts[n.columns] = c, counts[n.repeating]
		n.repeating, n.most = n.repeating+1, max(n.most, int32(c.count()))
	}
	n.columns++
}

func (t *trie) finish(n node) {
	t.nodes, t.counts = append(t.nodes, n), t.counts[:n.counts+n.columns]
}

// expand makes the children of a node, by the symbol that lies offset past each seed.
func (t *trie) expand(id int32, packing *packing, text []byte, offset int) {
	parent := t.nodes[id]
	first := int32(len(t.nodes))
	for from := parent.from; from < parent.to; {
		symbol, n := gather(t.places[from:parent.to], packing, text, offset)
		t.work += int(parent.to - from)
		child := node{symbol: symbol, from: from, to: from + int32(n)}
		switch {
		case from == parent.from && child.to == parent.to: // an only child
			child = parent
			child.symbol = symbol
			t.nodes = append(t.nodes, child)
		case from == parent.from && 2*int32(n) > parent.to-from:
			t.addRest(child, parent, t.places[child.to:parent.to])
		default:
			t.add(child)
		}
		from = child.to
	}
	t.nodes[id].firstChild, t.nodes[id].children = first, int32(len(t.nodes))-first
}

// child returns the child of an expanded node that ends in symbol, or −1.
func (t *trie) child(id, symbol int32) int32 {
	parent := &t.nodes[id]
	for c := parent.firstChild; c < parent.firstChild+parent.children; c++ {
		if t.nodes[c].symbol == symbol {
			return c
		}
	}
	return -1
}

// gather moves to the front the places that have the same symbol at offset as the middle one, and
// returns that symbol and their number.
func gather(places []place, packing *packing, text []byte, offset int) (symbol int32, n int) {
	symbol, n = packing.symbol(text, int(places[len(places)/2].after)+offset), len(places)
	for i := len(places) - 1; i >= 0; i-- {
		if packing.symbol(text, int(places[i].after)+offset) != symbol {
			n--
			places[n], places[i] = places[i], places[n]
		}
	}
	return symbol, n
}
