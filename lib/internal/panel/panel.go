package panel

import (
	"wad/lib/internal/kernel"
	"wad/lib/internal/weights"
)

// MaxColumns is the most strings that a panel holds.
const MaxColumns = 256

// MaxBytes is the most that the strings of a panel should have, unless there is only one. It keeps
// the panel small enough for the cache, and for the half of it that a triangle wastes.
const MaxBytes = 1 << 18

// maxDepth is the most levels that a panel holds norms for.
const maxDepth = 4096

// Panel is an index of a few hundred strings, its columns. It is read-only.
type Panel struct {
	// Members says which string each column is.
	Members []int32

	scheme   weights.Scheme
	seqs     [][]byte         // by column
	byHash   map[uint64]int32 // one more than the last column with each hash
	sameHash []int32          // by column: the one before it with its hash, or none
	lengths  []int32
	longest  int
	symbols  int
	width    int // the columns, padded to whole blocks

	depth int
	terms []kernel.Term
	// The norms of each group of columns, level by level, as far as its longest goes or depth.
	norms  []kernel.GroupNorms
	starts []uint32
	// greatest[n-1] is the largest raw A_n of any column, up to the level of the seeds.
	greatest []float64

	// A table for each dense level that has weight: in counts for raw counts, or else in roots.
	denseLevels int
	counts      []countTable
	roots       []rootTable

	// These are empty where the dense levels are all that count, and the last two for raw counts.
	postings postings
	trie     trie
	seedNode []int32 // by seed: one more than its node, or 0 if no column repeats it
}

// repeatedSeed returns the node of a seed that some column has more than once.
func (p *Panel) repeatedSeed(seed int32) (n *node, found bool) {
	if i := p.seedNode[seed]; i > 0 {
		return &p.trie.nodes[i-1], true
	}
	return nil, false
}

// fitsInt32 reports whether no raw dot product of q at level n, or later, can overflow.
func (p *Panel) fitsInt32(q *Query, n int) bool {
	return q.rawSquared(n)*p.greatest[n-1] < 0x1p62*(1-0x1p-20)
}

// Seq returns the string of a column.
func (p *Panel) Seq(column int) []byte { return p.seqs[column] }
