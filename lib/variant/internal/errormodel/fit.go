package errormodel

import (
	"cmp"
	"slices"

	"wad/lib/internal/portable"
	"wad/lib/variant/internal/pileup"
)

const (
	// mostLengthReads is the most that the reads of a tract count for. No kernel is exact, and with
	// more reads its flaws would pass for alleles.
	mostLengthReads = 100
	// shapeStep is how finely a shape and a share are sought, in log odds.
	shapeStep = 0.4
	// Two alleles have equal shares with the first chance, and each other step has the second.
	equalShareChance, otherShareChance = 0.5, 0.05
	// commonLengths is how many of the commonest lengths are tried as a molecule's.
	commonLengths = 4
	// tailFreedom makes a prior Student's t: some tracts are unlike the run's others.
	tailFreedom = 8
)

// Fit is the best account of some lengths by one molecule or two.
type Fit struct {
	Centres []int // the growth of each molecule
	Share   float64
	Shape   Shape
	// Score is the log of its likelihood times its prior.
	Score float64
}

// Tempered scales lengths down so that they weigh at most mostLengthReads.
func Tempered(lengths []pileup.Length) []pileup.Length {
	scale := min(1, mostLengthReads/pileup.Total(lengths))
	lengths = slices.Clone(lengths)
	for i := range lengths {
		lengths[i].Weight[0] *= scale
		lengths[i].Weight[1] *= scale
	}
	return lengths
}

// Kernel returns the kernel of a shape.
func (p *Prior) Kernel(s Shape) *Kernel {
	k := &Kernel{Rounding: p.Rounding}
	k.set(p.Unit, s)
	return k
}

// KernelOf returns the kernel of a molecule whose own reads have these lengths.
func (p *Prior) KernelOf(lengths []pileup.Length) *Kernel {
	fit := p.Fit(lengths, 0)
	k := p.Kernel(fit.Shape)
	if p.MaySmear(lengths) {
		if s, score := p.fitSmear(lengths); score > fit.Score {
			k.smear = &s
		}
	}
	return k
}

// likelyCentres returns the growths that are worth trying as a molecule's: the commonest, and the quartiles.
func likelyCentres(lengths []pileup.Length) []int {
	common := slices.Clone(lengths)
	slices.SortStableFunc(common, func(a, b pileup.Length) int { return cmp.Compare(b.Sum(), a.Sum()) })
	var centres []int
	for _, l := range common[:min(len(common), commonLengths)] {
		centres = append(centres, l.Growth)
	}
	for _, share := range [...]float64{0.5, 0.25, 0.75} {
		if growth := pileup.Quantile(lengths, share); !slices.Contains(centres, growth) {
			centres = append(centres, growth)
		}
	}
	return centres
}

// FitOne returns the fits of one molecule at each length that is worth trying, the best first.
func (p *Prior) FitOne(lengths []pileup.Length) []Fit {
	var fits []Fit
	for _, centre := range likelyCentres(lengths) {
		fits = append(fits, p.Fit(lengths, centre))
	}
	slices.SortStableFunc(fits, func(a, b Fit) int { return cmp.Compare(b.Score, a.Score) })
	return fits
}

// Fit finds the likeliest shape, and share of the first, for molecules at one centre or two. It climbs
// along one of them at a time, from what is expected.
func (p *Prior) Fit(lengths []pileup.Length, centres ...int) Fit {
	var k Kernel
	shape, shareSteps := p.centre, 0.0
	score := func() float64 {
		k.set(p.Unit, shape)
		return p.logPrior(shape) + logLikelihood(&k, lengths, centres, shareSteps)
	}
	best := score()
	climb := func(value *float64, step, most float64) (moved bool) {
		for _, step := range [...]float64{step, -step} {
			for *value < most || step < 0 {
				before := *value
				*value = min(before+step, most)
				tried := score()
				if tried <= best {
					*value = before
					break
				}
				best, moved = tried, true
			}
			if moved {
				break
			}
		}
		return moved
	}
	for moved := true; moved; {
		moved = len(centres) == 2 && climb(&shareSteps, 1, mostLengthReads)
		for way := range ways {
			if (way < slipDown || p.Unit > 0) && climb(&shape[way], shapeStep, p.most[way]) {
				moved = true
			}
		}
	}
	if len(centres) == 2 {
		best += portable.Log(otherShareChance)
		found := shareSteps
		shareSteps = 0
		if equal := score() + portable.Log(equalShareChance); equal > best {
			best = equal
		} else {
			shareSteps = found
		}
	}
	return Fit{centres, portable.Logistic(shareSteps * shapeStep), shape, best}
}

func (p *Prior) logPrior(s Shape) float64 {
	product := 1.0
	for way := range ways {
		z := (s[way] - p.centre[way]) / p.width[way]
		product *= 1 + float64(z*z/tailFreedom)
	}
	return float64(-(tailFreedom + 1) / 2.0 * portable.Log(product))
}

func logLikelihood(k *Kernel, lengths []pileup.Length, centres []int, shareSteps float64) float64 {
	total, share := 0.0, portable.Logistic(shareSteps*shapeStep)
	for _, l := range lengths {
		chance := k.At(l.Growth - centres[0])
		if len(centres) == 2 {
			chance = float64(share*chance) + float64((1-share)*k.At(l.Growth-centres[1]))
		}
		total += float64(l.Sum() * portable.Log(chance))
	}
	return total
}
