package consensus

import (
	"bytes"
	"cmp"
	"slices"
	"sort"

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
	// flawShare is enough if that leaves a noisy repeat pure: many reads slide an error of their own onto a flaw.
	flawShare = 0.25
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
	mendFrames(p, tract, prior, pieces)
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

// mendFrames puts a repeat back in frame, wherever most reads have a gap that does but not the same. A
// draft with CAG C CAG is mended by losing a base or by gaining two, or five, and such a split vote would
// leave it as it is.
func mendFrames(p *pileup.Pile, tract *tandem.Tract, prior *errormodel.Prior, pieces [][]byte) {
	unit, reads := prior.Unit, pileup.Weight(p.Rows)
	gaps := frameGaps(p, tract, unit)
	short := slices.DeleteFunc(slices.Clone(gaps), func(g gapVotes) bool { return int(g.Len) >= unit || g.weight < flawShare*reads/3 })
	slices.SortStableFunc(short, func(a, b gapVotes) int { return cmp.Compare(b.weight, a.weight) })
	for _, g := range short {
		pos, alike := int(g.Pos), 0.0
		for i := sort.Search(len(gaps), func(i int) bool { return int(gaps[i].Pos) >= pos-unit }); i < len(gaps) && int(gaps[i].Pos) <= pos+unit; i++ {
			if (g.Growth()-gaps[i].Growth())%unit == 0 {
				alike += gaps[i].weight
			}
		}
		from, to := max(0, pos-2*unit), min(len(p.Bases), g.End()+2*unit)
		mended, least := slices.Concat(p.Bases[from:pos], g.inserted, p.Bases[g.End():to]), frameShare*reads
		if prior.Rounding > 0 && len(mended) > unit && bytes.HasPrefix(mended, mended[unit:]) {
			least = max(1, flawShare*reads)
		} else if g.weight < least/3 || p.Run(pos, p.Bases[pos]) > 2 {
			continue
		}
		if alike > least && bytes.Equal(slices.Concat(pieces[from+1:to+1]...), p.Bases[from:to]) {
			clear(pieces[pos+1 : g.End()+1])
			pieces[pos+1] = slices.Concat(g.inserted, pieces[pos+1])
		}
	}
}

// gapVotes is a gap, and the weight of the reads that have it.
type gapVotes struct {
	align.Edit
	inserted []byte
	weight   float64
}

// frameGaps returns the gaps in a tract that are not of whole units, in order.
func frameGaps(p *pileup.Pile, tract *tandem.Tract, unit int) (gaps []gapVotes) {
	index := map[[2]int]int{}
	for i := range p.Rows {
		row := &p.Rows[i]
		for _, e := range row.Edits {
			if pos := int(e.Pos); tract.Start <= pos && pos < tract.End && e.Growth()%max(1, unit) != 0 {
				at, met := index[[2]int{pos, e.Growth()}]
				if !met {
					at, gaps = len(gaps), append(gaps, gapVotes{e, row.Bases[e.At : int(e.At)+max(0, e.Growth())], 0})
					index[[2]int{pos, e.Growth()}] = at
				}
				gaps[at].weight += row.Weight
			}
		}
	}
	slices.SortStableFunc(gaps, func(a, b gapVotes) int { return cmp.Compare(a.Pos, b.Pos) })
	return gaps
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
