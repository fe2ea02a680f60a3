package papertune

// A tree-structured Parzen estimator, or TPE (Bergstra, Bardenet, Bengio and Kégl, 2011), searches
// by imitating its best trials. It divides the trials so far into the few best and the rest, and
// estimates the density of each parameter in both groups, as a kernel on every trial plus a broad
// prior. It then draws candidates from the best trials' density, and tries the one that is likeliest
// there relative to the rest. The parameters are chosen independently of one another.
//
// The constants are Optuna's. A proposal after t trials costs a sort and candidates × t kernels.

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

const (
	randomTrials = 10 // before there is anything to imitate
	candidates   = 24
	mostGood     = 25 // the best tenth of the trials are good, up to this many
	recent       = 25 // trials of a group that have full weight; older ones fade
)

// trial is one point of the search: a number from 0 to 1, and one of several choices.
type trial struct {
	x      float64
	choice int
	score  float64
}

// propose returns the trial to score next.
func propose(rng *rand.Rand, trials []trial, choices int) trial {
	if len(trials) < randomTrials {
		return trial{x: rng.Float64(), choice: rng.IntN(choices)}
	}
	good, rest := divide(trials)
	return trial{
		x:      mostPromising(rng, newNormals(good), newNormals(rest)),
		choice: mostPromising(rng, newChances(good, choices), newChances(rest, choices)),
	}
}

// divide keeps both groups in the order of their trials. Of equal scores the earlier is the better.
func divide(trials []trial) (good, rest []trial) {
	isGood := make([]bool, len(trials))
	for _, k := range order(trials, func(t trial) float64 { return -t.score })[:min((len(trials)+9)/10, mostGood)] {
		isGood[k] = true
	}
	for k, t := range trials {
		if isGood[k] {
			good = append(good, t)
		} else {
			rest = append(rest, t)
		}
	}
	return good, rest
}

// order returns the trials' indexes by ascending key.
func order(trials []trial, key func(trial) float64) []int {
	indexes := make([]int, len(trials))
	for k := range indexes {
		indexes[k] = k
	}
	slices.SortStableFunc(indexes, func(a, b int) int { return cmp.Compare(key(trials[a]), key(trials[b])) })
	return indexes
}

// density need not add up to 1, since a constant factor favours no candidate.
type density[T any] interface {
	draw(*rand.Rand) T
	at(T) float64
}

func mostPromising[T any](rng *rand.Rand, good, rest density[T]) (best T) {
	top := math.Inf(-1)
	for range candidates {
		candidate := good.draw(rng)
		if ratio := good.at(candidate) / rest.at(candidate); ratio > top {
			best, top = candidate, ratio
		}
	}
	return best
}

// kernelWeights returns a weight for each of n trials, and then the prior's.
func kernelWeights(n int) chances {
	weights := slices.Repeat(chances{1}, n+1)
	old, least := n-recent, 1/float64(n)
	for k := range old {
		weights[k] = least + (1-least)*float64(k)/float64(max(old-1, 1))
	}
	return weights
}

// chances is a density on 0, 1, 2…
type chances []float64

// newChances gives each trial a kernel that favours its choice, and the prior one that favours none.
func newChances(trials []trial, choices int) density[int] {
	c, weights := make(chances, choices), kernelWeights(len(trials))
	floor := 1 / float64(len(weights))
	sum := 1 + float64(floor*float64(choices))
	for choice := range c {
		c[choice] = 1 / float64(choices)
		for k, t := range trials {
			height := floor
			if t.choice == choice {
				height++
			}
			c[choice] += weights[k] * height / sum
		}
	}
	return c
}

func (c chances) at(k int) float64 { return c[k] }

func (c chances) draw(rng *rand.Rand) int {
	total := 0.0
	for _, chance := range c {
		total += chance
	}
	left := float64(rng.Float64() * total)
	for k, chance := range c {
		if left -= chance; left < 0 {
			return k
		}
	}
	return len(c) - 1
}

// normals is a mixture of normal densities, each cut off at 0 and 1.
type normals struct {
	weights chances
	kernels []normal
}

type normal struct{ mean, width, area float64 }

func newNormal(mean, width float64) normal {
	return normal{mean, width, width * (math.Erf(mean/(width*math.Sqrt2)) + math.Erf((1-mean)/(width*math.Sqrt2)))}
}

// newNormals makes each kernel as wide as the larger gap to a neighbouring trial. The least width
// shrinks as trials accumulate, so that the search narrows gradually.
func newNormals(trials []trial) density[float64] {
	n := len(trials)
	m := normals{kernelWeights(n), make([]normal, n+1)}
	ascending := order(trials, func(t trial) float64 { return t.x })
	for place, k := range ascending {
		x := trials[k].x
		width := max(x-trials[ascending[max(place-1, 0)]].x, trials[ascending[min(place+1, n-1)]].x-x)
		if n == 1 {
			width = max(x, 1-x)
		}
		m.kernels[k] = newNormal(x, max(width, 1/float64(min(n+2, 100))))
	}
	m.kernels[n] = newNormal(0.5, 1)
	return m
}

func (m normals) at(x float64) (sum float64) {
	for k, kernel := range m.kernels {
		z := (x - kernel.mean) / kernel.width
		sum += m.weights[k] * math.Exp(-z*z/2) / kernel.area
	}
	return sum
}

func (m normals) draw(rng *rand.Rand) float64 {
	kernel := m.kernels[m.weights.draw(rng)]
	for {
		if x := kernel.mean + float64(kernel.width*rng.NormFloat64()); 0 <= x && x <= 1 {
			return x
		}
	}
}
