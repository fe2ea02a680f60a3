package cut

// A group's score is a silhouette. With a the mean distance (1 − similarity) between its reads, and b
// that to the next group, it is (b − a)/(max(a, b) + damping). With no other group b is 1, so one group
// is an answer like any other. A read in no group scores 0, and a cut scores the mean over its reads.

import (
	"math"
	"slices"
)

const (
	// damping keeps tiny distances from counting as structure.
	damping = 0.1
	// Lowest and highest bound the cuts that are tried, in steps of 1/cutSteps. Below them lies chance,
	// and above them the alleles and the errors of one locus.
	Lowest, highest, cutSteps = 0.2, 0.8, 20
	// tie is the difference between scores that means nothing.
	tie = 0.01
	// fullVote is the most that one group's reads weigh in choosing the cut, so that a deep amplicon
	// does not choose it for all others.
	fullVote = 100
)

// Trial is the score of a cut.
type Trial struct{ Similarity, Score float64 }

func silhouette(within, nearest float32) float32 {
	a, b := 1-within, 1-nearest
	return (b - a) / (max(a, b) + damping)
}

// total returns the sum of the scores of a node's reads, if it is a group. Partial reads get none: in a thin
// sample of many loci, grouping them by their motifs would otherwise beat leaving them as noise.
func (n *node) total() float64 {
	if n.reads < 2 {
		return 0
	}
	return float64((n.weight - n.partial) * silhouette(n.within, n.nearest))
}

// trials scores the reads under a node at each cut that is above one similarity and at most another.
func (t *Tree) trials(top int32, above, most float64) (trials []Trial) {
	for step := Lowest * cutSteps; step <= highest*cutSteps; step++ {
		if cut := step / cutSteps; cut > above && cut <= most {
			var sum float64
			t.tree.Cut(top, float32(cut), func(id int32) { sum += t.nodes[id].total() })
			trials = append(trials, Trial{cut, sum / float64(t.nodes[top].weight)})
		}
	}
	return trials
}

// bestTrial returns one of the trials that tie for the best score. It lies below their middle, since a
// cut that is too low can still be mended for each group.
func bestTrial(trials []Trial) Trial {
	best := math.Inf(-1)
	for _, t := range trials {
		best = max(best, t.Score)
	}
	tied := slices.DeleteFunc(slices.Clone(trials), func(t Trial) bool { return t.Score < best-tie })
	return tied[len(tied)/3]
}

// tune lets each branch say what every cut would make of it, and takes the best by their votes.
func (t *Tree) tune() {
	for step := Lowest * cutSteps; step <= highest*cutSteps; step++ {
		t.Trials = append(t.Trials, Trial{Similarity: step / cutSteps})
	}
	var votes, voters float64
	t.eachBranch(Lowest, true, func(id int32) {
		if n := &t.nodes[id]; n.reads > 1 {
			vote := float64(min(n.weight, fullVote))
			votes, voters = votes+vote, voters+float64(n.weight)
			for i, trial := range t.trials(id, 0, 1) {
				t.Trials[i].Score += float64(vote * trial.Score)
			}
		}
	})
	for i := range t.Trials {
		t.Trials[i].Score /= max(votes, 1)
	}
	t.Tuned = bestTrial(t.Trials).Similarity
	// The reads that are noise at every cut count only now, or they would make all cuts tie.
	for i := range t.Trials {
		t.Trials[i].Score *= voters / t.weight
	}
}
