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
	// Separated is false if no settings give two clusters. The Settings then gather all that they
	// can into one.
	Separated bool
	// Curves holds the scores of all that was tried.
	Curves []Curve
}

// Tune finds the settings with the best [Balanced] score over every eps, and over MinSamples 3, 5,
// 8 and 13, or 2 if none of those gives two clusters. A minSamples other than 0 is the only one
// tried. Ties go to the smaller MinSamples, then to the larger eps.
//
// What Tune chooses may improve from one release to the next.
func Tune(ctx context.Context, d *Distances, minSamples int, o Options) (Tuning, error) {
	rounds := [][]int{{3, 5, 8, 13}, {2}}
	if minSamples != 0 {
		rounds = [][]int{{minSamples}}
	}
	var t Tuning
	for _, round := range rounds {
		curves, err := Sweep(ctx, d, Balanced, round, o)
		if err != nil {
			return Tuning{}, err
		}
		t.Curves = append(t.Curves, curves...)
		if t.Settings, t.Separated = best(curves, d.ceiling); t.Separated {
			return t, nil
		}
	}
	last := t.Curves[len(t.Curves)-1]
	t.Settings = Settings{d.ceiling, last.MinSamples}
	if minSamples == 0 && d.n == 1 {
		t.MinSamples = 1
	}
	return t, nil
}

func best(curves []Curve, ceiling float64) (s Settings, found bool) {
	top := math.Inf(-1)
	for _, c := range curves {
		for _, score := range c.Score {
			if score > top {
				top = score
			}
		}
	}
	for _, c := range curves {
		for k, score := range slices.Backward(c.Score) {
			switch {
			case !(score >= top-scoreTie):
			case k+1 == len(c.Eps):
				return Settings{ceiling, c.MinSamples}, true
			default:
				return Settings{justBelow(c.Eps[k+1], c.Eps[k]), c.MinSamples}, true
			}
		}
	}
	return Settings{}, false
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
