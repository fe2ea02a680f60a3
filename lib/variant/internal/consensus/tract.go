package consensus

import (
	"bytes"
	"slices"

	"wad/lib/internal/align"
	"wad/lib/internal/tandem"
	"wad/lib/variant/internal/errormodel"
	"wad/lib/variant/internal/pileup"
)

const (
	// A tract is spelt as whole reads have it if wholeShare of those of its length agree.
	wholeShare = 1. / 3
	// frameShare of the reads must be out of frame with the template at one place for it to be mended.
	frameShare = 0.55
	// A homopolymer is blurred if no length has leastExactShare of the reads.
	leastExactShare = 0.35
	// A tract is drafted anew if it is half as long again as its reads have it, and by farTooLong bases.
	farTooLong = 20
)

// mendTract corrects the pieces of a tract, where a vote place by place falls short. Piece i + 1 is
// what place i becomes, and the first and the last are what lies beyond the ends.
func mendTract(p *pileup.Pile, tract *tandem.Tract, m *errormodel.Model, pieces [][]byte) {
	prior := m.Prior(p.Template, tract)
	from, to, bareFrom, bareTo := p.Bounds(tract)
	start, end := from+1, to+1
	if bytes.Equal(slices.Concat(pieces[start:end]...), p.Bases[from:to]) {
		if gap, inserted, found := mendFrame(p, tract, prior.Unit); found {
			clear(pieces[gap.Pos+1 : gap.End()+1])
			pieces[gap.Pos+1] = slices.Concat(inserted, pieces[gap.Pos+1])
		}
	}
	if bareFrom {
		start--
	}
	if bareTo {
		end++
	}
	if bases := spellTract(p, tract, m, prior, slices.Concat(pieces[start:end]...)); bases != nil {
		clear(pieces[start:end])
		pieces[start] = bases
	}
}

// mendFrame returns a gap that puts a repeat back in frame, where most reads have one that does but
// not the same. A draft with CAG C CAG is mended by losing a base or by gaining two, and such a split
// vote would leave it as it is.
func mendFrame(p *pileup.Pile, tract *tandem.Tract, unit int) (gap align.Edit, inserted []byte, found bool) {
	type votes struct {
		align.Edit
		inserted []byte
		weight   float64
	}
	var gaps []votes
	for i := range p.Rows {
		row := &p.Rows[i]
		for _, e := range row.Edits {
			pos := int(e.Pos)
			if e.Kind == align.Substitution || pos < tract.Start || pos >= tract.End || int(e.Len) >= unit || p.Run(pos, p.Bases[pos]) > 2 {
				continue
			}
			at := slices.IndexFunc(gaps, func(g votes) bool { return g.Pos == e.Pos && g.Growth() == e.Growth() })
			if at < 0 {
				at, gaps = len(gaps), append(gaps, votes{e, row.Bases[e.At : int(e.At)+max(0, e.Growth())], 0})
			}
			gaps[at].weight += row.Weight
		}
	}
	most, least := 0.0, frameShare*pileup.Weight(p.Rows)
	for _, g := range gaps {
		if g.weight <= most || g.weight < least/3 {
			continue
		}
		alike := 0.0
		for _, other := range gaps {
			if int(max(g.Pos-other.Pos, other.Pos-g.Pos)) <= unit && (g.Growth()-other.Growth())%unit == 0 {
				alike += other.weight
			}
		}
		if alike > least {
			gap, inserted, found, most = g.Edit, g.inserted, true, g.weight
		}
	}
	return gap, inserted, found
}

// spellTract returns a better spelling of a tract than the one voted place by place, or nil. That
// vote gives the middle length, which heavy stutter or an instrument that loses bases drags down.
func spellTract(p *pileup.Pile, tract *tandem.Tract, m *errormodel.Model, prior *errormodel.Prior, voted []byte) []byte {
	lengths := p.Lengths(tract, 0)
	if len(lengths) == 0 {
		return nil
	}
	from, to, _, _ := p.Bounds(tract)
	peak := pileup.Commonest(lengths)
	if middle := to - from + pileup.Quantile(lengths, 0.5); len(voted) > middle+max(middle/2, farTooLong) {
		// Noisy reads of a far shorter allele each lie over another part of the tract, so one of them is a better draft.
		bases, _ := commonest(spellingsOf(p, tract, middle-(to-from)), middle)
		return bases
	}
	if prior.Rounding > 0 {
		// The commonest length of noisy reads may be the commonest error. Their units are a better guide.
		return resize(voted, prior.Unit, to-from+prior.Centre(errormodel.Tempered(p.Lengths(tract, prior.Rounding))))
	}
	if !blurred(prior, lengths) {
		if bases := agreedSpelling(p, tract, peak.Growth); bases != nil {
			return bases
		}
	}
	// Noisy reads put their gaps all over a tract, so that none of them wins a vote.
	return resize(voted, max(1, prior.Unit), to-from+pileup.Quantile(lengths, m.ShareBelowTruth(peak.Sum()/pileup.Total(lengths))))
}

// agreedSpelling returns the commonest spelling of the reads in which a tract has a growth, if it is common.
func agreedSpelling(p *pileup.Pile, tract *tandem.Tract, growth int) []byte {
	spellings := spellingsOf(p, tract, growth)
	if bases, weight := commonest(spellings, len(spellings[0].bases)); weight >= max(2, wholeShare*weightOf(spellings)) {
		return bases
	}
	return nil
}

// spellingsOf returns those of the reads in which a tract has a growth.
func spellingsOf(p *pileup.Pile, tract *tandem.Tract, growth int) (spellings []spelling) {
	for i := range p.Rows {
		if bases, own, spans := p.Spelling(tract, &p.Rows[i]); spans && own == growth {
			spellings = append(spellings, spelling{bases, p.Rows[i].Weight})
		}
	}
	return spellings
}

func blurred(prior *errormodel.Prior, lengths []pileup.Length) bool {
	return prior.Unit == 0 && pileup.Commonest(lengths).Sum() < leastExactShare*pileup.Total(lengths)
}

// resize brings bases near a length, by whole units of their longest repeat of that unit. It returns
// nil if they are near enough, or that repeat cannot make up the difference.
func resize(bases []byte, unit, length int) []byte {
	at, longest := 0, 0
	for start, end := 0, unit; end <= len(bases); end++ {
		if end == len(bases) || bases[end] != bases[end-unit] {
			if end-start > longest {
				at, longest = start, end-start
			}
			start = end - unit + 1
		}
	}
	// A remainder of up to two thirds of a unit is put down to errors.
	off := length - len(bases)
	units := (max(off, -off) + (unit-1)/3) / unit
	switch {
	case units == 0 || longest < unit || off < 0 && units*unit >= longest:
		return nil
	case off < 0:
		return slices.Concat(bases[:at], bases[at+units*unit:])
	}
	return slices.Concat(bases[:at], slices.Repeat(bases[at:at+unit], units), bases[at:])
}
