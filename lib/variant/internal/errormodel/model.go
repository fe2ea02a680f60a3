// Package errormodel says how likely it is that errors alone made what a pile shows.
//
// Each class of difference has a mean rate. But instruments err far more at some places than at
// others, so a site's own rate is that mean times a level, a power of two. How often each level
// occurs, on one strand or on both at once, is learnt from the run, as is how far the lengths of its
// repeats stray.
package errormodel

import (
	"wad/lib/internal/portable"
	"wad/lib/variant/internal/pileup"
)

const (
	levels    = 12
	meanLevel = 2 // the level at which a site has the mean rate
	// levelShape spreads the rates within a level by half their mean, so that levels overlap.
	levelShape = 4
	// mostRate is the most that an error can have: beyond it the consensus would have it too.
	mostRate = 0.5
	// oneStrandShare of sites may have any rate on one strand, even in a run that shows no other such.
	oneStrandShare = 1e-4
	// scaleErrors is how many errors a pile needs before its own count for as much as the run's rate.
	scaleErrors = 20
)

// A family is the classes whose sites are hot alike.
const (
	substitutions = iota
	singleGaps
	longerGaps
	families
)

func familyOf(c pileup.Class) int {
	switch {
	case c.IsSubstitution():
		return substitutions
	case c < pileup.ShortGap:
		return singleGaps
	}
	return longerGaps
}

// spread is how often a site has each level: on each strand apart, or shared by both. The two add up to 1.
type spread struct{ apart, shared [levels]float64 }

// Model is the errors of a run, or of one pile of it.
type Model struct {
	// Rates holds the mean for a site of each class in trusted bases, and AllRates that in all bases.
	Rates, AllRates [pileup.Classes]float64
	// PerBase is the edits of a read for each base.
	PerBase float64
	// EvenShare is of the run's variants that are about as common as another of their locus, as
	// the alleles of a diploid are.
	EvenShare float64
	spreads   [families]spread
	strays    [unitClasses]stray
}

// For scales the rates to a pile, whose reads may be better or worse than the run's.
func (m *Model) For(p *pileup.Pile, sites []pileup.Site) *Model {
	var seen, expected [families]float64
	depth := meanDepth(p)
	for c, n := range p.Census() {
		class := pileup.Class(c)
		expected[familyOf(class)] += float64(n * (float64(depth[0]*m.Rates[class]) + float64(depth[1]*m.Rates[class.On(1)])))
	}
	for i := range sites {
		if s := &sites[i]; s.Class != pileup.Slip {
			shown, covered := s.Sum()
			seen[familyOf(s.Class)] += capped(shown, float64(covered*m.Rates[s.Class]))
		}
	}
	scaled := *m
	for c := range pileup.Slip {
		scale := (seen[familyOf(c)] + scaleErrors) / (expected[familyOf(c)] + scaleErrors)
		scaled.Rates[c], scaled.AllRates[c] = min(mostRate, m.Rates[c]*scale), min(mostRate, m.AllRates[c]*scale)
	}
	return &scaled
}

// capped holds down the count of a site that is far above what is expected, and may be no error.
func capped(shown, expected float64) float64 { return min(shown, 1+float64(4*expected)) }

// meanDepth returns the weight on each strand that lies over a place of the window.
func meanDepth(p *pileup.Pile) (depth [2]float64) {
	for i := range p.Rows {
		row := &p.Rows[i]
		depth[row.Strand] += row.Weight * float64(max(0, min(row.To, p.End)-max(row.From, p.Start))) / float64(max(1, p.End-p.Start))
	}
	return depth
}

// LogErrors returns the log probability that errors make just those reads show a site that do.
func (m *Model) LogErrors(class pileup.Class, c pileup.Count) float64 {
	if class == pileup.Slip {
		// A gap at one place of a repeat may have any rate. Only its link with other sites tells.
		return logAnyRate(c, 0) + logAnyRate(c, 1)
	}
	s := &m.spreads[familyOf(class)]
	like, scale := m.likelihoods(class, c)
	apart, shared := s.weigh(&like)
	result := portable.Log(apart[0]*apart[1]/sum(s.apart[:])+shared) + scale[0] + scale[1]
	for strand := range 2 {
		// Only a strand with reads enough to have shown the site can tell that it is the other's error.
		if other := 1 - strand; c.Shown[strand]*c.Seen[other] > 2*c.Seen[strand] {
			result = portable.LogAdd(result, portable.Log(oneStrandShare*apart[other])+scale[other]+logAnyRate(c, strand))
		}
	}
	return result
}

// LogVariant returns the log probability of the same if they are of a second molecule, at any share.
func LogVariant(c pileup.Count) float64 {
	shown, seen := c.Sum()
	return portable.LogBeta(shown+1, seen-shown+1)
}

// LogNaming returns the log of how many sites a variant of t could have.
func LogNaming(t *pileup.Template) float64 {
	const sitesPerBase = 4
	return portable.Log(float64(sitesPerBase * max(1, t.End-t.Start)))
}

func logAnyRate(c pileup.Count, strand int) float64 {
	return portable.LogBeta(c.Shown[strand]+1, c.Seen[strand]-c.Shown[strand]+1)
}

// likelihoods returns that of each strand's count at each level, to be multiplied by e to the scale.
func (m *Model) likelihoods(class pileup.Class, c pileup.Count) (like [2][levels]float64, scale [2]float64) {
	for strand := range 2 {
		logs, shown, seen := &like[strand], c.Shown[strand], c.Seen[strand]
		if seen > 0 {
			rate := m.Rates[class.On(strand)]
			odds := rate / (1 - rate) / (1 << meanLevel)
			for level := range logs {
				b := levelShape / min(odds, mostRate/(1-mostRate))
				logs[level] = portable.LogBeta(levelShape+shown, b+seen-shown) - logLevelBeta(b)
				if level == 0 || logs[level] > scale[strand] {
					scale[strand] = logs[level]
				}
				odds *= 2
			}
		}
		for level := range logs {
			logs[level] = portable.Exp(logs[level] - scale[strand])
		}
	}
	return like, scale
}

// logLevelBeta is LogBeta(levelShape, b), which for a shape of 4 is a plain fraction.
func logLevelBeta(b float64) float64 { return portable.Log(6 / (b * (b + 1) * (b + 2) * (b + 3))) }

// weigh sums the likelihoods over the levels.
func (s *spread) weigh(like *[2][levels]float64) (apart [2]float64, shared float64) {
	for level := range levels {
		apart[0] += float64(s.apart[level] * like[0][level])
		apart[1] += float64(s.apart[level] * like[1][level])
		shared += float64(s.shared[level] * like[0][level] * like[1][level])
	}
	return apart, shared
}

func sum(values []float64) float64 {
	total := 0.0
	for _, v := range values {
		total += v
	}
	return total
}
