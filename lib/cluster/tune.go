package cluster

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"
)

const (
	// scoreTie is the difference below which two scores are equal but for rounding.
	scoreTie = 1e-10
	// The customary grades of a mean silhouette.
	weakStructure, reasonableStructure = 0.25, 0.5
	// leastDistinct is how many distinct points make a cluster more than a pile of copies.
	leastDistinct = 3
)

// Tuning is the result of [Tune].
type Tuning struct {
	Settings
	// Separated is false if no settings give two clusters. The Settings then gather all that they
	// can into one.
	Separated bool
	// Curves holds the scores that the Settings were chosen from.
	Curves []Curve
}

// Tune finds the settings with the best [Balanced] score over every eps, and over MinSamples 3, 5,
// 8 and 13, or 2 if none of those gives two clusters. A minSamples other than 0 is the only one
// tried. Ties go to the smaller MinSamples, then to the larger eps.
//
// Two cases mislead the score, and have rules of their own:
//
//   - A pile of copies has a perfect silhouette. If the best clusters average under three distinct
//     points, the distinct points are tuned alone. That choice stands if its mean silhouette
//     reaches 0.5 or, where pairs are unlisted, if it clusters half of those points.
//   - Unlisted pairs hide the gaps between clusters that are as wide as the ceiling. If there are
//     such pairs and the best mean silhouette is under 0.25, eps is the ceiling, provided that
//     gives two clusters.
//
// What Tune chooses may improve from one release to the next.
func Tune(ctx context.Context, d *Distances, minSamples int, o Options) (Tuning, error) {
	tried := []int{3, 5, 8, 13}
	if minSamples != 0 {
		if err := checkMinSamples(minSamples); err != nil {
			return Tuning{}, err
		}
		tried = []int{minSamples}
	}
	r, err := newRun(ctx, d, o, sweepPasses)
	if err != nil {
		return Tuning{}, err
	}
	c, err := r.choose(tried)
	if err == nil && !c.Separated && minSamples == 0 {
		earlier := c.Curves
		c, err = r.choose([]int{min(2, max(d.n, 1))})
		c.Curves = append(earlier, c.Curves...)
	}
	if err == nil && c.Separated && c.step.distinct < leastDistinct*c.step.clusters {
		c, err = r.lookPastCopies(c, tried)
	}
	return c.Tuning, err
}

// choice is one step of one curve.
type choice struct {
	Tuning
	step       step
	silhouette float64 // the mean by votes, with 0 for noise
	original   []bool
}

func (r *run) choose(minSamples []int) (choice, error) {
	r.done = 0
	s, err := r.sweep(Balanced, minSamples)
	if err != nil {
		return choice{}, err
	}
	c := s.best(r.ceiling, func(Curve) int { return 0 })
	if c.Separated && r.partial && c.silhouette < weakStructure {
		if last := s.best(r.ceiling, func(c Curve) int { return max(len(c.Eps)-1, 0) }); last.Separated {
			return last, nil
		}
	}
	return c, nil
}

// best considers the steps of each curve from first(curve) on.
func (s scan) best(ceiling float64, first func(Curve) int) choice {
	top := math.Inf(-1)
	for _, curve := range s.curves {
		for _, score := range curve.Score[first(curve):] {
			if score > top {
				top = score
			}
		}
	}
	c := choice{Tuning: Tuning{Settings: Settings{ceiling, s.curves[0].MinSamples}, Curves: s.curves}, original: s.original}
	for m, curve := range s.curves {
		for k := len(curve.Score) - 1; k >= first(curve); k-- {
			if curve.Score[k] >= top-scoreTie {
				c.Separated, c.MinSamples, c.step = true, curve.MinSamples, s.steps[m][k]
				c.silhouette = curve.Score[k] / c.step.balance()
				if k+1 < len(curve.Eps) {
					c.Eps = justBelow(curve.Eps[k+1], curve.Eps[k])
				}
				return c
			}
		}
	}
	return c
}

// lookPastCopies tunes again on the distinct points alone, and keeps the first choice unless
// those form clusters of their own.
func (r *run) lookPastCopies(byCopies choice, minSamples []int) (choice, error) {
	distinct, copies := 0, false
	for i, original := range byCopies.original {
		copies = copies || !original || r.weight[i] > 1
		if r.weight[i] = 0; original {
			r.weight[i] = 1
			distinct++
		}
	}
	if !copies {
		return byCopies, nil
	}
	c, err := r.choose(minSamples)
	convincing := c.silhouette >= reasonableStructure || r.partial && 2*c.step.distinct >= distinct
	if err != nil || c.Separated && convincing {
		return c, err
	}
	return byCopies, nil
}

// justBelow returns the largest decimal of six digits, or as few more as it takes, in [least, limit).
func justBelow(limit, least float64) float64 {
	for digits := 6; digits <= 15; digits++ {
		mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(limit, 'e', digits-1, 64), "e")
		rounded, _ := strconv.ParseInt(strings.Replace(mantissa, ".", "", 1), 10, 64)
		power, _ := strconv.Atoi(exponent)
		for _, m := range []int64{rounded, rounded - 1} {
			x, _ := strconv.ParseFloat(fmt.Sprintf("%de%d", m, power-digits+1), 64)
			if least <= x && x < limit {
				return x
			}
		}
	}
	return least
}
