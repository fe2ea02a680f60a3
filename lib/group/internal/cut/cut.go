package cut

// The tree is cut once, at the similarity that scores best over the whole sample. No one cut suits
// every part of a mixed input, so each group then gets a second look, and is split if a finer cut
// of it alone scores clearly better.

import (
	"math"

	"wad/lib/internal/linkage"
)

const (
	// Tuning tries the cuts from Lowest to highest, in steps of 1/cutSteps. Below them lies
	// chance, and above them the alleles and the errors of one locus.
	Lowest, highest, cutSteps = 0.2, 0.8, 20
	// tie is the difference between scores that means nothing.
	tie = 0.01
)

// Leaf is what is known of one read.
type Leaf struct {
	Copies    int64
	StandsFor float64
	Weight    float32
	LogLength float32
	Partial   bool
	Crosses   bool
}

// Trial is the score of a cut.
type Trial struct{ Similarity, Score float64 }

// Tree is a tree whose nodes have been scored.
type Tree struct {
	Trials []Trial // every cut of the whole tree
	Tuned  float64 // the best of them

	tree         *linkage.Tree
	leaves       []Leaf
	nodes        []scoredNode
	strandsGiven bool
}

// New scores a tree, and tunes its cut.
func New(tree *linkage.Tree, leaves []Leaf, strandsGiven bool) *Tree {
	s := &Tree{tree: tree, leaves: leaves, nodes: scoreNodes(tree, leaves), strandsGiven: strandsGiven}
	s.Trials = s.trials(0, tree.Roots...)
	s.Tuned = bestTrial(s.Trials).Similarity
	return s
}

// Group is a group of leaves.
type Group struct {
	Members         []linkage.Strand
	Cut             float64
	Weight          float32
	Within, Nearest float32
	node            int32
}

func (s *Tree) splitStrands(g Group) []Group {
	forward, reverse, crossing := g, g, 0
	forward.Members, reverse.Members = nil, nil
	for _, m := range g.Members {
		if m.Reverse() {
			reverse.Members = append(reverse.Members, m)
		} else {
			forward.Members = append(forward.Members, m)
		}
		if s.leaves[m.ID()].Crosses {
			crossing++
		}
	}
	if s.strandsGiven || min(len(forward.Members), len(reverse.Members)) < 3 || float64(crossing) >= 0.05*float64(len(g.Members)) {
		return []Group{g}
	}
	return []Group{forward, reverse}
}

// trials scores every cut above one, under some nodes.
func (s *Tree) trials(above float64, tops ...int32) (trials []Trial) {
	for step := Lowest * cutSteps; step <= highest*cutSteps; step++ {
		if cut := step / cutSteps; cut > above {
			trials = append(trials, Trial{cut, s.scoreOf(cut, tops...)})
		}
	}
	return trials
}

// bestTrial returns one of the trials that tie for the best score: below their middle, since
// the second look can mend a cut that is too low.
func bestTrial(trials []Trial) Trial {
	best := math.Inf(-1)
	for _, t := range trials {
		best = max(best, t.Score)
	}
	var tied []Trial
	for _, t := range trials {
		if t.Score >= best-tie {
			tied = append(tied, t)
		}
	}
	return tied[len(tied)/3]
}

// GroupsAt returns the groups of two reads or more at a cut, and their score. A cut below the tuned
// one asks for coarser groups, so they get no second look.
func (s *Tree) GroupsAt(cut float64) (groups []Group, score float64) {
	var sum, weight float64
	var split func(top int32, at float64)
	split = func(top int32, at float64) {
		s.tree.Cut(top, float32(at), func(node int32) {
			if cut >= s.Tuned {
				if finer, ok := s.secondLook(node, at); ok {
					split(node, finer)
					return
				}
			}
			if s.nodes[node].reads > 1 {
				groups = append(groups, s.splitStrands(Group{s.tree.Members(node), at, s.nodes[node].weight, s.nodes[node].within, s.nodes[node].nearest, node})...)
				sum += s.nodes[node].weighted()
			}
		})
	}
	for _, root := range s.tree.Roots {
		split(root, cut)
		weight += float64(s.nodes[root].weight)
	}
	return groups, sum / max(weight, 1)
}
