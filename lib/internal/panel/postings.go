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

// A left symbol's class is its code, but that all the rare ones share the last. A query's position
// with nothing to its left that a column could share has a class that no posting has.
const (
	lastClass = 30
	noClass   = 31
)

func classOf(left int32) uint { return uint(min(left, lastClass)) % 32 }

// group returns the index in groups of a class, or of where it would be.
func (b *bucket) group(class uint) uint32 {
	return b.first + uint32(bits.OnesCount32(b.lefts&(1<<class-1)))
}
