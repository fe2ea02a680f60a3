package cut

// A group's score is a silhouette. With a the mean distance (1 − similarity) between its reads, and
// b that to the nearest other group, it is (b − a)/(max(a, b) + damping). The damping keeps tiny
// distances from counting as structure. With no other group b is 1, so one group is an answer like
// any other. Both a and b are read from the tree, so every node is scored in one pass.
//
// Reads that are only loosely alike may be pieces of one gene, if their lengths differ. If they
// are all of one length they are a family of different amplicons, and that must not outscore its
// members merely by being far from all else. So for such a group b is at most 1 − Lowest, and
// for a tighter one of even lengths, nearer to 1.

import (
	"math"

	"wad/lib/internal/linkage"
)

const (
	damping = 0.1
	// unevenSpread is the standard deviation of log lengths at which they count as wholly uneven.
	unevenSpread = 0.15
)

// A scoredNode is a node of the tree, seen as a group.
type scoredNode struct {
	reads           int64
	weight          float32
	related         float32 // the weight of those of its reads that are no strangers
	score           float32 // 0 for a single read
	within, nearest float32 // the mean similarity of its reads, and that to the nearest other group
	logLength       float32 // the mean of its reads
	evenness        float32 // of its reads' lengths, from 0 to 1
}

func scoreNodes(t *linkage.Tree, leaves []Leaf) []scoredNode {
	type sums struct {
		// c copies count as √c reads; in full, deep reads would score best as a group for each sequence.
		size          float64
		pairs, alike  float64 // the weight of its ordered pairs, and the sum of their similarities
		logs, squares float64 // of its reads' log lengths
	}
	nodes, all := make([]scoredNode, t.Items+len(t.Joins)), make([]sums, t.Items+len(t.Joins))
	for i, leaf := range leaves {
		copies := leaf.Copies
		root, times, log := math.Sqrt(float64(copies)), leaf.StandsFor, float64(leaf.LogLength)
		own := root * (root - 1) * times * times
		nodes[i], all[i] = scoredNode{reads: copies, weight: leaf.Weight}, sums{size: root * times, pairs: own, alike: own, logs: log, squares: log * log}
		if !leaf.Partial {
			nodes[i].related = leaf.Weight
		}
	}
	for i, join := range t.Joins {
		l, r := all[join.Left], all[join.Right]
		left, right := nodes[join.Left], nodes[join.Right]
		nodes[t.Items+i] = scoredNode{reads: left.reads + right.reads, weight: left.weight + right.weight, related: left.related + right.related}
		across := float64(2 * l.size * r.size)
		all[t.Items+i] = sums{
			size: l.size + r.size, pairs: l.pairs + r.pairs + across, alike: l.alike + r.alike + float64(float64(join.Similarity)*across),
			logs: l.logs + r.logs, squares: l.squares + r.squares,
		}
	}
	for i := len(nodes) - 1; i >= 0; i-- {
		node, own := &nodes[i], all[i]
		if node.reads > 1 {
			count := float64(len(t.Members(int32(i))))
			spread := math.Sqrt(max(own.squares-own.logs*own.logs/count, 0) / count)
			node.logLength = float32(own.logs / count)
			node.evenness = float32(max(1-spread/unevenSpread, 0))
			node.within = float32(own.alike / own.pairs)
			a, b := 1-node.within, 1-max(node.nearest, Lowest*node.evenness*min(2*(1-node.within), 1))
			node.score = (b - a) / (max(a, b) + damping)
		}
		if join := t.Join(int32(i)); join != nil {
			for _, pair := range [][2]int32{{join.Left, join.Right}, {join.Right, join.Left}} {
				if nodes[pair[0]].nearest = node.nearest; nodes[pair[1]].reads > 1 {
					nodes[pair[0]].nearest = join.Similarity
				}
			}
		}
	}
	return nodes
}

// scoreOf returns the weighted mean score of the groups that a cut makes under some nodes.
func (s *Tree) scoreOf(cut float64, tops ...int32) float64 {
	var sum, weight float64
	for _, top := range tops {
		weight += float64(s.nodes[top].weight)
		s.tree.Cut(top, float32(cut), func(node int32) { sum += s.nodes[node].weighted() })
	}
	return sum / max(weight, 1)
}

// weighted gives nothing for strangers. In a thin sample of many loci, grouping them by motif would
// otherwise beat leaving them as noise.
func (n scoredNode) weighted() float64 { return float64(n.related * n.score) }
