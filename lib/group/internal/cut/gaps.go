package cut

// Where the reads leave no doubt, a join is undone whatever the cut. The gap of one side of a join is how
// much more its reads are like each other than like the other side. Two sides with wide gaps are two
// groups. A gap is a difference of means, so it does not depend on how many reads either side has: a
// rare relative is found beside an amplicon of any depth.

import "wad/lib/internal/linkage"

const (
	// wideGap makes two groups of many reads of even length.
	wideGap = 0.2
	// gapIfUneven is needed besides where lengths differ, since the sides may be pieces of one gene.
	gapIfUneven = 0.3
	// gapOfFew, divided by the number of reads, is needed besides, since a few may share errors by chance.
	gapOfFew = 0.55
	// narrowGap is enough for what is further from two groups than they are from each other.
	narrowGap = 0.1
	// Sides that are as alike as alleleSimilarity are under 2% apart, as the alleles of one locus are.
	alleleSimilarity = 0.62
)

// findGaps marks the nodes that hold two sides with wide gaps.
func findGaps(tree *linkage.Tree, nodes []node) {
	for i, join := range tree.Joins {
		whole, left, right := &nodes[tree.Items+i], &nodes[join.Left], &nodes[join.Right]
		apart := left.logLength - right.logLength
		needed := wideGap + float32(gapIfUneven*min(max(left.spread, right.spread, apart, -apart)/unevenSpread, 1))
		wide := left.hasGap(needed) && right.hasGap(needed) && join.Similarity < alleleSimilarity
		whole.mixed = wide || left.mixed || right.mixed
	}
}

// hasGap reports whether a node has the gap that many reads need, or more if it has few.
func (n *node) hasGap(needed float32) bool {
	return n.reads > 1 && n.within-n.joined >= needed+gapOfFew/float32(n.reads)
}
