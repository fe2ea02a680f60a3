package group

import (
	"wad/lib/group/internal/cut"
	"wad/lib/group/internal/dereplicate"
	"wad/lib/group/internal/place"
	"wad/lib/group/internal/subsample"
	"wad/lib/internal/symbols"
)

const (
	// weakScore lies between the scores of sets with true groups, from 0.5 up, and of those without.
	weakScore = 0.4
	// A group is large enough for Result.FinerGroup if it has one in so many of the reads.
	largeGroup = 10
)

// An outcome is what the stages gave, from which a Result is written.
type outcome struct {
	input  *dereplicate.Input
	sample *subsample.Subsample
	groups []cut.Group
	*place.Placed
}

func (o *outcome) result(similarity, score float64) *Result {
	alphabet := o.input.Alphabet
	r := &Result{
		Records: o.assignments(), Similarity: similarity, Score: score, Weak: score < weakScore,
		Model:   Model{Alphabet: alphabets[alphabet.Kind], AlphabetSize: alphabet.Size, BothStrands: o.sample.BothStrands},
		Sampled: len(o.sample.IDs),
	}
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
func (o *outcome) finer() (similarity float64, group int) {
	var reads int64
	for _, d := range o.input.Distinct {
		reads += d.Copies
	}
	for number, t := range o.Tallies {
		if t.Reads < reads/largeGroup || int(t.Group) >= len(o.groups) {
			continue
		}
		if similarity := o.sample.Scored.ClearParts(o.groups[t.Group]); similarity > 0 {
			return similarity, number
		}
	}
	return 0, 0
}

// assignments numbers the groups as the tallies list them.
func (o *outcome) assignments() []Assignment {
	numbers := make([]int, len(o.Profiles))
	for number, t := range o.Tallies {
		numbers[t.Group] = number
	}
	records := make([]Assignment, len(o.input.Of))
	for record, id := range o.input.Of {
		fit := o.Fits[id]
		records[record] = Assignment{Group: Noise, Similarity: fit.Similarity}
		if fit.Group != Noise {
			number := numbers[fit.Group]
			records[record].Group = number
			records[record].Reverse = fit.Reverse != o.Fits[o.Tallies[number].Medoid].Reverse
		}
	}
	return records
}

// export turns a group's members to the strand that its medoid has in the input.
func (o *outcome) export(t place.Tally) Group {
	from := o.Profiles[t.Group]
	g := Group{
		Reads: t.Reads, Medoid: int(o.input.Distinct[t.Medoid].Record), Cut: from.Cut, LeastFidelity: from.LeastFidelity,
		Members: make([]Member, len(from.Members)),
	}
	for i, m := range from.Members {
		g.Members[i] = Member{Record: g.Medoid, Seq: m.Seq, Copies: m.Copies, Fidelity: m.Fidelity}
		if m.ID >= 0 {
			g.Members[i].Record = int(o.input.Distinct[o.sample.IDs[m.ID]].Record)
		}
		if m.Reverse != o.Fits[t.Medoid].Reverse != o.input.Flipped {
			g.Members[i].Seq = symbols.ReverseComplement(nil, m.Seq, false)
		}
	}
	return g
}
