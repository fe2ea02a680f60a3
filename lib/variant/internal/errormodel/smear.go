package errormodel

import (
	"math"
	"slices"

	"wad/lib/internal/portable"
	"wad/lib/variant/internal/pileup"
)

const (
	// From about leastSmearCopies a repeat is unstable, so that the cells of one person differ in it.
	leastSmearCopies = 40
	// leastTailUnits keeps a smear from passing for alleles that are a unit or two apart.
	leastTailUnits = 2
	// Lengths are a comb if three teeth or more, of toothReads each, hold combShare of the reads.
	leastTeeth, toothReads, combShare = 3, 3, 0.6
)

// smear is the lengths of an allele whose molecules differ. It is a plateau with a tail on each side,
// which is near enough to any shape with one peak, but has no valley.
type smear struct {
	from, to     int
	below, above float64 // over so many bases a tail falls by a factor of e
	height       float64 // the chance of each base of the plateau
}

// MaySmear reports whether a tract is long enough in most reads for a smear, and its lengths are no comb.
func (p *Prior) MaySmear(lengths []pileup.Length) bool {
	return p.Unit > 0 && len(lengths) > 1 && p.copies+float64(pileup.Quantile(lengths, 0.5))/float64(p.Unit) >= leastSmearCopies &&
		!isComb(lengths, p.Unit)
}

// isComb reports several sharp alleles, which one smear would fit better than any two of them do. A tooth is
// a number of units with twice the reads of any other that is near enough for a tail.
func isComb(lengths []pileup.Length, unit int) bool {
	if len(lengths) < leastTeeth {
		return false
	}
	// The units are counted from the commonest length, with room for a tail on each side.
	from := pileup.Commonest(lengths).Growth - unit/2
	from -= ((from-lengths[0].Growth)/unit + 1 + leastTailUnits) * unit
	byUnits := make([]float64, (lengths[len(lengths)-1].Growth-from)/unit+1+leastTailUnits)
	for _, l := range lengths {
		byUnits[(l.Growth-from)/unit] += l.Sum()
	}
	teeth, reads := 0, 0.0
	for i, own := range byUnits {
		if own >= toothReads && own >= 2*max(slices.Max(byUnits[i-leastTailUnits:i]), slices.Max(byUnits[i+1:i+1+leastTailUnits])) {
			teeth, reads = teeth+1, reads+own
		}
	}
	return teeth >= leastTeeth && reads >= combShare*pileup.Total(lengths)
}

// SmearScore is the Score of a [Fit], for the likeliest smear. The tract must have a unit.
func (p *Prior) SmearScore(lengths []pileup.Length) float64 {
	_, score := p.fitSmear(lengths)
	return score
}

// Centre returns the likeliest growth of one molecule, or the middle one of a smear.
func (p *Prior) Centre(lengths []pileup.Length) int {
	fit := p.FitOne(lengths)[0]
	if p.MaySmear(lengths) && p.SmearScore(lengths) > fit.Score {
		return pileup.Quantile(lengths, 0.5)
	}
	return fit.Centres[0]
}

func (p *Prior) fitSmear(lengths []pileup.Length) (best smear, most float64) {
	most = math.Inf(-1)
	for _, under := range [...]float64{0, 0.1, 0.25, 0.5} {
		for _, upTo := range [...]float64{0.5, 0.75, 0.9, 1} {
			s := newSmear(lengths, p.Unit, pileup.Quantile(lengths, under), pileup.Quantile(lengths, upTo))
			// A wide smear of few reads would fit as well at many other lengths.
			score := portable.Log(1 + 1/(s.height*float64(p.Unit)*pileup.Total(lengths)))
			for _, l := range lengths {
				score += float64(l.Sum() * portable.Log(s.at(l.Growth)))
			}
			if score > most {
				best, most = s, score
			}
		}
	}
	// Molecules differ by whole units, so rounded lengths have only one base in each.
	best.height *= float64(max(1, p.Rounding))
	return best, most + inFrame(lengths, p.Unit)
}

// newSmear fits the tails of a plateau.
func newSmear(lengths []pileup.Length, unit, from, to int) smear {
	var below, above float64
	for _, l := range lengths {
		below += float64(l.Sum() * float64(max(0, from-l.Growth)))
		above += float64(l.Sum() * float64(max(0, l.Growth-to)))
	}
	// The likeliest tail is the root of its mean overshoot times the whole width, which gives a quadratic.
	reads, least := pileup.Total(lengths), float64(leastTailUnits*unit)
	below, above = math.Sqrt(below/reads), math.Sqrt(above/reads)
	half := float64((below + above) / 2)
	root := half + math.Sqrt(float64(half*half)+float64(to-from))
	below, above = max(below*root, least), max(above*root, least)
	return smear{from, to, below, above, 1 / (float64(to-from) + below + above)}
}

func (s *smear) at(growth int) float64 {
	beyond := max(0, s.from-growth, growth-s.to)
	fall := float64(max(0, s.from-growth))/s.below + float64(max(0, growth-s.to))/s.above
	return float64((1-outlierShare)*s.height*portable.Exp(-fall)) + Outlier(beyond+s.to-s.from)
}

// inFrame returns the log of how much likelier the lengths are if some remainders of a unit are commoner
// than others, as they are in accurate reads. Each read is foretold from those before it.
func inFrame(lengths []pileup.Length, unit int) (score float64) {
	weights, all, each := make([]float64, unit), 0.0, 1/float64(unit)
	for _, l := range lengths {
		own := &weights[(l.Growth%unit+unit)%unit]
		score += portable.LogBeta(*own+each+l.Sum(), all+1-*own-each) - portable.LogBeta(*own+each, all+1-*own-each) - float64(l.Sum()*portable.Log(each))
		*own, all = *own+l.Sum(), all+l.Sum()
	}
	return max(0, score)
}
