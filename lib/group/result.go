package group

import (
	"cmp"
	"slices"

	"wad/lib/internal/symbols"
)

const (
	// weakScore lies between the scores of sets with true groups, from 0.5 up, and of those without.
	weakScore = 0.4
	// A group is large enough for Result.FinerGroup if it has one in so many of the reads.
	largeGroup = 10
)

// finish cuts the sample's tree, and places every read.
func (r *run) finish(s *sample) (*Result, error) {
	cut := cmp.Or(r.Similarity, s.tuned)
	groups, score := s.groupsAt(cut)
	r.progress.stage(1)
	p, err := r.newPlacer(s, groups)
	if err != nil {
		return nil, err
	}
	if err := p.place(); err != nil {
		return nil, err
	}
	if err := p.addLoners(float32(cut)); err != nil {
		return nil, err
	}
	tallies, err := p.dropSmallGroups()
	if err != nil {
		return nil, err
	}
	if err := p.findMedoids(tallies); err != nil {
		return nil, err
	}
	slices.SortFunc(tallies, func(a, b tally) int { return cmp.Or(cmp.Compare(b.reads, a.reads), cmp.Compare(a.medoid, b.medoid)) })

	result := &Result{
		Records: p.assignments(tallies), Similarity: cut, Score: score, Weak: score < weakScore,
		Model:  Model{Alphabet: alphabets[r.alphabet.Kind], AlphabetSize: r.alphabet.Size, BothStrands: s.bothStrands},
		Trials: s.tried, Sampled: len(s.ids),
	}
	var reads int64
	for _, d := range r.distinct {
		reads += d.copies
	}
	for number, t := range tallies {
		result.Groups = append(result.Groups, p.export(t))
		if result.Finer == 0 && t.reads >= reads/largeGroup && int(t.group) < len(groups) {
			if result.Finer = s.clearParts(groups[t.group]); result.Finer > 0 {
				result.FinerGroup = number
			}
		}
	}
	r.progress.set(1)
	return result, nil
}

// assignments numbers the groups as tallies lists them.
func (p *placer) assignments(tallies []tally) []Assignment {
	numbers := make([]int, len(p.groups))
	for number, t := range tallies {
		numbers[t.group] = number
	}
	records := make([]Assignment, len(p.of))
	for record, id := range p.of {
		f := p.fits[id]
		if records[record] = (Assignment{Group: Noise, Similarity: f.similarity}); f.group != Noise {
			number := numbers[f.group]
			records[record].Group, records[record].Reverse = number, f.reverse != p.fits[tallies[number].medoid].reverse
		}
	}
	return records
}

// export turns a group's members to the strand that its medoid has in the input.
func (p *placer) export(t tally) Group {
	from := p.groups[t.group]
	g := Group{
		Reads: t.reads, Medoid: int(p.distinct[t.medoid].record), Cut: from.cut, LeastFidelity: from.leastFidelity,
		Members: make([]Member, len(from.members)),
	}
	for i, m := range from.members {
		g.Members[i] = Member{Record: g.Medoid, Seq: m.seq, Copies: m.copies, Fidelity: m.fidelity}
		if m.id != notSampled {
			g.Members[i].Record = int(p.distinct[p.sample.ids[m.id]].record)
		}
		if m.reverse != p.fits[t.medoid].reverse != p.flipped {
			g.Members[i].Seq = symbols.ReverseComplement(nil, m.seq, false)
		}
	}
	return g
}
