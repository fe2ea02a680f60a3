package main

import (
	"cmp"
	"context"
	"math"

	"wad/cmd/internal/output/plots"
	"wad/cmd/wad-cluster/internal/papertune"
	"wad/lib/cluster"
)

// tuning is the settings, and how they were come by.
type tuning struct {
	cluster.Tuning // only the Settings, unless auto is set
	auto           bool
	method         string
	scores         plots.Scores
}

func (c *command) tune(ctx context.Context, d *cluster.Distances, o cluster.Options) (t tuning, err error) {
	o, stop := c.showProgress(o)
	defer stop()
	switch {
	case c.Given("eps"):
		t.method = "fixed"
		t.Settings = cluster.Settings{Eps: math.Abs(c.Eps), MinSamples: cmp.Or(c.MinSamples, minSamplesWithEps)}
		if c.Plot != "" {
			t.scores.Curves, err = cluster.Sweep(ctx, d, cluster.Auto, []int{t.MinSamples}, o)
		}
	case c.Tune == "paper":
		var r papertune.Result
		r, err = papertune.Search{MinSamples: c.MinSamples, Trials: c.Trials, Seed: c.Seed}.Tune(ctx, d, o)
		t.method, t.Settings = "tuned as in the paper", r.Settings
		t.scores = plots.Scores{Objective: cluster.Silhouette, Curves: r.Curves, Low: r.Low, High: r.High}
	default:
		t.Tuning, err = cluster.Tune(ctx, d, c.MinSamples, o)
		t.method, t.auto, t.scores.Curves = "tuned", true, t.Curves
	}
	return t, err
}

// showProgress returns options that drive a bar, and the function that takes the bar away.
func (c *command) showProgress(o cluster.Options) (_ cluster.Options, stop func()) {
	points := int64(len(o.Weights))
	bar := c.Progress("records", points)
	if bar != nil {
		var shown int64
		o.Progress = func(fraction float64) {
			done := int64(fraction * float64(points))
			bar.Add(done - shown)
			shown = done
		}
	}
	return o, bar.Stop
}
