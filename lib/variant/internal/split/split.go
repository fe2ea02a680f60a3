// Package split asks whether a pile holds one molecule or two, and which reads are of which.
package split

import (
	"math"

	"wad/lib/variant/internal/errormodel"
	"wad/lib/variant/internal/pileup"
)

// FewestReads is the least that can outvote an error.
const FewestReads = 3

// LeastOdds is the log odds, about three to one, at which a split is made: a false variant is worse
// than a missed one.
const LeastOdds = 1

// losingOdds is needed of a split that leaves neither side with reads enough for a variant.
const losingOdds = 10

// slidingCost is taken from a split by sites where reads differ much in a long repeat. Each is then free to
// slide its own errors onto a flaw of the template, and those that can seem to share it.
const slidingCost = 8

// Split is a parting of the rows of a pile in two.
type Split struct {
	// Odds is the log of how much likelier two molecules are than one.
	Odds float64
	Side []bool // by row
}

var none = Split{Odds: math.Inf(-1)}

// Best returns the likeliest split of p, by sites or by the length of a tract.
func Best(p *pileup.Pile, run *errormodel.Model) Split {
	least := LeastSide(run, p.Template)
	if len(p.Rows) < 2 || pileup.Weight(p.Rows) < 2*least {
		return none
	}
	sites := p.Sites()
	m := run.For(p, sites)
	best := bySites(p, sites, m, least)
	if best.Odds > 0 && slides(p, m) {
		best.Odds -= slidingCost
	}
	for i := range p.Tracts {
		tract := &p.Tracts[i]
		if !p.Counts(tract) {
			continue
		}
		priors := []*errormodel.Prior{m.Prior(p.Template, tract)}
		if priors[0].Rounding > 0 {
			// Alleles may also differ by part of a unit.
			priors = append(priors, m.PlainPrior(p.Template, tract))
		}
		for _, prior := range priors {
			if s := byLength(p, tract, prior, least); s.Odds > best.Odds {
				best = s
			}
			if s := byHaplotype(p, tract, prior, least); s.Odds > best.Odds {
				best = s
			}
		}
	}
	if pileup.Weight(p.Rows) < least+LeastReads(run, p.Template) && best.Odds < losingOdds {
		return none
	}
	if best.Side != nil {
		best.Odds += m.LogShares(weights(p, best.Side))
	}
	return best
}

// slides reports whether the middle half of the reads span a far step in some long repeat.
func slides(p *pileup.Pile, m *errormodel.Model) bool {
	for i := range p.Tracts {
		lengths := p.Lengths(&p.Tracts[i], 0)
		if m.Prior(p.Template, &p.Tracts[i]).MaySmear(lengths) && pileup.Quantile(lengths, 0.75)-pileup.Quantile(lengths, 0.25) >= farStep {
			return true
		}
	}
	return false
}

// LeastReads returns how many witnesses a consensus of t needs. The more errors a read has, the more
// places there are at which a few reads may share one.
func LeastReads(m *errormodel.Model, t *pileup.Template) float64 {
	const most = 12
	return max(FewestReads, min(most, math.Floor(2.5+float64(0.6*math.Sqrt(m.PerBase*float64(t.End-t.Start))))))
}

// LeastSide returns how many witnesses a side needs. Two accurate reads are too few for a variant, but
// are better apart than blurring another's consensus.
func LeastSide(m *errormodel.Model, t *pileup.Template) float64 {
	if least := LeastReads(m, t); least > FewestReads {
		return least
	}
	return FewestReads - 1
}

// bothHave reports whether each side weighs least or more.
func bothHave(p *pileup.Pile, side []bool, least float64) bool {
	in, out := weights(p, side)
	return min(in, out) >= least
}

func weights(p *pileup.Pile, side []bool) (in, out float64) {
	for i := range p.Rows {
		if side[i] {
			in += p.Rows[i].Weight
		} else {
			out += p.Rows[i].Weight
		}
	}
	return in, out
}
