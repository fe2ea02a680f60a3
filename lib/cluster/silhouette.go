package cluster

import (
	"math"
	"slices"
)

// medoidTie is the relative difference below which two total distances are equal but for rounding.
const medoidTie = 1e-12

// silhouette scores a point from its total distance to its own cluster, that cluster's weight,
// and its mean distance to the nearest other cluster. A point alone in its cluster has 0.
// Slack, which is 0 in the usual silhouette, is added to the denominator.
func silhouette(total, weight, nearest, slack float64) float64 {
	if weight <= 1 {
		return 0
	}
	within := total / (weight - 1)
	switch {
	case within < nearest:
		return (nearest - within) / (nearest + slack)
	case within > nearest:
		return (nearest - within) / (within + slack)
	}
	return 0
}

// assess fills in the medoids and the silhouettes.
func (r *run) assess(c *Clustering) error {
	var members []int32
	var all, clustered float64
	for i, label := range c.Labels {
		all += r.weight[i]
		if label != Noise {
			members = append(members, int32(i))
			clustered += r.weight[i]
		}
	}
	clusterWeight := c.sumByCluster(r.weight)
	totals, scores := make([]float64, r.n), make([]float64, r.n)
	err := r.rows(members, func() func(int, row) {
		measure := r.clusterMeter(c.Labels, clusterWeight, r.ceiling*r.scale())
		return func(i int, own row) {
			total, nearest := measure(i, own)
			totals[i], scores[i] = total, silhouette(total, clusterWeight[c.Labels[i]], nearest, 0)
		}
	})
	if err != nil {
		return err
	}

	sum := 0.0
	least := slices.Repeat([]float64{math.Inf(1)}, len(c.Medoids))
	for _, i := range members {
		sum += float64(r.weight[i] * scores[i])
		if label := c.Labels[i]; totals[i] < least[label]*(1-medoidTie) {
			least[label], c.Medoids[label] = totals[i], int(i)
		}
	}
	c.Silhouette = -1
	if len(c.Medoids) >= 2 {
		c.Silhouette, c.OverallSilhouette = sum/clustered, sum/all
	}
	return nil
}

// sumByCluster adds up a value of each point.
func (c *Clustering) sumByCluster(values []float64) []float64 {
	sums := make([]float64, len(c.Medoids))
	for i, label := range c.Labels {
		if label != Noise {
			sums[label] += values[i]
		}
	}
	return sums
}

// clusterMeter returns a function for one goroutine that gives a point's total distance to its own
// cluster and its mean distance to the nearest other, in time proportional to its row. Both are
// scaled, and so is the ceiling that an unlisted pair counts as.
func (r *run) clusterMeter(labels []int, clusterWeight []float64, ceiling float64) func(int, row) (total, nearest float64) {
	type tally struct{ distance, weight float64 }
	tallies := make([]tally, len(clusterWeight))
	var touched []int
	scale := r.scale()
	return func(i int, own row) (total, nearest float64) {
		touched = touched[:0]
		for k, j := range own.to {
			label := labels[j]
			if label == Noise {
				continue
			}
			t := &tallies[label]
			if t.weight == 0 {
				touched = append(touched, label)
			}
			t.distance += float64(r.weight[j] * scale * own.distance[k])
			t.weight += r.weight[j]
		}
		nearest = ceiling
		for _, label := range touched {
			unlisted := clusterWeight[label] - tallies[label].weight
			sum := tallies[label].distance + float64(unlisted*ceiling)
			tallies[label] = tally{}
			if label == labels[i] {
				total = sum
			} else {
				nearest = min(nearest, sum/clusterWeight[label])
			}
		}
		return total, nearest
	}
}
