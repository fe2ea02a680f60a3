package group

// Which groups are deep, and which of the reads that fit them the sample takes even so.

import (
	"cmp"
	"math"
	"slices"

	"wad/lib/internal/linkage"
)

const (
	// enoughMembers is the size at which a group is deep, if its reads are also surely alike.
	enoughMembers = 32
	// A read that fits a group only if it is a bad read may as well be a good read of a rare
	// relative. A deep group's quota in a round is enoughMembers, and one more for so many reads that
	// fit it. The sample takes a quota of its worst doubtful reads, and a random one of the others.
	readsPerDoubtful = 400
	// sureSimilarity is the least at which a read is beyond doubt, however low the cut is.
	sureSimilarity = 0.6
	// usualQuantile is the place among a group's members of one that is not a bad read.
	usualQuantile = 0.75
)

type deepGroup struct {
	profile
	usualFidelity float32
}

// asUsual returns the similarity of a fit if the read has no more errors than is usual.
func (g *deepGroup) asUsual(f fit) float32 { return f.centrality / g.usualFidelity }

// staysShallow reports whether few reads would be in deep groups even among so many times as many.
// A round of that size would then let the next pass over too little to pay for its own tree.
func (s *sample) staysShallow(leastCut, times float64) bool {
	const leastShare = 0.1
	if s.tree == nil || times > enoughMembers { // then even a lone read may come from a deep group
		return false
	}
	var deep, all float64
	for _, weight := range s.weights {
		all += float64(weight)
	}
	groups, _ := s.groupsAt(max(leastCut, s.tuned))
	for _, g := range groups {
		if float64(len(g.members)-1)*times >= enoughMembers {
			deep += float64(s.nodes[g.node].weight)
		}
	}
	return deep < leastShare*all
}

func (s *sample) deepGroups(leastCut float64) []sampleGroup {
	if s.tree == nil {
		return nil
	}
	groups, _ := s.groupsAt(max(leastCut, s.tuned))
	return slices.DeleteFunc(groups, func(g sampleGroup) bool {
		// One whose reads were passed over before is not judged by the bad reads that it has gained since.
		wasDeep := slices.ContainsFunc(g.members, func(m linkage.Strand) bool { return s.standsFor(m.ID()) > 1 })
		return len(g.members) < enoughMembers || s.nodes[g.node].within < sureSimilarity && !wasDeep
	})
}

// passedOver is what a round did with the reads that fit a deep group.
type passedOver struct {
	sure, doubtful float64 // the weights of those left out
	taken          []int32
}

// takeDoubtful undoes the fits of each deep group's quota of doubtful reads.
func (r *run) takeDoubtful(s *sample, from, to int, firstGroup int32) []passedOver {
	counts := make([]passedOver, len(s.deep)-int(firstGroup))
	weightOf := func(id int32) float64 { return math.Sqrt(float64(r.distinct[id].copies)) }
	doubtful := make([][]int32, len(counts))
	for id := int32(from); id < int32(to); id++ {
		if f := s.passed[id]; f.group != Noise {
			if g, i := &s.deep[f.group], f.group-firstGroup; g.asUsual(f) >= max(g.cut, sureSimilarity) {
				counts[i].sure += weightOf(id)
			} else {
				doubtful[i] = append(doubtful[i], id)
			}
		}
	}
	for i, ids := range doubtful {
		c := &counts[i]
		// The worst fits are the likeliest to be relatives. They stand only for themselves.
		slices.SortStableFunc(ids, func(a, b int32) int { return cmp.Compare(s.passed[a].centrality, s.passed[b].centrality) })
		quota := enoughMembers + int((c.sure+float64(len(ids)))/readsPerDoubtful)
		worst := min(quota, len(ids))
		for _, id := range ids[:worst] {
			s.passed[id] = noFit
		}
		ids = ids[worst:]
		slices.Sort(ids)
		c.taken = ids[:min(quota, len(ids))]
		for _, id := range c.taken {
			s.passed[id] = noFit
		}
		for _, id := range ids[len(c.taken):] {
			c.doubtful += weightOf(id)
		}
	}
	return counts
}
