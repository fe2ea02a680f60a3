package cluster_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"wad/lib/cluster"
)

// problem is a full matrix, with plain versions of all that the package computes.
type problem struct {
	d       [][]float64
	weights []int64
	limit   float64 // pairs beyond it are left out of a list, and count as limit
}

// randomProblem scatters points around a few centres. On a coarse grid they have ties, duplicates
// and disputed border points; some matrices are then bent so as to be no metric.
func randomProblem(rng *rand.Rand, n int) problem {
	grid := []float64{1, 2, 1e6}[rng.IntN(3)]
	centres := 1 + rng.IntN(6)
	points := make([][2]float64, n)
	p := problem{d: make([][]float64, n), weights: make([]int64, n), limit: math.Inf(1)}
	heaviest, bent := []int64{1, 1, 3, 20}[rng.IntN(4)], rng.IntN(4) == 0
	for i := range points {
		c := rng.IntN(centres)
		points[i] = [2]float64{
			math.Round((float64(c%3*5)+rng.NormFloat64())*grid) / grid,
			math.Round((float64(c/3*7)+rng.NormFloat64())*grid) / grid,
		}
		p.weights[i], p.d[i] = 1+rng.Int64N(heaviest), make([]float64, n)
		for j := range i {
			x := math.Hypot(points[i][0]-points[j][0], points[i][1]-points[j][1])
			if bent {
				x = math.Floor(x * (0.5 + rng.Float64()))
			}
			p.d[i][j], p.d[j][i] = x, x
		}
	}
	return p
}

// forEachProblem hands over seeded problems in turn as an upper triangle, a lower one and a list.
func forEachProblem(t *testing.T, count int, check func(*rand.Rand, problem, *cluster.Distances)) {
	t.Helper()
	for seed := range count {
		rng := rand.New(rand.NewPCG(uint64(seed), 1))
		p := randomProblem(rng, rng.IntN(45))
		rows := make([][]float64, len(p.d))
		var pairs []cluster.Pair
		for i, row := range p.d {
			rows[i] = [][]float64{row[i+1:], row[:i], nil}[seed%3]
		}
		d, err := cluster.FromTriangle(rows)
		if seed%3 == 2 {
			p.limit = float64(rng.IntN(10)) / 2
			for i, row := range p.d {
				for j, x := range row {
					if x <= p.limit && (j > i || rng.IntN(5) == 0) {
						pairs = append(pairs, cluster.Pair{I: i, J: j, Distance: x})
					}
				}
			}
			rng.Shuffle(len(pairs), func(a, b int) { pairs[a], pairs[b] = pairs[b], pairs[a] })
			d, err = cluster.FromPairs(len(p.d), slices.Values(pairs), p.limit)
		}
		if err != nil {
			t.Fatal(err)
		}
		if check(rng, p, d); t.Failed() {
			t.Fatalf("with seed %d", seed)
		}
	}
}

// radii returns 0 and every distance within the limit.
func (p problem) radii() []float64 {
	all := slices.DeleteFunc(append(slices.Concat(p.d...), 0), func(x float64) bool { return x > p.limit })
	slices.Sort(all)
	return slices.Compact(all)
}

func (p problem) weightWithin(i int, eps float64) (weight int64) {
	for j, x := range p.d[i] {
		if x <= eps {
			weight += p.weights[j]
		}
	}
	return weight
}

// dbscan grows one cluster after another from the first core point not yet reached.
func (p problem) dbscan(s cluster.Settings) (labels []int, core []bool, clusters int) {
	labels, core = slices.Repeat([]int{-1}, len(p.d)), make([]bool, len(p.d))
	for i := range core {
		core[i] = p.weightWithin(i, s.Eps) >= int64(s.MinSamples)
	}
	var grow func(i int)
	grow = func(i int) {
		labels[i] = clusters
		for j, x := range p.d[i] {
			if core[i] && x <= s.Eps && labels[j] < 0 {
				grow(j)
			}
		}
	}
	for i := range core {
		if core[i] && labels[i] < 0 {
			grow(i)
			clusters++
		}
	}
	return labels, core, clusters
}

// totals returns the distance from i to all the points of each cluster, and the clusters' weights.
func (p problem) totals(i int, labels []int, clusters int) (total, weight []float64) {
	total, weight = make([]float64, clusters), make([]float64, clusters)
	for j, c := range labels {
		if c >= 0 {
			total[c] += float64(p.weights[j]) * min(p.d[i][j], p.limit)
			weight[c] += float64(p.weights[j])
		}
	}
	return total, weight
}

func (p problem) silhouette(i int, labels []int, clusters int, slack float64) float64 {
	total, weight := p.totals(i, labels, clusters)
	a, b := total[labels[i]]/(weight[labels[i]]-1), math.Inf(1)
	for c := range clusters {
		if c != labels[i] {
			b = min(b, total[c]/weight[c])
		}
	}
	if s := (b - a) / (max(a, b) + slack); !math.IsNaN(s) {
		return s
	}
	return 0
}

// corrected returns the distances as Auto reads them, and what it adds to each silhouette's denominator.
func (p problem) corrected() (_ problem, slack []float64) {
	component, _, _ := p.dbscan(cluster.Settings{Eps: p.limit, MinSamples: 1})
	q := problem{weights: p.weights, limit: math.Inf(1)}
	var copied, distinct float64
	for i, row := range p.d {
		row, spacing := slices.Clone(row), 3*p.limit
		for j, x := range row {
			switch {
			case component[i] != component[j]:
				row[j] = 3 * p.limit
			case x > p.limit:
				row[j] = 1.5 * p.limit
			case x > 0:
				spacing = min(spacing, x)
			}
		}
		copies := float64(p.weightWithin(i, 0))
		if distinct += float64(p.weights[i]) / copies; copies > 1 {
			copied += float64(p.weights[i]) / copies
		} else {
			spacing = 0
		}
		q.d, slack = append(q.d, row), append(slack, spacing)
	}
	for i := range slack {
		slack[i] *= 4 * math.Round(copied) / math.Round(distinct)
	}
	return q, slack
}

func (p problem) score(objective cluster.Objective, s cluster.Settings) float64 {
	labels, _, clusters := p.dbscan(s)
	if clusters < 2 {
		return math.NaN()
	}
	read, slack := p, make([]float64, len(p.d))
	if objective == cluster.Auto {
		read, slack = p.corrected()
	}
	var sum, all, clustered, entropy float64
	shares := make([]float64, clusters)
	for i, c := range labels {
		mass := float64(p.weights[i])
		if objective != cluster.Silhouette {
			mass /= math.Sqrt(float64(p.weightWithin(i, 0)))
		}
		if all += mass; c >= 0 {
			sum += mass * read.silhouette(i, labels, clusters, slack[i])
			shares[c] += mass
			clustered += mass
		}
	}
	if objective == cluster.Silhouette {
		return sum / clustered
	}
	for _, share := range shares {
		entropy -= share / clustered * math.Log(share/clustered)
	}
	return sum / all * math.Pow(entropy, 0.25)
}

func near(a, b, tolerance float64) bool {
	return math.Abs(a-b) <= tolerance || math.IsNaN(a) && math.IsNaN(b)
}

// must is for calls whose arguments are known to be good.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
