package between

// Barcodes that were left on short reads make a clear group of each amplicon in each sample. Such groups
// are alike in the middle of their reads, where related molecules would differ as they do elsewhere.

import (
	"cmp"
	"slices"

	"wad/lib/group/internal/assign"
	"wad/lib/group/internal/compare"
)

const (
	// endsTried is the most groups that are looked at, and endsTriedAgainst how many others each is tried against.
	endsTried, endsTriedAgainst = 64, 2
	// sameMiddle is the least share of the similarity within a group that two equal middles have.
	sameMiddle = 0.9
	// A group with under one in rarestBarcode of another's reads is likelier a chimera of it than another sample.
	rarestBarcode = 10
)

// DifferAtEnds reports whether most reads of the largest groups are in one that differs from another only in
// the outer quarters of its reads. It takes the number of reads in each group.
func DifferAtEnds(w *assign.Worker, reads []int64) bool {
	groups := make([]int, len(reads))
	for g := range groups {
		groups[g] = g
	}
	slices.SortStableFunc(groups, func(a, b int) int { return cmp.Compare(reads[b], reads[a]) })
	var lead int64
	for _, g := range groups[:min(len(groups), endsTried)] {
		if reads[g] > 0 && differsAtEnds(w, g, reads) {
			lead += reads[g]
		} else {
			lead -= reads[g]
		}
	}
	return lead > 0
}

func differsAtEnds(w *assign.Worker, group int, reads []int64) bool {
	g := &w.Groups[group]
	own := &g.Members[0]
	if own.Complexity < leastComplexity {
		return false
	}
	middle := func(m *assign.Member) compare.Read { return w.Of(m.Seq[len(m.Seq)/4 : len(m.Seq)-len(m.Seq)/4]) }
	w.Set(middle(own).Clone())
	// One read has few errors in its middle, or many, so each group is given the best of a few members.
	nearest := func(members []assign.Member, reverse bool) (best float32) {
		for i := range members[:min(len(members), compare.NearestCount)] {
			best = max(best, w.Adjusted(middle(&members[i]), members[i].Reverse != own.Reverse != reverse))
		}
		return best
	}
	within := float32(1)
	if len(g.Members) > 1 {
		within = nearest(g.Members[1:], false)
	}
	for _, hit := range w.HitsElsewhere(own, endsTriedAgainst, func(*assign.Member) bool { return true }) {
		common := reads[hit.Group] >= reads[group]/rarestBarcode
		if common && within > 0 && nearest(w.Groups[hit.Group].Members, hit.Reverse) >= sameMiddle*within {
			return true
		}
	}
	return false
}
