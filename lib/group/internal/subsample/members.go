package subsample

import (
	"cmp"
	"math/bits"
	"slices"

	"wad/lib/group/internal/assign"
	"wad/lib/group/internal/cut"
	"wad/lib/group/internal/graph"
	"wad/lib/internal/linkage"
)

// Once a group has fewestForPoor members, it is known how bad its reads get. A read may then be as
// bad as shareOfPoor of the fidelity at poorQuantile, even if that is below the least fidelity.
const fewestForPoor, poorQuantile, shareOfPoor = 8, 0.1, 0.85

// Profiles chooses the members that stand for each group.
func (s *Subsample) Profiles(groups []cut.Group) []assign.Profile {
	profiles := make([]assign.Profile, len(groups))
	for i, g := range groups {
		profiles[i] = s.profile(g)
	}
	return profiles
}

// profile takes one member from each of equal parts of a group. Alike reads lie side by side in the
// tree, so that gives some of every kind.
func (s *Subsample) profile(g cut.Group) assign.Profile {
	const most = assign.MostMembers
	count := min(len(g.Members), most)
	p := assign.Profile{Members: make([]assign.Member, 0, count), Cut: float32(g.Cut), LeastFidelity: 1}
	for _, m := range g.Members {
		p.Weight += s.weight(m.ID())
	}
	bounds := s.equalParts(g.Members, count)
	for step := range uint8(most) {
		// Counting with the bits reversed visits the parts at ever smaller steps.
		at := (int(bits.Reverse8(step))*most/256 + most/8) % most
		part := at * count / most
		if part == (at+1)*count/most {
			continue
		}
		m := s.heaviest(g.Members[bounds[part]:bounds[part+1]])
		fidelity := s.Fidelities[m.ID()]
		p.Members = append(p.Members, assign.Member{
			Read: s.Reads[m.ID()], Reverse: m.Reverse(), Fidelity: fidelity.Value(), Copies: s.Witnesses[m.ID()],
		})
		p.LeastFidelity = min(p.LeastFidelity, fidelity.Least)
	}
	if count >= fewestForPoor {
		p.LeastFidelity = max(min(p.LeastFidelity, shareOfPoor*s.poorFidelity(g.Members)), graph.LowestFidelity)
	}
	return p
}

// equalParts returns the bounds of so many parts of reads, none empty, that stand for about equal
// shares of the input.
func (s *Subsample) equalParts(reads []linkage.Strand, parts int) (bounds [assign.MostMembers + 1]int) {
	var total, sum float64
	for _, r := range reads {
		total += float64(s.StandsFor[r.ID()])
	}
	end := 0
	for part := 1; part < parts; part++ {
		for ; end < len(reads)-(parts-part); end++ {
			next := sum + float64(s.StandsFor[reads[end].ID()])
			if end > bounds[part-1] && next*float64(parts) > total*float64(part) {
				break
			}
			sum = next
		}
		bounds[part] = end
	}
	bounds[parts] = len(reads)
	return bounds
}

// heaviest returns the read with the most weight; the middle one, if none has more than it.
func (s *Subsample) heaviest(reads []linkage.Strand) linkage.Strand {
	best := reads[len(reads)/2]
	for _, r := range reads {
		if s.weight(r.ID()) > s.weight(best.ID()) {
			best = r
		}
	}
	return best
}

// poorFidelity returns the fidelity at poorQuantile among some reads and those that they stand for.
func (s *Subsample) poorFidelity(reads []linkage.Strand) (fidelity float32) {
	var left float32
	for _, r := range reads {
		left += float32(poorQuantile * s.weight(r.ID()))
	}
	worstFirst := func(a, b linkage.Strand) int {
		return cmp.Compare(s.Fidelities[a.ID()].Estimate, s.Fidelities[b.ID()].Estimate)
	}
	for _, r := range slices.SortedStableFunc(slices.Values(reads), worstFirst) {
		fidelity = s.Fidelities[r.ID()].Estimate
		left -= s.weight(r.ID())
		if left <= 0 {
			break
		}
	}
	return fidelity
}
