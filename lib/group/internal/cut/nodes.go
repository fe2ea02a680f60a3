package cut

import (
	"math"
	"slices"

	"wad/lib/internal/linkage"
)

// unevenSpread is the standard deviation of log lengths at which they count as wholly uneven.
const unevenSpread = 0.15

// Leaf is what is known of one read.
type Leaf struct {
	Witnesses int64   // its copies if they were read apart, and else 1
	Repeated  bool    // it has copies, of whatever kind
	StandsFor float32 // distinct sequences of the input
	LogLength float32
	Partial   bool // it has only a part in common with its nearest neighbours
}

// A node is a node of the tree, seen as a group.
type node struct {
	reads           int64   // the witnesses of its leaves
	weight, partial float32 // what its leaves count for, and those of them that are Partial
	// logLength and spread are the mean and the standard deviation of its leaves' log lengths.
	logLength, spread float32

	within  float32 // the mean similarity of its reads
	joined  float32 // their similarity to the other side of the join above it, or 0
	nearest float32 // that at the first join above it whose other side is no single read, or 0
	rare    bool    // the other side of the join above it weighs rareRatio times as much
	mixed   bool    // it holds several groups, whatever the cut
}

// describeNodes works up from the leaves. The mean similarity within a node follows from those within
// its two children and that between them, which is the similarity of their join.
func describeNodes(tree *linkage.Tree, leaves []Leaf) []node {
	type sums struct {
		pairs, alike  float64 // the weight of its ordered pairs, and the sum of their similarities
		logs, squares float64 // of its leaves' log lengths
	}
	nodes, all := make([]node, tree.Items+len(tree.Joins)), make([]sums, tree.Items+len(tree.Joins))
	for i, leaf := range leaves {
		// c witnesses weigh √c. In full, deep reads would score best as a group for each sequence.
		root, times, log := math.Sqrt(float64(leaf.Witnesses)), float64(leaf.StandsFor), float64(leaf.LogLength)
		pairs := root * (root - 1) * times * times
		nodes[i] = node{reads: leaf.Witnesses, weight: float32(root * times), within: 1, logLength: leaf.LogLength}
		if leaf.Partial {
			nodes[i].partial = nodes[i].weight
		}
		all[i] = sums{pairs: pairs, alike: pairs, logs: log, squares: log * log}
	}
	for i, join := range tree.Joins {
		id, left, right := int32(tree.Items+i), nodes[join.Left], nodes[join.Right]
		l, r, across := all[join.Left], all[join.Right], float64(2*float64(left.weight)*float64(right.weight))
		own := sums{
			pairs: l.pairs + r.pairs + across, alike: l.alike + r.alike + float64(float64(join.Similarity)*across),
			logs: l.logs + r.logs, squares: l.squares + r.squares,
		}
		count := float64(len(tree.Members(id)))
		all[id], nodes[id] = own, node{
			reads: left.reads + right.reads, weight: left.weight + right.weight, partial: left.partial + right.partial,
			within: float32(own.alike / own.pairs), logLength: float32(own.logs / count),
			spread: float32(math.Sqrt(max(own.squares-own.logs*own.logs/count, 0) / count)),
		}
	}
	for i, join := range slices.Backward(tree.Joins) {
		for _, pair := range [][2]int32{{join.Left, join.Right}, {join.Right, join.Left}} {
			own, other := &nodes[pair[0]], &nodes[pair[1]]
			own.joined, own.nearest = join.Similarity, join.Similarity
			own.rare = other.weight >= rareRatio*own.weight
			if other.reads < 2 {
				own.nearest = nodes[tree.Items+i].nearest
			}
		}
	}
	return nodes
}
