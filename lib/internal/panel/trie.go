package panel

import "wad/lib/internal/kernel"

// trie holds the n-grams of panels above the dense levels, with their counts by column. Nodes are
// made when a query first reaches them, and kept for later queries until they fill their memory.
type trie struct {
	seeds  map[panelSeed]int32
	nodes  []node
	places []place
	counts []columnCount
	work   int // steps taken, ever

	byColumn []uint32 // all zero between uses
}

type panelSeed struct {
	panel *Panel
	seed  int32
}

// place is an occurrence of a seed.
type place struct {
	after  uint32 // the position after it
	column uint16
}

type columnCount struct{ column, count uint32 }

// node is one n-gram.
type node struct {
	symbol   int32 // its last
	from, to int32 // in places
	// The columns that hold it start at counts, those that repeat it first.
	counts, columns, repeating int32
	// Its children are consecutive; firstChild is 0 until they are made.
	firstChild, children int32
}

// trim forgets everything if the trie has grown large.
func (t *trie) trim() {
	const most = 1 << 20
	if t.seeds == nil || len(t.places)+len(t.counts)+4*len(t.nodes) > most {
		t.seeds, t.nodes, t.places, t.counts = map[panelSeed]int32{}, t.nodes[:0], t.places[:0], t.counts[:0]
	}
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
		if len(t.byColumn) < p.width {
			t.byColumn = make([]uint32, p.width+kernel.Block)
		}
		start := len(t.places)
		for k := from; k < to; k++ {
			t.places = append(t.places, place{post.after[k], post.columns[k]})
		}
		for _, c := range chains {
			for after := c.after; after <= c.after+c.extent; after += c.period {
				t.places = append(t.places, place{uint32(after), uint16(c.column)})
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
	n.counts = int32(len(t.counts))
	for _, p := range places {
		count := t.byColumn[p.column]
		if count == 0 {
			continue
		}
		t.byColumn[p.column] = 0
		t.counts = append(t.counts, columnCount{uint32(p.column), count})
		if count > 1 {
			own := t.counts[n.counts:]
			own[n.repeating], own[n.columns] = own[n.columns], own[n.repeating]
			n.repeating++
		}
		n.columns++
	}
	t.nodes = append(t.nodes, n)
}

// expand makes the children of a node, by the symbol that lies offset past each seed.
func (t *trie) expand(id int32, packing *packing, text []byte, offset int) {
	parent := t.nodes[id]
	if parent.firstChild != 0 {
		return
	}
	first := int32(len(t.nodes))
	for from := parent.from; from < parent.to; {
		symbol, n := gather(t.places[from:parent.to], packing, text, offset)
		t.work += int(parent.to - from)
		child := parent
		child.symbol, child.from, child.to = symbol, from, from+int32(n)
		if n == int(parent.to-parent.from) {
			t.nodes = append(t.nodes, child) // an only child has its parent's counts
		} else {
			child.columns, child.repeating = 0, 0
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

// gather moves to the front the places that have the same symbol at offset as the first, and
// returns that symbol and their number.
func gather(places []place, packing *packing, text []byte, offset int) (symbol int32, n int) {
	symbol, n = packing.symbol(text, int(places[0].after)+offset), 1
	for i := 1; i < len(places); i++ {
		if packing.symbol(text, int(places[i].after)+offset) == symbol {
			places[n], places[i] = places[i], places[n]
			n++
		}
	}
	return symbol, n
}
