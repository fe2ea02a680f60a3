package panel

import "math/bits"

// postings files the positions of a panel's columns by their seed, and then by the symbol to their
// left: the chains in one list, and each other position on its own.
type postings struct {
	text    []byte   // the columns, packed, each followed by the terminator
	buckets []bucket // by seed, and one more to end the last
	groups  []uint32 // where each group of one seed and one left symbol starts, and one more

	words   []uint64 // the symbols after the seed
	columns []uint16
	after   []uint32 // the position in text after the seed

	chains []filedChain
}

// bucket finds the postings of one seed.
type bucket struct {
	lefts  uint32 // a bit for each class of left symbol that has a group
	first  uint32 // its first group
	from   uint32 // its first posting
	chains uint32 // its first chain
}

// filedChain is a chain of a column.
type filedChain struct {
	chain
	column int32
	word   uint64 // the symbols after the first member's seed
	left   int32
	skip   uint32 // the next chain with another seed or left symbol
}

// Postings are grouped by the class of their left symbol. The first symbols have a class each, and
// the others share the rest. A query's position with nothing to its left that a column could share
// has a class that no posting has.
const (
	classes = 32 // the bits of bucket.lefts
	noClass = classes - 1
)

// classify fills v.classOf. A shared class is searched a posting at a time, so a large alphabet,
// whose symbols are all rare, spreads them over most of the classes.
func (v *Vocabulary) classify() {
	const smallAlphabet = 256
	if v.firstShared = noClass - 1; v.alphabet.Size() > smallAlphabet {
		v.firstShared = 1
	}
	v.classOf = make([]uint8, v.radix())
	for code := range uint(len(v.classOf)) {
		if v.classOf[code] = uint8(code); code > v.firstShared {
			v.classOf[code] = uint8(v.firstShared + code%(noClass-v.firstShared))
		}
	}
}

// isShared reports whether symbols other than the query's may be in its class.
func (v *Vocabulary) isShared(class uint) bool { return class >= v.firstShared && class != noClass }

// group returns the index in groups of a class, or of where it would be.
func (b *bucket) group(class uint) uint32 {
	return b.first + uint32(bits.OnesCount32(b.lefts&(1<<class-1)))
}
