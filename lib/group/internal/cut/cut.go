// Package cut takes a tree and some numbers for its leaves, and gives groups. It sees no sequence.
//
//  1. The joins that span a wide gap are undone, each on its own evidence (gaps.go). That leaves branches.
//  2. All branches are cut at one similarity, the one that scores best (score.go).
//  3. No one cut suits every part of a mixed input, so a group is cut finer if that scores clearly better.
//
// Every mean that these need can be read from the tree, so each takes a few passes over it.
package cut

import (
	"math"
	"slices"

	"wad/lib/internal/linkage"
)

const (
	// A finer cut must gain leastGain, and gainOfFew/√sequences besides, since small groups gain by chance.
	leastGain, gainOfFew = 0.03, 0.3
	// A group is rare if what it was parted from weighs rareRatio times as much.
	rareRatio = 3
)

// Tree is a tree whose cut has been tuned.
type Tree struct {
	Trials []Trial
	Tuned  float64

	tree   *linkage.Tree
	leaves []Leaf
	nodes  []node
	weight float64 // of all leaves, and at least 1
}

// Group is a group of leaves.
type Group struct {
	Members []linkage.Strand
	// Cut is the least similarity at which another read may join it.
	Cut float64
	// Within is the mean similarity of its reads, and Nearest their similarity to the next group.
	Within, Nearest float32

	node int32
}

// New finds the gaps of a tree, and tunes its cut.
func New(tree *linkage.Tree, leaves []Leaf) *Tree {
	t := &Tree{tree: tree, leaves: leaves, nodes: describeNodes(tree, leaves)}
	for _, root := range tree.Roots {
		t.weight += float64(t.nodes[root].weight)
	}
	t.weight = max(t.weight, 1)
	findGaps(tree, t.nodes)
	t.tune()
	return t
}

// eachBranch calls use for each largest node that is joined at cut or above and, if atGaps, is not mixed.
func (t *Tree) eachBranch(cut float64, atGaps bool, use func(id int32)) {
	for stack := slices.Clone(t.tree.Roots); len(stack) > 0; {
		id := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		join := t.tree.Join(id)
		if join != nil && (join.Similarity < float32(cut) || atGaps && t.nodes[id].mixed) {
			stack = append(stack, join.Right, join.Left)
		} else {
			use(id)
		}
	}
}

// GroupsAt returns the groups of two reads or more at a cut. A cut below the tuned one asks for coarser
// groups, so it is the only step.
func (t *Tree) GroupsAt(cut float64) (groups []Group) {
	refine := cut >= t.Tuned
	t.eachBranch(min(cut, Lowest), refine, func(branch int32) {
		// Between two groups lie loose sets of their bad reads. Those are left out, to be assigned one by one.
		// But a loose set may also be many small loci of one motif, each with a gap of its own.
		loose := t.nodes[branch].joined >= Lowest && !t.nodes[branch].hasGap(narrowGap)
		t.eachGroup(branch, cut, refine, func(id int32, cut float64) {
			if n := &t.nodes[id]; !loose || n.hasGap(narrowGap) {
				groups = append(groups, Group{t.tree.Members(id), n.leastToJoin(cut), n.within, n.nearest, id})
			}
		})
	})
	return groups
}

// eachGroup calls use for each group under a node, with the cut that made it.
func (t *Tree) eachGroup(top int32, cut float64, refine bool, use func(id int32, cut float64)) {
	t.tree.Cut(top, float32(cut), func(id int32) {
		own := cut
		if refine {
			own = t.ownCut(id, cut)
		}
		if own > cut {
			t.eachGroup(id, own, refine, use)
		} else if t.nodes[id].reads > 1 {
			use(id, cut)
		}
	})
}

// ownCut returns a finer cut if that scores clearly better on a group alone, and else the cut that made it.
func (t *Tree) ownCut(id int32, cut float64) float64 {
	size, n := len(t.tree.Members(id)), &t.nodes[id]
	if size < 2 || t.tree.Join(id).Similarity >= highest {
		return cut
	}
	best := bestTrial(t.trials(id, cut, 1))
	if best.Score > n.total()/float64(n.weight)+leastGain+gainOfFew/math.Sqrt(float64(size)) {
		return best.Similarity
	}
	return cut
}

// leastToJoin returns Group.Cut. Most bad reads come from the commoner of two close groups, so a rare one
// takes only the reads that are more than halfway to it.
func (n *node) leastToJoin(cut float64) float64 {
	if n.joined >= Lowest && n.rare {
		return max(cut, float64(n.joined+n.within)/2)
	}
	return max(cut, float64(n.joined))
}

// Score returns the mean score of all reads. The groups that isPart names are parts of larger ones, so
// they are not measured against the next group. A sequence outside them that was read twice is a group too.
func (t *Tree) Score(groups []Group, isPart []bool) float64 {
	var sum float64
	grouped := make([]bool, len(t.leaves))
	for i, g := range groups {
		n := t.nodes[g.node]
		if isPart[i] {
			n.nearest = 0
		}
		sum += n.total()
		for _, m := range g.Members {
			grouped[m.ID()] = true
		}
	}
	for id, leaf := range t.leaves {
		if leaf.Repeated && !grouped[id] {
			sum += float64(t.nodes[id].weight * silhouette(1, t.nodes[id].nearest))
		}
	}
	return sum / t.weight
}
