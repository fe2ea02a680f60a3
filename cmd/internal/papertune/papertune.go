// Package papertune chooses DBSCAN's settings as the paper's experiment does.
//
// It is no part of the library because goptuna draws from math/rand's global generator, which has
// to be seeded for a run to repeat. Only a program may do that, and its main package must say
// //go:debug randseednop=0.
package papertune

import (
	"context"
	"errors"
	"math"
	"math/rand"
	"slices"
	"strconv"

	"github.com/c-bata/goptuna"
	"github.com/c-bata/goptuna/tpe"

	"wad/lib/cluster"
)

// The quantiles of the distances between which eps is sought.
const lowQuantile, highQuantile = 0.02, 0.20

// Search is what may be chosen of the protocol.
type Search struct {
	MinSamples int // 0 to search 3, 5, 8 and 13
	Trials     int
	Seed       int64
}

// Result is the best trial, and what it was chosen from.
type Result struct {
	cluster.Settings
	Low, High float64 // the range of eps
	Curves    []cluster.Curve
}

// Tune has TPE maximise the silhouette of the clustered points, and returns the first best trial.
// One sweep scores all settings beforehand, so a trial is only a look-up. Calls must not overlap.
func (s Search) Tune(ctx context.Context, d *cluster.Distances, o cluster.Options) (r Result, err error) {
	minSamples := []int{3, 5, 8, 13}
	if s.MinSamples != 0 {
		minSamples = []int{s.MinSamples}
	}
	if r.Curves, err = cluster.Sweep(ctx, d, cluster.Silhouette, minSamples, o); err != nil {
		return r, err
	}
	bounds := quantiles(d, o.Weights, lowQuantile, highQuantile)
	r.Low, r.High = bounds[0], bounds[1]
	var choices []string
	for _, m := range minSamples {
		choices = append(choices, strconv.Itoa(m))
	}

	study, err := s.newStudy(ctx)
	if err != nil {
		return r, err
	}
	best := math.Inf(-1)
	err = study.Optimize(func(trial goptuna.Trial) (float64, error) {
		// goptuna's guards against division by zero are absolute, so it gets a range of unit length.
		share, err := trial.SuggestFloat("eps", 0, 1)
		if err != nil {
			return 0, err
		}
		choice, err := trial.SuggestCategorical("min_samples", choices)
		if err != nil {
			return 0, err
		}
		curve, eps := r.Curves[slices.Index(choices, choice)], r.eps(share)
		score := math.Round(curve.At(eps)*1e12) / 1e12 // so that equal clusterings tie
		if math.IsNaN(score) {
			score = -1
		}
		if score > best {
			best, r.Settings = score, cluster.Settings{Eps: eps, MinSamples: curve.MinSamples}
		}
		return score, nil
	}, s.Trials)
	return r, err
}

func (s Search) newStudy(ctx context.Context) (*goptuna.Study, error) {
	rand.Seed(s.Seed) //nolint:staticcheck // goptuna takes no generator of its own for these draws
	if rand.Int63() != rand.New(rand.NewSource(s.Seed)).Int63() {
		return nil, errors.New("--tune paper cannot be seeded while GODEBUG has randseednop=1")
	}
	study, err := goptuna.CreateStudy("dbscan",
		goptuna.StudyOptionSampler(tpe.NewSampler(tpe.SamplerOptionSeed(s.Seed))),
		goptuna.StudyOptionDirection(goptuna.StudyDirectionMaximize),
		goptuna.StudyOptionLogger(nil))
	if err == nil {
		study.WithContext(ctx)
	}
	return study, err
}

// eps goes a share of the way through the range. Rounding it to eight digits makes it short to
// print, and drops the last bits of goptuna's draws, which differ from one processor to another.
func (r Result) eps(share float64) float64 {
	exact := r.Low + float64(share*(r.High-r.Low))
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(exact, 'g', 8, 64), 64)
	return min(max(rounded, r.Low), r.High)
}
