// Package motifs measures a string against many motifs at once, each read as repeating for ever.
//
// A few hundred motifs share one suffix tree, whose nodes list how often each motif holds their
// n-grams. A query gets a tree of its own, and walking the two together meets just the n-grams that
// they share. Each adds to the dot products of the motifs that hold it, over all the levels of its
// edge at once. So a pair costs about as much as it has distinct n-grams in common, which for a
// read and a short motif is a dozen or two, and then an angle for each level that shares one.
//
// Symbols are bytes. The sums are those that package weights lays down, so the bits are those of
// the pair engine.
package motifs

import (
	"wad/lib/internal/angle"
	"wad/lib/internal/kernel"
	"wad/lib/internal/symbols"
)

const (
	// Depth is the last level that the trees hold. At the usual ρ a sum ends before it.
	Depth = 96
	// MaxMotifs is the most that a Set may have: a byte numbers them.
	MaxMotifs = 256
	// MaxProduct bounds the length of a query times that of a motif, so that the kernel can hold
	// their dot products.
	MaxProduct = 1<<30 - 1
)

// Set is some motifs, indexed together. It is read-only, so goroutines may share it.
type Set struct {
	tree    tree
	periods []int
	// As kernel.Levels takes them.
	norms  []kernel.GroupNorms
	starts []uint32
}

// NewSet indexes the endless repeats of strs.
func NewSet(strs [][]byte, sqrt bool) *Set {
	s, motifs := new(Set), make([][]byte, len(strs))
	for i, str := range strs {
		motifs[i] = symbols.Motif(str)
		s.periods = append(s.periods, len(motifs[i]))
		if i%kernel.Group == 0 {
			s.starts = append(s.starts, uint32(len(s.starts)*Depth))
		}
	}
	s.tree.build(new(builder), motifs, true)

	norms := make([]levelNorms, len(strs))
	s.tree.setNorms(norms, sqrt)
	s.norms = make([]kernel.GroupNorms, len(s.starts)*Depth)
	for i := range norms {
		for level, norm := range norms[i][:Depth] {
			group := &s.norms[i/kernel.Group*Depth+level]
			group.Squared[i%kernel.Group], group.Inverse[i%kernel.Group] = norm.Squared, norm.Inverse
		}
	}
	return s
}

// levelNorms has a string's norms from level 1 to Depth, and one entry to spare.
type levelNorms [Depth + 1]angle.Norm

// Query is a string that is ready to be measured. The next Prepare reuses its memory.
type Query struct {
	tree   tree
	norms  [1]levelNorms
	period int // 0 for a finite string
}
