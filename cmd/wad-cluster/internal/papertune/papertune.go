// Package papertune chooses DBSCAN's settings as the paper's experiment does.
package papertune

import (
	"context"
	"math"
	"math/rand/v2"
	"strconv"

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
// One sweep scores all settings beforehand, so a trial is only a look-up.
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
	r.Settings, err = s.search(ctx, r)
	return r, err
}

func (s Search) search(ctx context.Context, r Result) (best cluster.Settings, err error) {
	rng, top := rand.New(rand.NewPCG(uint64(s.Seed), 0)), math.Inf(-1)
	var trials []trial
	for len(trials) < s.Trials && ctx.Err() == nil {
		t := propose(rng, trials, len(r.Curves))
		curve, eps := r.Curves[t.choice], r.eps(t.x)
		t.score = math.Round(curve.At(eps)*1e12) / 1e12 // so that equal clusterings tie
		if math.IsNaN(t.score) {
			t.score = -1
		}
		if trials = append(trials, t); t.score > top {
			top, best = t.score, cluster.Settings{Eps: eps, MinSamples: curve.MinSamples}
		}
	}
	return best, ctx.Err()
}

// eps goes a share of the way through the range. Rounding it to eight digits makes it short to
// print, and drops the last bits of the draws, which may differ from one processor to another.
func (r Result) eps(share float64) float64 {
	exact := r.Low + float64(share*(r.High-r.Low))
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(exact, 'g', 8, 64), 64)
	return min(max(rounded, r.Low), r.High)
}
