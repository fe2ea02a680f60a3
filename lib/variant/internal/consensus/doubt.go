package consensus

import (
	"math"

	"wad/lib/internal/portable"
	"wad/lib/internal/tandem"
	"wad/lib/variant/internal/errormodel"
	"wad/lib/variant/internal/pileup"
)

const (
	// doubtedShare of the reads must differ at a site before it is worth weighing.
	doubtedShare = 0.2
	// Reads vary in length beyond errors if their quartiles are further apart than widestUnits of the
	// repeat and widestDeviations of the blur.
	widestUnits, widestDeviations = 3, 4
)

// Risk is how many mistakes a consensus is expected to have.
type Risk struct {
	Bases   float64 // at single sites
	Lengths float64 // in the lengths of its tracts
}

// RiskOf weighs, wherever many reads differ, whether it is they that err or the others.
func RiskOf(p *pileup.Pile, run *errormodel.Model) Risk {
	var risk Risk
	sites := p.Sites()
	m := run.For(p, sites)
	for i := range sites {
		s := &sites[i]
		if shown, seen := s.Sum(); s.Class < pileup.Clip && shown >= doubtedShare*seen {
			// If it is a variant with too few reads to be split off, the pile is a mixture.
			mixed := errormodel.LogVariant(s.Count) - errormodel.LogNaming(p.Template)
			risk.Bases += portable.Logistic(portable.LogAdd(mixed, m.LogErrors(s.Class.Opposite(), s.Flipped())) - m.LogErrors(s.Class, s.Count))
		}
	}
	for i := range p.Tracts {
		tract := &p.Tracts[i]
		prior := m.Prior(p.Template, tract)
		lengths := errormodel.Tempered(p.Lengths(tract, prior.Rounding))
		if !p.Counts(tract) || len(lengths) < 2 {
			continue
		}
		own, others := prior.Fit(lengths, 0), math.Inf(-1)
		for _, f := range prior.FitOne(lengths) {
			if f.Centres[0] != 0 {
				others = portable.LogAdd(others, f.Score)
			}
		}
		risk.Lengths += portable.Logistic(others - own.Score)
		if blurred(prior, lengths) {
			// So blurred an instrument is seldom right on average, however many the reads.
			risk.Lengths += 0.5
		}
	}
	return risk
}

// Varies reports whether the reads vary more in the length of some tract than errors explain.
func Varies(p *pileup.Pile, m *errormodel.Model) bool {
	for i := range p.Tracts {
		tract := &p.Tracts[i]
		lengths := p.Lengths(tract, 0)
		if !p.Counts(tract) || len(lengths) < 2 {
			continue
		}
		unit, blur := max(1, m.Prior(p.Template, tract).Unit), math.Sqrt(m.PerBase*float64(tract.End-tract.Start))
		wide := func(lengths []pileup.Length) bool {
			return float64(pileup.Quantile(lengths, 0.75)-pileup.Quantile(lengths, 0.25)) > float64(widestUnits*unit)+float64(widestDeviations*(1+blur))
		}
		if wide(lengths) {
			// Where a flaw parts a long repeat, what a read gains in one tract it may lose in the next.
			all := p.Lengths(&tandem.Tract{Start: p.Tracts[0].Start, End: p.Tracts[len(p.Tracts)-1].End}, 0)
			if len(all) == 0 || wide(all) {
				return true
			}
		}
	}
	return false
}
