package group

// The tree is cut once, at the similarity that scores best over the whole sample. No one cut suits
// every part of a mixed input, so each group then gets a second look, and is split if a finer cut
// of it alone scores clearly better.

import (
	"math"

	"wad/lib/internal/linkage"
)

const (
	// Tuning tries the cuts from lowestCut to highestCut, in steps of 1/cutSteps. Below them lies
	// chance, and above them the alleles and the errors of one locus.
	lowestCut, highestCut, cutSteps = 0.2, 0.8, 20
	// tie is the difference between scores that means nothing.
	tie = 0.01
)

// A sampleGroup is a group of the sample's reads.
type sampleGroup struct {
	node    int32
	members []linkage.Strand
	cut     float64
}

// trials scores every cut above one, under some nodes.
func (s *sample) trials(above float64, tops ...int32) (trials []Trial) {
	for step := lowestCut * cutSteps; step <= highestCut*cutSteps; step++ {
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

// groupsAt returns the groups of two reads or more at a cut, and their score. A cut below the tuned
// one asks for coarser groups, so they get no second look.
func (s *sample) groupsAt(cut float64) (groups []sampleGroup, score float64) {
	var sum, weight float64
	var split func(top int32, at float64)
	split = func(top int32, at float64) {
		s.tree.Cut(top, float32(at), func(node int32) {
			if cut >= s.tuned {
				if finer, ok := s.secondLook(node, at); ok {
					split(node, finer)
					return
				}
			}
			if s.nodes[node].reads > 1 {
				groups = append(groups, s.splitStrands(sampleGroup{node, s.tree.Members(node), at})...)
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
