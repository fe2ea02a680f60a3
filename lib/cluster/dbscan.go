package cluster

import (
	"context"
	"fmt"
)

// Noise is the label of a point in no cluster.
const Noise = -1

// Settings are DBSCAN's parameters. A point is a core point if the points at distance Eps or less,
// itself among them, weigh at least MinSamples.
type Settings struct {
	Eps        float64
	MinSamples int
}

// Clustering is the result of [DBSCAN].
type Clustering struct {
	// Labels holds each point's cluster or [Noise]. Clusters are numbered from 0 in the order of
	// their first core points, and a border point belongs to the first that reaches it.
	Labels []int
	// Core tells the core points from the border points and the noise.
	Core []bool
	// Medoids holds, for each cluster, the member with the least weighted distance to all its
	// members, the first on a tie.
	Medoids []int
	// Silhouette is the weighted mean silhouette of the clustered points, noise left out.
	// It is −1 with fewer than two clusters.
	Silhouette float64
	// OverallSilhouette is the mean over all points, with 0 for noise, or 0 with fewer than two clusters.
	OverallSilhouette float64
}

// DBSCAN clusters the points, in time proportional to the number of known pairs.
func DBSCAN(ctx context.Context, d *Distances, s Settings, o Options) (*Clustering, error) {
	if !(s.Eps >= 0) {
		return nil, fmt.Errorf("cluster: eps is %v, and must be 0 or more", s.Eps)
	}
	if err := checkMinSamples(s.MinSamples); err != nil {
		return nil, err
	}
	r, err := newRun(ctx, d, o, 3)
	if err != nil {
		return nil, err
	}
	c := &Clustering{Labels: make([]int, d.n), Core: make([]bool, d.n)}
	if err := r.findCores(c, s); err != nil {
		return nil, err
	}
	rest := r.labelCores(c, s.Eps)
	if err := r.labelBorders(c, rest, s.Eps); err != nil {
		return nil, err
	}
	if err := r.assess(c); err != nil {
		return nil, err
	}
	return c, nil
}

func checkMinSamples(m int) error {
	if m < 1 {
		return fmt.Errorf("cluster: min samples is %d, and must be 1 or more", m)
	}
	return nil
}

func (r *run) findCores(c *Clustering, s Settings) error {
	return r.rows(ascending(r.n), func() func(int, row) {
		return func(i int, own row) {
			wanted := float64(s.MinSamples)
			for k, x := range own.distance {
				if x <= s.Eps {
					if wanted -= r.weight[own.to[k]]; wanted <= 0 {
						c.Core[i] = true
						return
					}
				}
			}
		}
	})
}

// labelCores numbers the connected sets of core points, and returns the other points.
func (r *run) labelCores(c *Clustering, eps float64) (rest []int32) {
	sets := forest(ascending(r.n))
	for i := 0; i < r.n && !r.stopped(); i++ {
		if !c.Core[i] {
			continue
		}
		half := r.store.half(i)
		for k, j := range half.to {
			if half.distance[k] <= eps && c.Core[j] {
				sets.join(int32(i), j)
			}
		}
	}
	for i, core := range c.Core {
		switch first := int(sets.root(int32(i))); {
		case !core:
			c.Labels[i] = Noise
			rest = append(rest, int32(i))
		case first == i:
			c.Labels[i] = len(c.Medoids)
			c.Medoids = append(c.Medoids, i)
		default:
			c.Labels[i] = c.Labels[first]
		}
	}
	return rest
}

func (r *run) labelBorders(c *Clustering, points []int32, eps float64) error {
	return r.rows(points, func() func(int, row) {
		return func(i int, own row) {
			for k, j := range own.to {
				if own.distance[k] <= eps && c.Core[j] && (c.Labels[i] == Noise || c.Labels[j] < c.Labels[i]) {
					c.Labels[i] = c.Labels[j]
				}
			}
		}
	})
}
