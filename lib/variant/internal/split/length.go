package split

// In a repeat the place of a gap means nothing, so only the length between the flanks counts. One
// length is compared with two, each spread by the kernel that fits best. Stutter so sets its own
// scale: if one unit less were stutter, two less would follow in the same ratio.
//
// A long repeat may also be one smear, or two with a valley between them.

import (
	"wad/lib/internal/portable"
	"wad/lib/internal/tandem"
	"wad/lib/variant/internal/errormodel"
	"wad/lib/variant/internal/pileup"
)

const (
	// The chance that a tract has a second allele one step away: of a unit, and of anything else.
	// Longer steps are rarer in proportion.
	unitStepChance, otherStepChance = 0.2, 0.01
	// strandShiftChance is that the two strands of one molecule are read at different lengths.
	strandShiftChance = 0.05
	// farStep is the least distance at which reads may be an allele with a spread of its own, as an
	// expansion is whose cells differ. In a long tract it is one of farParts of that.
	farStep, farParts = 20, 6
	// secondSmearCost pays for choosing its shape and the cut, or chance would part one smear in fifty.
	secondSmearCost = 2
)

func byLength(p *pileup.Pile, tract *tandem.Tract, prior *errormodel.Prior, least float64) Split {
	lengths := p.Lengths(tract, prior.Rounding)
	if pileup.Total(lengths)-pileup.Commonest(lengths).Sum() < least {
		return none
	}
	all, lengths := lengths, errormodel.Tempered(lengths)
	ones := prior.FitOne(lengths)
	one, maySmear := oneMolecule(prior, lengths, ones), prior.MaySmear(lengths)
	if maySmear {
		one = portable.LogAdd(one, prior.SmearScore(lengths))
	}

	best := none
	consider := func(odds float64, in func(growth int) bool) {
		if odds > best.Odds {
			if side := sideByLength(p, tract, prior.Rounding, in); bothHave(p, side, least) {
				best = Split{odds, side}
			}
		}
	}
	two, likeliest := twoMolecules(prior, lengths, ones)
	k := prior.Kernel(likeliest.Shape)
	consider(two-one, func(growth int) bool {
		return likeliest.Share*k.At(growth-likeliest.Centres[0]) < (1-likeliest.Share)*k.At(growth-likeliest.Centres[1])
	})
	for i := 1; i < len(lengths); i++ {
		if cut := lengths[i].Growth; cut-lengths[i-1].Growth >= max(farStep, (tract.End-tract.Start)/farParts) {
			// PCR makes short artefacts, but hardly long ones. So however rare an expansion, each read of it counts.
			short, long := lengths[:i], lengths[i:]
			if pileup.Total(long) < pileup.Total(short) {
				short, long = all[:i], all[i:]
			}
			odds := farApart(prior, short, long)
			if maySmear {
				odds = min(odds, twoSmears(prior, all[:i], all[i:])-prior.SmearScore(all))
			}
			consider(odds, func(growth int) bool { return growth >= cut })
		}
	}
	if maySmear {
		i := valley(lengths)
		consider(twoSmears(prior, lengths[:i], lengths[i:])-one, func(growth int) bool { return growth >= lengths[i].Growth })
	}
	return best
}

// valley returns the cut that leaves the least variance within its sides. Deep smears have no gap between them.
func valley(lengths []pileup.Length) (cut int) {
	var sum, shortSum, short float64
	for _, l := range lengths {
		sum += float64(l.Sum() * float64(l.Growth))
	}
	reads, most := pileup.Total(lengths), -1.0
	for i, l := range lengths[:len(lengths)-1] {
		short, shortSum = short+l.Sum(), shortSum+float64(l.Sum()*float64(l.Growth))
		step := (sum-shortSum)/(reads-short) - shortSum/short
		if between := short * (reads - short) * step * step; between > most {
			cut, most = i+1, between
		}
	}
	return cut
}

// twoSmears returns the log probability of the lengths if each side of a cut is a smear.
func twoSmears(prior *errormodel.Prior, short, long []pileup.Length) float64 {
	units := (pileup.Quantile(long, 0.5) - pileup.Quantile(short, 0.5)) / prior.Unit
	return prior.SmearScore(short) + prior.SmearScore(long) +
		portable.LogBeta(pileup.Total(short)+1, pileup.Total(long)+1) + logStepChance(prior, units*prior.Unit) - secondSmearCost
}

// oneMolecule returns the log probability of the lengths if they are of one molecule.
func oneMolecule(prior *errormodel.Prior, lengths []pileup.Length, fits []errormodel.Fit) float64 {
	score := fits[0].Score
	for _, f := range fits[1:] {
		score = portable.LogAdd(score, f.Score)
	}
	shifted := portable.Log(strandShiftChance)
	for strand := range 2 {
		var own []pileup.Length
		for _, l := range lengths {
			if l.Weight[1-strand] = 0; l.Sum() > 0 {
				own = append(own, l)
			}
		}
		if len(own) == 0 {
			return score
		}
		shifted += prior.FitOne(own)[0].Score
	}
	return portable.LogAdd(score, shifted)
}

// twoMolecules returns the log probability of the lengths if they are of two, and the likeliest two.
func twoMolecules(prior *errormodel.Prior, lengths []pileup.Length, ones []errormodel.Fit) (float64, errormodel.Fit) {
	score, best := none.Odds, errormodel.Fit{Score: none.Odds}
	const firstCentres = 3 // one of the two is among those that do best alone
	for a := range min(len(ones), firstCentres) {
		for _, other := range ones[a+1:] {
			f := prior.Fit(lengths, ones[a].Centres[0], other.Centres[0])
			f.Score += logStepChance(prior, f.Centres[0]-f.Centres[1])
			if score = portable.LogAdd(score, f.Score); f.Score > best.Score {
				best = f
			}
		}
	}
	return score, best
}

func logStepChance(prior *errormodel.Prior, step int) float64 {
	step, unit, chance := max(step, -step), max(1, prior.Unit), unitStepChance
	if step%unit != 0 {
		chance = otherStepChance
	}
	return portable.Log(2 * chance / (1 + float64(step)/float64(unit)))
}

// farApart returns the log odds that the fewer reads, on one side of a wide gap, are a molecule and no
// strays of the others. Their own spread may be any that is small beside the gap.
func farApart(prior *errormodel.Prior, near, far []pileup.Length) float64 {
	if pileup.Total(near) < pileup.Total(far) {
		near, far = far, near
	}
	fit, centre, reads := prior.FitOne(errormodel.Tempered(near))[0], pileup.Quantile(far, 0.5), pileup.Total(far)
	k, step := prior.Kernel(fit.Shape), max(centre-fit.Centres[0], fit.Centres[0]-centre)
	var deviation, asStrays float64
	for _, l := range far {
		deviation += float64(l.Sum() * float64(max(l.Growth-centre, centre-l.Growth)))
		asStrays += float64(l.Sum() * portable.Log(k.At(l.Growth-fit.Centres[0])))
	}
	const spreadsApart = 6
	scale := max(1, min(deviation/reads, float64(step)/spreadsApart))
	asMolecule := float64(-reads*portable.Log(2*scale)) - deviation/scale
	return asMolecule - asStrays + portable.LogBeta(reads+1, pileup.Total(near)+1) + logStepChance(prior, step*max(1, prior.Unit))
}

// sideByLength sorts the rows by their lengths. Those that do not span the tract go with the most.
func sideByLength(p *pileup.Pile, tract *tandem.Tract, unit int, in func(growth int) bool) []bool {
	side, lead := make([]bool, len(p.Rows)), 0.0
	var short []int
	for i := range p.Rows {
		growth, spans := p.Growth(tract, unit, &p.Rows[i])
		switch side[i] = spans && in(growth); {
		case !spans:
			short = append(short, i)
		case side[i]:
			lead += p.Rows[i].Weight
		default:
			lead -= p.Rows[i].Weight
		}
	}
	for _, i := range short {
		side[i] = lead > 0
	}
	return side
}
