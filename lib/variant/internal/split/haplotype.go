package split

// Two lengths that are a base apart blur into one, if reads often err by a base. Where phasing has told
// each read's haplotype, the two sides are known beforehand, and it is enough that their lengths differ
// as a whole.

import (
	"slices"

	"wad/lib/internal/tandem"
	"wad/lib/variant/internal/errormodel"
	"wad/lib/variant/internal/pileup"
)

// haplotypeMargin raises the odds that are needed to about twenty to one. A catalogue has many thousands of
// regions whose haplotypes are equal, and at three to one chance would part one in fifty of the blurred ones.
const haplotypeMargin = 2

func byHaplotype(p *pileup.Pile, tract *tandem.Tract, prior *errormodel.Prior, least float64) Split {
	if weights := pileup.Haplotypes(p.Rows); min(weights[0], weights[1]) < max(least, FewestReads) {
		return none
	}
	var lengths [2][]pileup.Length
	for h := range lengths {
		part, _ := p.Part(func(row int) bool { return int(p.Rows[row].Haplotype) == h+1 })
		lengths[h] = part.Lengths(tract, prior.Rounding)
	}
	if lengths[0] == nil || lengths[1] == nil {
		return none
	}
	centres := [2]int{pileup.Quantile(lengths[0], 0.5), pileup.Quantile(lengths[1], 0.5)}
	step := centres[1] - centres[0]
	if step == 0 {
		return none
	}
	// Both alleles err alike, so one is shifted onto the other, and all are fitted as one molecule.
	score := func(shift int) float64 {
		all := slices.Concat(lengths[0], lengths[1])
		for i := len(lengths[0]); i < len(all); i++ {
			all[i].Growth -= shift
		}
		slices.SortStableFunc(all, func(a, b pileup.Length) int { return a.Growth - b.Growth })
		all = errormodel.Tempered(all)
		return oneMolecule(prior, all, prior.FitOne(all))
	}
	// The reads that were not phased go by their lengths.
	side := sideByLength(p, tract, prior.Rounding, func(growth int) bool { return (2*growth-centres[0]-centres[1])*step < 0 })
	for i := range side {
		if h := p.Rows[i].Haplotype; h != 0 {
			side[i] = h == 1
		}
	}
	return Split{score(step) + logStepChance(prior, step) - score(0) - haplotypeMargin, side}
}
