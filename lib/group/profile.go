package group

import (
	"cmp"
	"math/bits"
	"slices"

	"wad/lib/internal/linkage"
)

const (
	// mostMembers is the most reads that stand for a group.
	mostMembers = 32
	// Once a group has so many members, it is known how bad its reads get. A read may then be as
	// bad as shareOfPoor of the fidelity at poorQuantile, even if that is below the least fidelity.
	fewestForPoor, poorQuantile, shareOfPoor = 8, 0.1, 0.85
)

// A member is a read that stands for its group.
type member struct {
	read
	group    int32
	reverse  bool // it lies on the other strand than its group
	fidelity float32
	copies   int64
}

// A profile is a group as reads are assigned to it.
type profile struct {
	members       []member // any first few of them are spread over the group
	cut           float32
	leastFidelity float32
	dropped       bool // it takes no more reads
}

// describe chooses the members that stand for each group.
func (s *sample) describe(groups []sampleGroup) []profile {
	profiles := make([]profile, len(groups))
	for i, g := range groups {
		count := min(len(g.members), mostMembers)
		p := profile{members: make([]member, 0, count), cut: float32(g.cut), leastFidelity: 1}
		bounds := s.equalParts(g.members, count)
		// Alike reads lie side by side in the tree, so one from each of equal parts is some of every
		// kind. Counting with the bits reversed visits the parts at ever smaller steps.
		for step := range uint8(mostMembers) {
			at := (int(bits.Reverse8(step))*mostMembers/256 + mostMembers/8) % mostMembers
			if part := at * count / mostMembers; part < (at+1)*count/mostMembers {
				m := s.heaviest(g.members[bounds[part]:bounds[part+1]])
				id := m.ID()
				p.members = append(p.members, member{read: s.reads[id], reverse: m.Reverse(), fidelity: s.fidelity[id], copies: s.copies[id]})
				p.leastFidelity = min(p.leastFidelity, s.leastFidelity[id])
			}
		}
		if count >= fewestForPoor {
			p.leastFidelity = max(min(p.leastFidelity, shareOfPoor*s.poorFidelity(g.members)), lowestFidelity)
		}
		profiles[i] = p
	}
	return profiles
}

// heaviest returns the read with the most weight; the middle one, if none has more than it.
func (s *sample) heaviest(reads []linkage.Strand) linkage.Strand {
	best := reads[len(reads)/2]
	for _, r := range reads {
		if s.weights[r.ID()] > s.weights[best.ID()] {
			best = r
		}
	}
	return best
}

// poorFidelity returns the fidelity at poorQuantile among some reads and those that they stand for.
func (s *sample) poorFidelity(reads []linkage.Strand) float32 {
	var left float32
	for _, r := range reads {
		left += float32(poorQuantile * s.weights[r.ID()])
	}
	reads = slices.SortedStableFunc(slices.Values(reads), func(a, b linkage.Strand) int { return cmp.Compare(s.unbounded[a.ID()], s.unbounded[b.ID()]) })
	for left -= s.weights[reads[0].ID()]; left > 0; left -= s.weights[reads[0].ID()] {
		reads = reads[1:]
	}
	return s.unbounded[reads[0].ID()]
}
