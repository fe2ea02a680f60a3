package cluster

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// scoreTie is the difference below which two scores are equal but for rounding.
const scoreTie = 1e-10

// Tuning is the result of [Tune].
type Tuning struct {
	Settings
	// Separated is false if no settings give two real clusters. The Settings then gather all that
	// they can into one.
	Separated bool
	// Curves holds the scores that the Settings were chosen from.
	Curves []Curve
	// Doubtful counts the clusters that may be no more than noise: those whose members lie nearly
	// as far from one another as from the next cluster, or that lie among the errors of a larger one.
	Doubtful int
	// LowCeiling is true if pairs are unlisted, and the clusters still change at over half the
	// ceiling or hold nothing but copies. The choice then rests on a guess at the unlisted pairs.
	LowCeiling bool
}

// Tune finds the settings with the best [Auto] score over every eps, and over MinSamples 3, 5,
// 8 and 13, or 2 if none of those gives two clusters. A minSamples other than 0 is the only one
// tried. Ties go to the smaller MinSamples, then to the larger eps.
//
// No silhouette can speak for a single cluster, so the best settings are then reviewed. If their
// other clusters and their noise merely surround the largest cluster, as the errors in reads
// surround the true sequence, the answer is one cluster.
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
	r, err := newRun(ctx, d, o, sweepPasses+reviewPasses)
	if err != nil {
		return Tuning{}, err
	}
	h, err := r.findNeighbors(slices.Max(tried))
	if err != nil {
		return Tuning{}, err
	}
	curves, err := r.sweep(Auto, tried, h)
	if err != nil {
		return Tuning{}, err
	}
	t := best(curves, r.ceiling)
	if !t.Separated && minSamples == 0 {
		r.done = 1 // The neighbours are kept.
		last, err := r.sweep(Auto, []int{min(2, max(d.n, 1))}, h)
		if err != nil {
			return Tuning{}, err
		}
		t = best(last, r.ceiling)
		curves = append(curves, last...)
	}
	t.Curves = curves
	if !t.Separated {
		r.advance(reviewPasses)
	} else if err := r.review(&t, h); err != nil {
		return Tuning{}, err
	}
	t.LowCeiling = r.partial && t.nearCeiling(r.ceiling)
	return t, nil
}

// best returns the settings with the highest score, or else the largest eps.
func best(curves []Curve, ceiling float64) Tuning {
	top := math.Inf(-1)
	for _, curve := range curves {
		for _, score := range curve.Score {
			if score > top {
				top = score
			}
		}
	}
	for _, curve := range curves {
		for k, score := range slices.Backward(curve.Score) {
			if score >= top-scoreTie {
				t := Tuning{Settings: Settings{ceiling, curve.MinSamples}, Separated: true}
				if k+1 < len(curve.Eps) {
					t.Eps = justBelow(curve.Eps[k+1], curve.Eps[k])
				}
				return t
			}
		}
	}
	return Tuning{Settings: Settings{ceiling, curves[0].MinSamples}}
}

// nearCeiling reports whether the chosen clusters only come about at over half the ceiling, or
// nothing but copies is clustered all the way up to it.
func (t Tuning) nearCeiling(ceiling float64) bool {
	curve := t.Curves[slices.IndexFunc(t.Curves, func(c Curve) bool { return c.MinSamples == t.MinSamples })]
	k := curve.stepAt(t.Eps)
	return k < 0 || curve.Eps[k] > ceiling/2 || curve.Eps[k] == 0 && t.Eps == ceiling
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
