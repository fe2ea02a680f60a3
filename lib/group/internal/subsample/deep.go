package subsample

// A read that fits a deep group is left out if the fit is sure. A doubtful fit is one that holds only if
// the read has unusually many errors. It may as well be a good read of a rare relative, so each round
// takes some of the doubtful reads back: the worst, and as many again at random.

import (
	"cmp"
	"slices"

	"wad/lib/group/internal/assign"
	"wad/lib/group/internal/cut"
	"wad/lib/group/internal/graph"
	"wad/lib/internal/linkage"
)

const (
	// enoughMembers is the size at which a group is deep, if its reads are also surely alike.
	enoughMembers = 32
	// sureSimilarity is the least at which reads are surely alike, however low the cut is.
	sureSimilarity = 0.6
	// A round takes back enoughMembers of a group's worst reads, and one more for so many reads that fit it.
	readsPerDoubtful = 400
	// usualQuantile is the place among a group's members of one with no more errors than is usual.
	usualQuantile = 0.75
)

// DeepGroup is a group whose reads were left out.
type DeepGroup struct {
	assign.Profile
	usualFidelity float32
}

func newDeepGroup(p assign.Profile) DeepGroup {
	fidelities := make([]float32, len(p.Members))
	for i, m := range p.Members {
		fidelities[i] = m.Fidelity
	}
	return DeepGroup{p, graph.Quantile(fidelities, usualQuantile)}
}

// WithUsualErrors returns the similarity of a fit if the read has no more errors than is usual in the group.
func (g *DeepGroup) WithUsualErrors(f assign.Fit) float32 { return f.Centrality / g.usualFidelity }

// isDeep reports whether the reads that fit a group may be left out. A group that was deep stays so: it
// has since gained mostly bad reads, which make it look looser than it is.
func (s *Subsample) isDeep(g cut.Group) bool {
	wasDeep := slices.ContainsFunc(g.Members, func(m linkage.Strand) bool { return s.StandsFor[m.ID()] > 1 })
	return len(g.Members) >= enoughMembers && (g.Within >= sureSimilarity || wasDeep)
}

// staysShallow reports whether few reads would be in deep groups even in an input so many times as large.
// A round of that size is skipped, since its tree would cost more than it saves the next round.
func (s *Subsample) staysShallow(groups []cut.Group, times float64) bool {
	const leastShare = 0.1
	if times > enoughMembers { // then even a read that is alone now may come from a deep group
		return false
	}
	var deep int
	for _, g := range groups {
		if float64(len(g.Members)-1)*times >= enoughMembers {
			deep += len(g.Members)
		}
	}
	return float64(deep) < leastShare*float64(len(s.Reads))
}

// leftOut is what a round did with the reads that fit one deep group.
type leftOut struct {
	sure, doubtful float64 // how many were left out
	random         []int32 // the doubtful ones that were taken back at random
}

// takeBackDoubtful undoes the fits of some doubtful reads of each group from firstGroup on.
func (d *drawer) takeBackDoubtful(from, to int, firstGroup int32) []leftOut {
	counts := make([]leftOut, len(d.Deep)-int(firstGroup))
	doubtful := make([][]int32, len(counts))
	for id := int32(from); id < int32(to); id++ {
		fit := d.LeftOut[id]
		if fit.Group == assign.Noise {
			continue
		}
		g, i := &d.Deep[fit.Group], fit.Group-firstGroup
		if g.WithUsualErrors(fit) >= max(g.Cut, sureSimilarity) {
			counts[i].sure++
		} else {
			doubtful[i] = append(doubtful[i], id)
		}
	}
	worstFirst := func(a, b int32) int { return cmp.Compare(d.LeftOut[a].Centrality, d.LeftOut[b].Centrality) }
	for i, ids := range doubtful {
		c := &counts[i]
		quota := enoughMembers + int((c.sure+float64(len(ids)))/readsPerDoubtful)
		worst, taken := min(quota, len(ids)), min(2*quota, len(ids))
		slices.SortStableFunc(ids, worstFirst)
		slices.Sort(ids[worst:]) // the order of sampling is a random one
		for _, id := range ids[:taken] {
			d.LeftOut[id] = assign.NoFit
		}
		c.random = ids[worst:taken]
		c.doubtful = float64(len(ids) - taken)
	}
	return counts
}

// passOnWeights keeps the weight of the reads that were left out of a group. That of the sure ones goes to
// its members, and that of the doubtful ones to their random few, which lie in the subsample from start on.
func (s *Subsample) passOnWeights(g cut.Group, c leftOut, start int) {
	var before float64
	for _, m := range g.Members {
		before += float64(s.StandsFor[m.ID()])
	}
	for _, m := range g.Members {
		s.StandsFor[m.ID()] *= float32(1 + c.sure/before)
	}
	for _, id := range c.random {
		at, _ := slices.BinarySearch(s.IDs[start:], id)
		s.StandsFor[start+at] += float32(c.doubtful / float64(len(c.random)))
	}
}
