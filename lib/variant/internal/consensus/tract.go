package consensus

import (
	"slices"

	"wad/lib/internal/tandem"
	"wad/lib/variant/internal/errormodel"
	"wad/lib/variant/internal/pileup"
)

const (
	// clearShare of the reads at one length leave no doubt about it.
	clearShare = 0.7
	// A tract is spelt as whole reads have it if wholeShare of those of its length agree.
	wholeShare = 1. / 3
	// A homopolymer is blurred if no length has leastExactShare of the reads.
	leastExactShare = 0.35
)

// spellTract returns a better spelling of a tract than the one voted place by place, or nil. That
// vote gives the middle length, which heavy stutter or an instrument that loses bases drags down.
func spellTract(p *pileup.Pile, tract *tandem.Tract, m *errormodel.Model, voted []byte) []byte {
	lengths := p.Lengths(tract)
	if m == nil || len(lengths) == 0 {
		return nil
	}
	from, to, _, _ := p.Bounds(tract)
	peak, total := pileup.Commonest(lengths), pileup.Total(lengths)
	growth := peak.Growth
	if prior := m.Prior(p.Template, tract); blurred(prior, lengths) {
		growth = pileup.Quantile(lengths, m.ShareBelowTruth(peak.Sum()/total))
		return resizeLongestRun(voted, to-from+growth)
	} else if peak.Sum() < clearShare*total {
		growth = prior.FitOne(errormodel.Tempered(lengths))[0].Centres[0]
	}
	var spellings []spelling
	for i := range p.Rows {
		if bases, own, spans := p.Spelling(tract, &p.Rows[i]); spans && own == growth {
			spellings = append(spellings, spelling{bases, p.Rows[i].Weight})
		}
	}
	if bases, weight := commonest(spellings, to-from+growth); weight >= max(2, wholeShare*weightOf(spellings)) {
		return bases
	}
	return nil
}

func blurred(prior *errormodel.Prior, lengths []pileup.Length) bool {
	return prior.Unit == 0 && pileup.Commonest(lengths).Sum() < leastExactShare*pileup.Total(lengths)
}

// resizeLongestRun returns bases with the given length, or nil if their longest run cannot make it up.
func resizeLongestRun(bases []byte, length int) []byte {
	at, longest := 0, 0
	for start, end := 0, 0; start < len(bases); start = end {
		for end < len(bases) && bases[end] == bases[start] {
			end++
		}
		if end-start > longest {
			at, longest = start, end-start
		}
	}
	run := longest + length - len(bases)
	if longest == 0 || run < 1 {
		return nil
	}
	return slices.Concat(bases[:at], slices.Repeat(bases[at:at+1], run), bases[at+longest:])
}
