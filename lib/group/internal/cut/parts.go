package cut

import (
	"iter"
	"math"
	"slices"
)

// fewestToSplit is the fewest distinct sequences in a group that gets a second look.
const fewestToSplit = 8

// secondLook returns the cut at which a group should be split, if there is one. It asks for a
// larger gain of a small group, and of one whose parts may differ only in their lengths.
func (s *Tree) secondLook(node int32, cut float64) (finer float64, ok bool) {
	const margin, marginOfOne, marginIfUneven = 0.03, 0.3, 0.1
	size, whole := len(s.tree.Members(node)), s.nodes[node]
	if size < fewestToSplit || cut >= highest || s.tree.Join(node).Similarity >= highest {
		return 0, false
	}
	best := bestTrial(s.trials(cut, node))
	needed := margin + marginOfOne/math.Sqrt(float64(size)) + float64(marginIfUneven*float64(1-whole.evenness))
	if best.Score > float64(whole.score)+needed {
		return best.Similarity, true
	}
	return s.rareRelativeCut(node)
}

// outerJoins yields the joins below a similarity on the way from a node to its heaviest read: for
// each, its similarity, and its heavier and its lighter side.
func (s *Tree) outerJoins(node int32, below float32) iter.Seq2[float32, [2]scoredNode] {
	return func(yield func(float32, [2]scoredNode) bool) {
		for join := s.tree.Join(node); join != nil && join.Similarity < below; {
			heavy, light := join.Left, join.Right
			if s.nodes[heavy].weight < s.nodes[light].weight {
				heavy, light = light, heavy
			}
			if !yield(join.Similarity, [2]scoredNode{s.nodes[heavy], s.nodes[light]}) {
				return
			}
			join = s.tree.Join(heavy)
		}
	}
}

// rareRelativeCut returns a cut that frees a few reads from a large group, if they are like each other
// and clearly unlike it. A score by weight would never notice them.
func (s *Tree) rareRelativeCut(node int32) (cut float64, ok bool) {
	const fewest, leastGap, leastEvenness = 4, 0.35, 0.5
	for similarity, sides := range s.outerJoins(node, 1-leastGap) {
		heavy, light := sides[0], sides[1]
		if light.reads >= fewest && min(heavy.within, light.within)-similarity >= leastGap &&
			min(heavy.evenness, light.evenness) >= leastEvenness && abs(heavy.logLength-light.logLength) < unevenSpread/2 {
			cut, ok = (math.Floor(float64(similarity*cutSteps))+2)/cutSteps, true
		}
	}
	return cut, ok
}

func abs(x float32) float32 { return max(x, -x) }

// ClearParts returns the best cut at which a group falls into parts, if two large parts of it lie
// further apart than errors put the reads of one amplicon. Otherwise it returns 0.
func (s *Tree) ClearParts(g Group) float64 {
	const (
		fewest     = 30  // distinct sequences in the group
		leastShare = 0.1 // of the group in a part; less is stragglers
		mostAlike  = 0.6
		finest     = 0.7 // a finer cut would also split noisy reads by their errors
	)
	if len(g.Members) < fewest {
		return 0
	}
	for _, sides := range s.outerJoins(g.node, mostAlike) {
		if sides[1].weight >= leastShare*s.nodes[g.node].weight {
			return bestTrial(slices.DeleteFunc(s.trials(mostAlike, g.node), func(t Trial) bool { return t.Similarity > finest })).Similarity
		}
	}
	return 0
}
