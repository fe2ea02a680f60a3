package errormodel

import (
	"math"

	"wad/lib/internal/portable"
	"wad/lib/variant/internal/pileup"
)

const (
	// priorErrors is how many errors a class needs before they count for as much as a guess from the
	// classes like it.
	priorErrors = 3
	// runFactor is the guess of how much more often a run errs than one that is a base shorter.
	runFactor = 1.6
	// priorSites is how many sites the usual spread counts for.
	priorSites = 100
	// As a rule each hot level is tailFactor times rarer than the one below it. In a run with fewer warm
	// sites than usual the factor is greater, up to mostTailFactor.
	tailFactor, mostTailFactor = 8, 40
	// warmLevel, at four times the mean, is the first that is hot.
	warmLevel = meanLevel + 2
	// A pile with under leastTeachingShare of the usual weight is mostly rare variants and chimeras.
	leastTeachingShare = 0.05
	// spreadRounds of expectation and maximisation settle the levels.
	spreadRounds = 40
)

// mostShares bounds the sites that have each hot level on both strands. It is about what the worst real
// runs show, and anything more is variants that were not split off.
var mostShares = [levels]float64{warmLevel + 1: 1.2e-2, 4e-3, 1.5e-3, 3e-4, 3e-5, 3e-6, 3e-7}

// usualSpread holds until a run's own is learnt.
var usualSpread = func() (s spread) {
	const sharedPart = 0.05
	share := [levels]float64{0.25, 0.25, 0.28, 0.18, 0.035}
	for level := range share {
		if share[level] == 0 {
			share[level] = share[level-1] / tailFactor
		}
		s.apart[level], s.shared[level] = (1-sharedPart)*share[level], sharedPart*share[level]
	}
	return s
}()

// Guess learns the mean rates from piles that may each hold several molecules.
func Guess(piles []*pileup.Pile) *Model {
	m, _ := learnRates(piles)
	return m
}

// Learn learns all of the model from piles that each hold one molecule, as far as is known.
func Learn(piles []*pileup.Pile) *Model {
	m, sites := learnRates(piles)
	var counts [families][]observation
	least := leastTeachingShare * usualWeight(piles)
	for i, p := range piles {
		if pileup.Weight(p.Rows) >= least {
			m.For(p, sites[i]).observe(&counts, p, sites[i])
		}
	}
	for f := range counts {
		m.spreads[f] = learnSpread(counts[f])
	}
	m.learnStrays(piles)
	return m
}

// usualWeight returns that of the pile in which a read lies, on average.
func usualWeight(piles []*pileup.Pile) float64 {
	var reads, squares float64
	for _, p := range piles {
		weight := pileup.Weight(p.Rows)
		reads, squares = reads+weight, squares+float64(weight*weight)
	}
	return squares / max(1, reads)
}

func learnRates(piles []*pileup.Pile) (*Model, [][]pileup.Site) {
	m := &Model{EvenShare: usualEvenShare, spreads: [families]spread{usualSpread, usualSpread, usualSpread}}
	sites := make([][]pileup.Site, len(piles))
	var chances [pileup.Classes]float64
	bases := 1.0
	for i, p := range piles {
		sites[i] = p.Sites()
		depth := meanDepth(p)
		bases += float64((depth[0] + depth[1]) * float64(p.End-p.Start))
		for c, n := range p.Census() {
			for strand := range 2 {
				chances[pileup.Class(c).On(strand)] += float64(n * depth[strand])
			}
		}
	}
	var errors float64
	m.Rates, _ = meanRates(sites, &chances, 0)
	m.AllRates, errors = meanRates(sites, &chances, 1)
	m.PerBase = errors / bases
	return m, sites
}

// meanRates returns the rate of each class, and the errors in all, if what is not trusted counts so much.
// The cap on a site follows the rates, so that a few rounds take out the sites that are no errors.
func meanRates(sites [][]pileup.Site, chances *[pileup.Classes]float64, untrusted float64) (rates [pileup.Classes]float64, total float64) {
	const rounds = 6
	for c := range rates {
		rates[c] = mostRate
	}
	for range rounds {
		var errors [pileup.Classes]float64
		for _, ofPile := range sites {
			for i := range ofPile {
				s := &ofPile[i]
				for strand, shown := range s.Shown {
					class := s.Class.On(strand)
					errors[class] += capped(shown+float64(untrusted*s.Untrusted[strand]), float64(rates[class]*s.Seen[strand]))
				}
			}
		}
		divide(&rates, &errors, chances)
		total = sum(errors[:pileup.Slip])
	}
	return rates, total
}

// divide divides errors by chances, and leans on a guess where the errors are few.
func divide(rates, errors, chances *[pileup.Classes]float64) {
	set := func(c pileup.Class, guess float64) {
		rates[c] = min(mostRate, (errors[c]+priorErrors)/(chances[c]+priorErrors/guess))
	}
	pooled := func(from, to pileup.Class) float64 {
		const priorChances = 1000
		return (sum(errors[from:to]) + 1) / (sum(chances[from:to]) + priorChances)
	}
	for c := range pileup.Deletion {
		set(c, pooled(0, pileup.Deletion))
	}
	for _, run := range [...][2]pileup.Class{{pileup.Deletion, pileup.Insertion}, {pileup.Insertion, pileup.ShortGap}} {
		guess := pooled(run[0], run[1])
		for c := run[0]; c < run[1]; c++ {
			set(c, guess)
			guess = rates[c] * runFactor
		}
	}
	for c := pileup.ShortGap; c < pileup.Slip; c++ {
		rates[c] = pooled(c, c+1)
	}
}

// An observation is the likelihood of each level at some sites that have the same count.
type observation struct {
	like  [2][levels]float64
	sites float64
}

// observe adds the sites of a pile, with those that no read shows.
func (m *Model) observe(to *[families][]observation, p *pileup.Pile, sites []pileup.Site) {
	type key struct {
		class pileup.Class
		count pileup.Count
	}
	index := map[key]int{}
	add := func(k key, n float64) {
		list := &to[familyOf(k.class)]
		if _, met := index[k]; !met {
			like, _ := m.likelihoods(k.class, k.count)
			index[k], *list = len(*list), append(*list, observation{like: like})
		}
		(*list)[index[k]].sites += n
	}
	unshown, depth := p.Census(), meanDepth(p)
	for i := range sites {
		if s := &sites[i]; s.Class != pileup.Slip {
			// Counts at the pile's mean depth are few, and each is worked out once.
			k := key{s.Class, pileup.Count{Seen: depth}}
			for strand, shown := range s.Shown {
				k.count.Shown[strand] = min(math.Round(shown), depth[strand])
			}
			// A variant with too few reads to be split off is no error.
			shown, _ := s.Sum()
			if shown < 2 {
				add(k, 1)
			} else {
				add(k, portable.Logistic(LogNaming(p.Template)+m.LogErrors(s.Class, s.Count)-LogVariant(s.Count)))
			}
			unshown[s.Class]--
		}
	}
	for c, n := range unshown {
		if n > 0 {
			add(key{pileup.Class(c), pileup.Count{Seen: depth}}, n)
		}
	}
}

// learnSpread finds the shares of the levels by expectation and maximisation.
func learnSpread(observations []observation) spread {
	s, sites := usualSpread, spread{}
	for range spreadRounds {
		sites = s.expect(observations)
		s = sites.shares()
	}
	// One site is taken from each hot level, or a variant that is not yet split off would be its own
	// proof that such errors occur.
	for level := warmLevel; level < levels; level++ {
		sites.apart[level], sites.shared[level] = max(0, sites.apart[level]-1), max(0, sites.shared[level]-1)
	}
	s = sites.shares()
	warmth := (s.apart[warmLevel] + s.shared[warmLevel]) / (usualSpread.apart[warmLevel] + usualSpread.shared[warmLevel])
	factor, total := min(tailFactor/min(1, warmth), mostTailFactor), sites.total()+priorSites
	for level := warmLevel + 1; level < levels; level++ {
		most := mostShares[level]
		const apartFactor = 4 // one strand is hot more often than both
		s.shared[level] = min(max(sites.shared[level]/total, s.shared[level-1]/factor), most)
		s.apart[level] = min(max(sites.apart[level]/total, s.apart[level-1]/factor), apartFactor*most)
	}
	return s
}

// expect returns how many of the observed sites are at each level, if s is right.
func (s *spread) expect(observations []observation) (sites spread) {
	apartSum := sum(s.apart[:])
	for i := range observations {
		o := &observations[i]
		apart, shared := s.weigh(&o.like)
		each := o.sites / (apart[0]*apart[1]/apartSum + shared)
		for level := range levels {
			either := float64(o.like[0][level]*apart[1]) + float64(o.like[1][level]*apart[0])
			sites.apart[level] += each * s.apart[level] * either / (2 * apartSum)
			sites.shared[level] += float64(each * s.shared[level] * o.like[0][level] * o.like[1][level])
		}
	}
	return sites
}

// shares turns counts of sites into shares, with the usual ones for a prior.
func (s *spread) shares() (shares spread) {
	total := s.total() + priorSites
	for level := range levels {
		shares.apart[level] = (s.apart[level] + float64(priorSites*usualSpread.apart[level])) / total
		shares.shared[level] = (s.shared[level] + float64(priorSites*usualSpread.shared[level])) / total
	}
	return shares
}

func (s *spread) total() float64 { return sum(s.apart[:]) + sum(s.shared[:]) }
