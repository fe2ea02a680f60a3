package cluster

import "math"

// Objective is a score of a clustering that needs no true labels. Higher is better.
type Objective int

const (
	// Balanced is the mean silhouette, with 0 for noise, times the fourth root of the entropy of the
	// clusters' sizes. In both, c copies, which are points at distance 0, count as √c points.
	Balanced Objective = iota
	// Silhouette is the mean silhouette of the clustered points, which rewards discarding points.
	Silhouette
	// Auto is the score that [Tune] maximises, and may change as that improves. It is Balanced,
	// corrected for the two kinds of distance that say too little:
	//
	//   - In deep data even the errors have copies, and a pile of copies is no perfect cluster for
	//     being at distance 0. The silhouette of a point with copies is (b − a) / (max(a, b) + 4fs),
	//     where s is its distance to the nearest point that is no copy of it, and f is the share of
	//     the distinct points that have copies.
	//   - An unlisted pair is beyond the ceiling, not at it. It counts as 1.5 times the ceiling, or as
	//     3 times if not even a chain of listed pairs joins its points.
	Auto
)

// The multiples of the ceiling that Auto takes for an unlisted pair. With less, small clusters beat
// true ones that are as wide as the ceiling. With more, the largest eps always wins.
const unlistedWithin, unlistedBetween = 1.5, 3

// mostSlack leaves a pile a silhouette of at least 1/5, which is enough for piles of unrelated sequences to be
// found where there is nothing better.
const mostSlack = 4

// scoring is how an objective reads the distances, all of which it multiplies by scale.
type scoring struct {
	scale float64
	mass  []float64 // how much each point counts in the mean and in the clusters' sizes
	slack []float64 // what each point adds to the denominator of its silhouette
	// within and between stand for an unlisted pair inside a component and across two.
	within, between float64
}

func (r *run) scoring(objective Objective, h neighborhoods) scoring {
	s := scoring{scale: r.scale(), mass: h.damped, slack: make([]float64, r.n)}
	s.within, s.between = r.ceiling*s.scale, r.ceiling*s.scale
	switch objective {
	case Silhouette:
		s.mass = r.weight
	case Auto:
		if r.partial {
			s.within, s.between = unlistedWithin*s.within, unlistedBetween*s.between
		}
		copied := r.distinct(h, func(i int) bool { return h.copies[i] > 1 })
		k := mostSlack * copied / r.distinct(h, func(int) bool { return true })
		for i, copies := range h.copies {
			if copies > 1 {
				s.slack[i] = k * min(h.spacing[i]*s.scale, s.between)
			}
		}
	}
	return s
}

// score turns the sum of the silhouettes at one step, each times its point's mass, into the objective.
func (objective Objective) score(s step, sum, totalMass float64) float64 {
	switch {
	case s.clusters < 2:
		return math.NaN()
	case objective == Silhouette:
		return sum / s.mass
	}
	return sum / totalMass * s.balance()
}
