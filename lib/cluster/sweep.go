package cluster

// A sweep scores DBSCAN at every eps for about the price of a few single runs.
//
//  1. One pass finds each point's few nearest neighbours, and so the eps at which it turns core.
//  2. A spanning tree of max(distance, core, core) holds every merger of clusters, and the
//     neighbour lists every border point. Taken in order of eps they give a history: a few events
//     for each point, each a point entering or leaving a cluster, or two clusters merging.
//  3. Each point replays that history against its own row, keeping its total distance to each
//     cluster, and reports when its silhouette changes.
//
// A triangle costs n² steps for each MinSamples, and no table of points by clusters is ever held.
// In a graph each connected component has a history of its own.

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sort"
)

// Objective is a score of a clustering that needs no true labels. Higher is better.
type Objective int

const (
	// Balanced is the mean silhouette, with 0 for noise, times the fourth root of the entropy of the
	// clusters' sizes. In both, c points at distance 0 from one another share √c votes.
	Balanced Objective = iota
	// Silhouette is the mean silhouette of the clustered points, which rewards discarding points.
	Silhouette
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
	k := sort.Search(len(c.Eps), func(k int) bool { return c.Eps[k] > eps })
	if k == 0 {
		return math.NaN()
	}
	return c.Score[k-1]
}

// Sweep returns a curve for each of minSamples.
//
// The scores are exact for a triangle. In a list of pairs, a connected set of over 4,096 points in
// which the average point is paired with under a sixteenth of the others has its mean silhouette
// taken on an evenly spread sample, so that the cost stays proportional to the list.
func Sweep(ctx context.Context, d *Distances, objective Objective, minSamples []int, o Options) ([]Curve, error) {
	if objective != Balanced && objective != Silhouette {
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
	s, err := r.sweep(objective, minSamples)
	return s.curves, err
}

const sweepPasses = 3

// scan is a sweep's curves, and what lies behind them.
type scan struct {
	curves   []Curve
	steps    [][]step // of each curve
	original []bool   // of each point: no earlier one is at distance 0
}

func (r *run) sweep(objective Objective, minSamples []int) (scan, error) {
	v, err := r.survey(slices.Max(append([]int{1}, minSamples...)))
	if err != nil {
		return scan{}, err
	}
	if objective == Silhouette {
		v.votes = r.weight
	}
	jury := r.chooseJury(v.votes)
	if objective == Silhouette {
		v.votes = jury.votes // The mean is then over the very points that were summed.
	}

	histories := make([]*history, len(minSamples))
	err = r.pass(len(minSamples), func() func(int) {
		return func(k int) { histories[k] = r.trace(minSamples[k], v, jury) }
	})
	if err != nil {
		return scan{}, err
	}
	sums, err := r.replay(histories, jury)
	if err != nil {
		return scan{}, err
	}
	result := scan{original: v.original}
	for k, h := range histories {
		c := Curve{minSamples[k], make([]float64, len(h.steps)), sums[k]}
		for t, s := range h.steps {
			c.Eps[t], c.Score[t] = s.eps, objective.score(s, sums[k][t], jury.total)
		}
		result.curves, result.steps = append(result.curves, c), append(result.steps, h.steps)
	}
	return result, nil
}

// score turns the sum of silhouettes by votes at one step into the objective.
func (objective Objective) score(s step, sum, allVotes float64) float64 {
	switch {
	case s.clusters < 2:
		return math.NaN()
	case objective == Silhouette:
		return sum / s.votes
	}
	return sum / allVotes * s.balance()
}
