package group

import (
	"slices"

	"wad/lib/group/internal/assign"
	"wad/lib/group/internal/between"
	"wad/lib/group/internal/compare"
	"wad/lib/group/internal/cut"
	"wad/lib/group/internal/dereplicate"
	"wad/lib/group/internal/place"
	"wad/lib/group/internal/subsample"
	"wad/lib/internal/symbols"
)

const (
	// weakScore lies between the scores of sets with true groups, from about 0.5 up, and of those without.
	weakScore = 0.4
	// A group is large enough for Result.FinerGroup if it has one in so many of the reads.
	largeGroup = 10
)

// An outcome is what the stages gave, from which a Result is written.
type outcome struct {
	input  *dereplicate.Input
	sample *subsample.Subsample
	groups []cut.Group // the first profiles
	*place.Placed
}

func (o *outcome) result(similarity float64, strands Strands) *Result {
	r := &Result{
		Records: o.assignments(), Similarity: similarity, Sampled: len(o.sample.IDs),
		Score:        o.sample.Scored.Score(o.groups, o.Wholes.Parts()),
		Model:        Model{Alphabet: alphabets[o.input.Alphabet.Kind], AlphabetSize: o.input.Alphabet.Size},
		DifferAtEnds: o.DifferAtEnds,
	}
	r.Weak = r.Score < weakScore
	someReverse := slices.ContainsFunc(r.Records, func(a Assignment) bool { return a.Reverse })
	r.BothStrands = strands == BothStrands || someReverse
	for _, t := range o.sample.Scored.Trials {
		r.Trials = append(r.Trials, Trial(t))
	}
	for _, t := range o.Tallies {
		r.Groups = append(r.Groups, o.export(t))
	}
	r.Finer, r.FinerGroup = o.finer()
	return r
}

// finer returns the cut at which the first large group that has clear parts falls into them, and its number.
// The parts of a group of uneven lengths are likelier to be pieces than molecules.
func (o *outcome) finer() (similarity float64, group int) {
	var reads int64
	for _, d := range o.input.Distinct {
		reads += d.Reads
	}
	for number, t := range o.Tallies {
		first := int(t.Parts[0])
		inPieces := len(t.Parts) > 1 || between.Uneven(o.Profiles[first])
		if t.Reads < reads/largeGroup || first >= len(o.groups) || inPieces {
			continue
		}
		if similarity := o.sample.Scored.ClearParts(o.groups[first]); similarity > 0 {
			return similarity, number
		}
	}
	return 0, 0
}

// againstMedoid reports whether a strand of a profile is the other one than that of its group's medoid.
func (o *outcome) againstMedoid(p assign.Place, t *place.Tally) bool {
	medoid := o.Fits[t.Medoid]
	return o.Wholes[p.Group].Turned(p.Reverse) != o.Wholes[medoid.Group].Turned(medoid.Reverse)
}

// assignments numbers the groups as the tallies list them.
func (o *outcome) assignments() []Assignment {
	numbers := make([]int, len(o.Profiles))
	for number, t := range o.Tallies {
		for _, part := range t.Parts {
			numbers[part] = number
		}
	}
	records := make([]Assignment, len(o.input.Of))
	for record, id := range o.input.Of {
		fit := o.Fits[id]
		records[record] = Assignment{Group: Noise, Similarity: fit.Similarity}
		if fit.Group != Noise {
			records[record].Group = numbers[fit.Group]
			records[record].Reverse = o.againstMedoid(fit.Place, &o.Tallies[numbers[fit.Group]])
		}
	}
	return records
}

func (o *outcome) export(t place.Tally) Group {
	g := Group{Reads: t.Reads, Medoid: int(o.input.Distinct[t.Medoid].Record), Cut: 1, LeastFidelity: 1}
	for _, part := range t.Parts {
		g.Cut, g.LeastFidelity = min(g.Cut, o.Profiles[part].Cut), min(g.LeastFidelity, o.Profiles[part].LeastFidelity)
		if part == o.Fits[t.Medoid].Group {
			g.Members = o.members(part, &t)
		} else {
			g.OtherParts = append(g.OtherParts, o.members(part, &t))
		}
	}
	return g
}

// members turns those of a profile to the strand that the medoid has in the input.
func (o *outcome) members(part int32, t *place.Tally) []Member {
	members := make([]Member, len(o.Profiles[part].Members))
	for i, m := range o.Profiles[part].Members {
		id := t.Medoid
		if m.ID != compare.NotSampled {
			id = o.sample.IDs[m.ID]
		}
		record := int(o.input.Distinct[id].Record)
		members[i] = Member{Record: record, Seq: m.Seq, Copies: m.Copies, Fidelity: m.Fidelity}
		if o.againstMedoid(assign.Place{Group: part, Reverse: m.Reverse}, t) != o.input.Flipped {
			members[i].Seq = symbols.ReverseComplement(nil, m.Seq, false)
		}
	}
	return members
}
