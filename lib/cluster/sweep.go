package cluster

// A sweep scores DBSCAN at every eps for about the price of a few single runs.
//
//  1. One pass finds each point's few nearest neighbours, and so the eps at which it turns core.
//  2. A spanning tree of max(distance, core, core) holds every merger of clusters, and the
//     neighbour lists every border point. Taken in order of eps they give a log of events, a few
//     for each point: a point enters or leaves a cluster, or two clusters merge (events.go).
//  3. Each point goes through that log with its own row, keeping its total distance to each
//     cluster, and reports when its silhouette changes (sums.go).
//
// A triangle costs n² steps for each MinSamples, and no table of points by clusters is ever held.
// In a graph each component, a set of points that chains of listed pairs join, has its own events.
//
// A point's weight is how many records it stands for, and is what DBSCAN and a silhouette count. Its
// mass is how much it counts in the mean of the silhouettes and in the clusters' sizes (objective.go).

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sort"
)

// Curve is an objective as a step function of eps.
type Curve struct {
	MinSamples int
	// Eps lists in ascending order the values at which some point changes cluster.
	Eps []float64
	// Score[k] holds from Eps[k] up to the next. It is NaN with fewer than two clusters.
	Score []float64
}

// At returns the score at eps.
func (c Curve) At(eps float64) float64 {
	if k := c.stepAt(eps); k >= 0 {
		return c.Score[k]
	}
	return math.NaN()
}

// stepAt returns the step that holds at eps, or −1 before the first.
func (c Curve) stepAt(eps float64) int {
	return sort.Search(len(c.Eps), func(k int) bool { return c.Eps[k] > eps }) - 1
}

// Sweep returns a curve for each of minSamples.
//
// The scores are exact for a triangle. In a list of pairs, a connected set of over 4,096 points in
// which the average point is paired with under a sixteenth of the others has its mean silhouette
// taken on an evenly spread sample, so that the cost stays proportional to the list.
func Sweep(ctx context.Context, d *Distances, objective Objective, minSamples []int, o Options) ([]Curve, error) {
	if objective < Balanced || objective > Auto {
		return nil, fmt.Errorf("cluster: unknown objective %d", objective)
	}
	for _, m := range minSamples {
		if err := checkMinSamples(m); err != nil {
			return nil, err
		}
	}
	r, err := newRun(ctx, d, o, sweepPasses)
	if err != nil {
		return nil, err
	}
	h, err := r.findNeighbors(slices.Max(append([]int{1}, minSamples...)))
	if err != nil {
		return nil, err
	}
	return r.sweep(objective, minSamples, h)
}

// sweepPasses counts the search for neighbours too.
const sweepPasses = 3

func (r *run) sweep(objective Objective, minSamples []int, h neighborhoods) ([]Curve, error) {
	rules := r.scoring(objective, h)
	scored := r.chooseSample(rules.mass)
	if objective == Silhouette {
		rules.mass = scored.mass // The mean is then over the very points that were summed.
	}

	logs := make([]*eventLog, len(minSamples))
	err := r.pass(len(minSamples), func() func(int) {
		return func(k int) { logs[k] = r.logEvents(minSamples[k], h.nearest, rules.mass, scored) }
	})
	if err != nil {
		return nil, err
	}
	sums, err := r.sumSilhouettes(logs, scored, rules)
	if err != nil {
		return nil, err
	}
	var curves []Curve
	for k, log := range logs {
		c := Curve{minSamples[k], make([]float64, len(log.steps)), sums[k]}
		for t, s := range log.steps {
			c.Eps[t], c.Score[t] = s.eps, objective.score(s, sums[k][t], scored.total)
		}
		curves = append(curves, c)
	}
	return curves, nil
}
