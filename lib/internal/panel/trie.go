package panel

import "wad/internal/scratch"

// trie holds the n-grams, from the seeds up, that some column has more than once, with their counts
// in every column. Those are its inner nodes. An n-gram that is a symbol longer than one of them,
// and that no column has twice, is a leaf, and lists its places instead. A query has a trie too, as
// a panel of one column.
type trie struct {
	nodes  []node
	seeds  int // how many nodes, at the start, are seeds
	counts []columnCount
	places []place
	text   []byte // packed
}

// node is one n-gram. An inner node also stands for the longer ones that have the same occurrences.
type node struct {
	key int32 // the n-gram's last symbol, or the number of a seed
	// How many columns hold it, and how many of those more than once.
	columns, repeating uint16
	places             uint32 // where a leaf's places start

	// The rest is for inner nodes.
	counts               uint32 // where its counts start, the repeating first
	start                int32  // of one occurrence
	firstChild, children uint32
	longest              uint16 // the last level that it stands for
	expanded             bool   // its children are known
	large                bool   // some count is past a termTable
}

func (n *node) leaf() bool { return n.repeating == 0 }

// place is an occurrence of a seed.
type place struct {
	after  uint32 // the position after it
	column uint8
}

// next returns the node, at the given level, of an inner node's n-gram followed by symbol.
func (t *trie) next(packing *packing, n *node, level int, symbol int32) (next *node, found bool) {
	if level <= int(n.longest) {
		return n, t.lastSymbol(packing, n, level) == symbol
	}
	children := t.nodes[n.firstChild:][:n.children]
	for i := range children {
		if children[i].key == symbol {
			return &children[i], true
		}
	}
	return nil, false
}

// lastSymbol returns that of an inner node's n-gram at one of its levels.
func (t *trie) lastSymbol(packing *packing, n *node, level int) int32 {
	return packing.symbol(t.text, int(n.start)+level-1)
}

// set makes t a copy of another trie, in its own memory if that is enough.
func (t *trie) set(from *trie) {
	*t = trie{copyOf(t.nodes, from.nodes), from.seeds, copyOf(t.counts, from.counts), copyOf(t.places, from.places), from.text}
}

func copyOf[T any](buf, s []T) []T { return append(scratch.Sized(buf, len(s))[:0], s...) }
