package errormodel

import (
	"math"
	"slices"

	"wad/lib/internal/portable"
	"wad/lib/internal/tandem"
	"wad/lib/variant/internal/pileup"
)

const (
	// usualWidth is the standard deviation of a shape about the guess, until the run's own is learnt.
	usualWidth = 1.4
	// leastWidth remains however alike a run's tracts are.
	leastWidth = 0.5
	// priorTracts is how many tracts the guess counts for. Fewer teach nothing, since the tract in
	// question would be most of the lesson.
	priorTracts = 5
	// leastTeachingReads is how many reads a tract needs to teach.
	leastTeachingReads = 8
	// After PCR, a repeat of so many copies slips back in every other read, at most and as a rule.
	mostSlipCopies, usualSlipCopies = 35, 100
	// usualSlipUp is how much rarer a slip forward is.
	usualSlipUp = 0.3
	// A copy of two bases slips more than others do, and one of over longestSlipUnit far less.
	dinucleotideFactor, longUnitFactor = 1.5, 0.25
	// blurringGaps, expected in a read of a tract, are enough to hide a step of one unit.
	blurringGaps = 0.5
	// longestSlipUnit is the longest unit that PCR slips on to speak of.
	longestSlipUnit = 6
	// mostRatio keeps the tables of a kernel short. It allows strays of some hundred units.
	mostRatio = 0.97
)

// Tracts stray alike if their units are of one class: none but single bases, 2, 3 to 6, and longer.
// Those whose lengths are rounded have four classes of their own.
const unitClasses = 8

func (p *Prior) class() int {
	class := min(p.Unit, 4) / 2
	if p.Unit == 3 {
		class = 2
	} else if p.Unit > longestSlipUnit {
		class = 3
	}
	return class + unitClasses/2*min(p.Rounding, 1)
}

// stray is how the shapes of a run's tracts differ from the guess: by an offset, and in how they vary.
type stray struct{ offset, narrowing Shape }

// Prior is what is expected of the kernel of one tract.
type Prior struct {
	Unit int // of its main repeat, or 0 if it has only homopolymers
	// Rounding is the unit to which its lengths are rounded, or 0 if they are not.
	Rounding            int
	copies              float64
	centre, width, most Shape
}

// Prior returns that of a tract of t. Its lengths are rounded if single bases would blur them, and
// it has no other unit that a true step could have.
func (m *Model) Prior(t *pileup.Template, tract *tandem.Tract) *Prior { return m.prior(t, tract, true) }

// PlainPrior returns that of its lengths as they are.
func (m *Model) PlainPrior(t *pileup.Template, tract *tandem.Tract) *Prior {
	return m.prior(t, tract, false)
}

func (m *Model) prior(t *pileup.Template, tract *tandem.Tract, mayRound bool) *Prior {
	unit, copies := mainRepeat(tract)
	p := &Prior{Unit: unit, copies: copies}
	from, to, _, _ := t.Bounds(tract)
	gaps, falseSlips := m.expectedGaps(t.Bases[from:to]), 0.0
	const fewCopies = 4
	slipsOtherwise := func(r tandem.Repeat) bool { return r.Unit%unit != 0 && r.End-r.Start >= fewCopies*r.Unit }
	if mayRound && unit > 0 && gaps[0]+gaps[1] > blurringGaps && !slices.ContainsFunc(tract.Repeats, slipsOtherwise) {
		// No blur is left, but a gap of a few bases now passes for a slip.
		const noBlur = 0.001
		p.Rounding, gaps, falseSlips = unit, [2]float64{noBlur, noBlur}, 2*m.AllRates[pileup.ShortGap]*float64(to-from)
	}
	for way, expected := range gaps {
		// The blur grows in step with the gaps while they are rare, and then as their root.
		p.centre[way], p.most[way] = portable.Log(expected/math.Sqrt(1+expected)), logit(mostRatio)
	}
	if p.Unit > 0 {
		if p.Unit == 2 {
			copies *= dinucleotideFactor
		} else if p.Unit > longestSlipUnit {
			copies *= longUnitFactor
		}
		const leastMost = 0.03
		most, usual := logit(min(mostRatio, copies/(2*mostSlipCopies)+leastMost+float64(falseSlips))), copies/usualSlipCopies
		p.centre[slipDown], p.centre[slipUp] = portable.Log(usual+float64(falseSlips)), portable.Log(float64(usual*usualSlipUp)+float64(falseSlips))
		p.most[slipDown], p.most[slipUp] = most, most
	}
	learnt := &m.strays[p.class()]
	for way := range ways {
		p.centre[way] = min(p.centre[way]+learnt.offset[way], p.most[way])
		p.width[way] = usualWidth - learnt.narrowing[way]
	}
	return p
}

// mainRepeat returns the unit that slips most, which is the one with most copies that no shorter unit
// explains. It is 0 if the tract is a homopolymer with little else.
func mainRepeat(tract *tandem.Tract) (unit int, copies float64) {
	const leastBesideRun = 3
	var spans [tandem.LongestUnit + 1]int
	for _, r := range tract.Repeats {
		spans[r.Unit] += r.End - r.Start
		for _, shorter := range tract.Repeats {
			if shorter.Unit < r.Unit {
				spans[r.Unit] -= max(0, min(r.End, shorter.End)-max(r.Start, shorter.Start))
			}
		}
	}
	for u := 2; u < len(spans); u++ {
		if c := float64(spans[u]) / float64(u); c > copies && (spans[1] == 0 || c >= leastBesideRun) {
			unit, copies = u, c
		}
	}
	return unit, copies
}

// expectedGaps returns how many bases a read is expected to lose and to gain in bases.
func (m *Model) expectedGaps(bases []byte) (gaps [2]float64) {
	for start, end := 0, 0; start < len(bases); start = end {
		for end < len(bases) && bases[end] == bases[start] {
			end++
		}
		run := min(end-start, pileup.LongestRun)
		beyond := float64(end-start) / float64(run)
		beyond *= math.Sqrt(beyond)
		gaps[blurDown] += float64(beyond * m.AllRates[pileup.Deletion+pileup.Class(run-1)])
		gaps[blurUp] += float64(beyond*m.AllRates[pileup.Insertion+pileup.Class(run)]) + float64(2*m.AllRates[pileup.Insertion])
	}
	return gaps
}

// ShareBelowTruth returns the quantile of a long homopolymer's lengths at which its true one lies, if
// the given share of the reads have that. The rest are short or long as often as in the runs whose
// length is plain.
func (m *Model) ShareBelowTruth(exact float64) float64 {
	short := 0.0
	for run := pileup.Class(2); run <= pileup.LongestRun; run++ {
		lost, added := m.AllRates[pileup.Deletion+run-1], m.AllRates[pileup.Insertion+run]
		short += lost / (lost + added) / (pileup.LongestRun - 1)
	}
	return float64(exact/2) + float64((1-exact)*short)
}

// learnStrays fits each tract with one length, and takes the median and the spread of the shapes.
func (m *Model) learnStrays(piles []*pileup.Pile) {
	var offsets [unitClasses][ways][]float64
	for _, p := range piles {
		for i := range p.Tracts {
			tract := &p.Tracts[i]
			prior := m.Prior(p.Template, tract)
			if lengths := p.Lengths(tract, prior.Rounding); p.Counts(tract) && pileup.Total(lengths) >= leastTeachingReads {
				for way, value := range prior.Fit(lengths, 0).Shape {
					list := &offsets[prior.class()][way]
					*list = append(*list, value-prior.centre[way])
				}
			}
		}
	}
	for class := range offsets {
		for way, values := range offsets[class] {
			if len(values) < priorTracts {
				continue
			}
			slices.Sort(values)
			const quartilesApart = 1.35 // in standard deviations
			n := len(values)
			width := min(max(leastWidth, (values[3*n/4]-values[n/4])/quartilesApart), usualWidth)
			trust := float64(n) / float64(n+priorTracts)
			m.strays[class].offset[way], m.strays[class].narrowing[way] = trust*values[n/2], trust*(usualWidth-width)
		}
	}
}
