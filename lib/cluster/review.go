package cluster

// The reads of one amplicon are a pile of true copies with errors all around it. Errors that
// happen twice form clusters, and no silhouette shows that those are false, since each is tight
// and there is nothing farther away to give a scale. The shape gives them away: two reads with
// different errors are farther from each other than either is from the true sequence. So a
// clustering is one cluster in truth if
//
//   - one cluster, the centre, is much heavier than any other,
//   - there is noise, and the other clusters do not stand out from it: they are over half as wide as
//     they are far from the next cluster, where even a pile of copies is one error wide, and
//   - most of the distinct points outside the centre are clearly nearer to it than to one another.
//
// If the other clusters do stand out and the rest holds, they are kept, but all are in doubt.
// The review costs one pass over the rows.

import "slices"

const (
	// The customary grades of a mean silhouette.
	weakStructure, reasonableStructure = 0.25, 0.5
	// dominant is how many times a true sequence outweighs its commonest error, at the least.
	dominant = 3
	// A point is clearly nearer to the centre if the ratio of its two distances is below these. Among
	// unrelated sequences the ratio is about 1. Around a true sequence it is 0.7 for angles and 0.5
	// for edit distances, and it is higher if the centre has errors of its own.
	nearerToPile, nearerToCluster = 0.8, 0.9
	// fewestAround distinct points must be clearly nearer, since a few can be so by chance.
	fewestAround = 4

	reviewPasses = 2
)

// review counts the doubtful clusters of t's settings, or replaces those by one cluster.
func (r *run) review(t *Tuning, h neighborhoods) error {
	c := &Clustering{Labels: make([]int, r.n), Core: make([]bool, r.n)}
	for i, eps := range r.coreDistances(t.MinSamples, h.nearest) {
		c.Core[i] = eps <= t.Eps
	}
	if err := r.labelBorders(c, r.labelCores(c, t.Eps), t.Eps); err != nil {
		return err
	}
	rules, weights := r.scoring(Auto, h), c.sumByCluster(r.weight)
	heaviest := slices.Index(weights, slices.Max(weights))
	centre := r.newCentre(c.Labels, heaviest, rules, h)
	hasNoise := slices.Contains(c.Labels, Noise)
	runnerUp := slices.Sorted(slices.Values(weights))[len(weights)-2]
	suspect := hasNoise && weights[heaviest] >= dominant*runnerUp

	silhouettes, around := make([]float64, r.n), make([]bool, r.n)
	err := r.rows(ascending(r.n), func() func(int, row) {
		measure := r.clusterMeter(c.Labels, weights, rules.within)
		return func(i int, own row) {
			label := c.Labels[i]
			around[i] = suspect && label != heaviest && centre.isNearer(own)
			if label == Noise {
				return
			}
			total, nearest := measure(i, own)
			if hasNoise { // Without noise nothing suggests errors, and a pile is as tight as it looks.
				total = max(total, min(h.spacing[i]*rules.scale, centre.spacing)*(weights[label]-1))
			}
			silhouettes[i] = rules.mass[i] * silhouette(total, weights[label], nearest, 0)
		}
	})
	if err != nil {
		return err
	}

	var otherSum, otherMass float64
	sums, masses := c.sumByCluster(silhouettes), c.sumByCluster(rules.mass)
	for label, sum := range sums {
		if weights[label] > 1 && sum < weakStructure*masses[label] {
			t.Doubtful++
		}
		if label != heaviest {
			otherSum, otherMass = otherSum+sum, otherMass+masses[label]
		}
	}
	surrounding := r.distinct(h, func(i int) bool { return around[i] })
	others := r.distinct(h, func(i int) bool { return c.Labels[i] != heaviest })
	switch {
	case surrounding < fewestAround || surrounding <= others/2: // The clusters stand.
	case otherSum < reasonableStructure*otherMass:
		t.Separated, t.Eps, t.Doubtful = false, r.ceiling, 0
	default:
		t.Doubtful = len(weights) - 1
	}
	return nil
}

// The two sides of a centre.
const inside, outside = 0, 1

// centre divides the points into one cluster and all that lies outside it.
type centre struct {
	rules   scoring
	side    []uint8
	mass    [2]float64 // of each side
	spacing float64    // its points' mean distance to the nearest that is no copy: the size of one error
	nearer  float64    // nearerToPile or nearerToCluster
}

func (r *run) newCentre(labels []int, cluster int, rules scoring, h neighborhoods) *centre {
	c := &centre{rules: rules, side: make([]uint8, r.n), nearer: nearerToCluster}
	for i, label := range labels {
		if label == cluster {
			c.spacing += float64(rules.mass[i] * min(h.spacing[i]*rules.scale, rules.within))
		} else {
			c.side[i] = outside
		}
		c.mass[c.side[i]] += rules.mass[i]
	}
	c.spacing /= c.mass[inside]
	if r.distinct(h, func(i int) bool { return labels[i] == cluster }) == 1 {
		c.nearer = nearerToPile
	}
	return c
}

// isNearer compares a point's mean distances to the two sides, leaving out its own copies.
func (c *centre) isNearer(own row) bool {
	var total, listed, copies [2]float64
	for k, j := range own.to {
		side, mass := c.side[j], c.rules.mass[j]
		total[side] += float64(mass * c.rules.scale * own.distance[k])
		listed[side] += mass
		if own.distance[k] == 0 {
			copies[side] += mass
		}
	}
	mean := func(side int) float64 {
		return (total[side] + float64((c.mass[side]-listed[side])*c.rules.within)) / (c.mass[side] - copies[side])
	}
	return mean(inside) < c.nearer*mean(outside)
}
