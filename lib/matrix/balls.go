package matrix

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"wad/internal/parallel"
	"wad/lib/internal/panel"
)

// ball is some strings that lie within a coarse distance of one string.
type ball struct {
	members []int32
	size    int // in bytes
	centre  int32
	radius  float64
	// reach holds each member's distance from the centre.
	reach []float64
}

const (
	ballMembers = 32 // what a split aims at
	mostParts   = 64
	mostSplits  = 8 // of one ball after another; more would mean that splitting does not help
)

// divide returns balls that each fit in a panel and together hold every string once, near ones
// side by side. It splits the set around centres drawn as k-means++ draws them, and then each
// part that is too large, in O(n log n) coarse distances. A poor division only slows a search.
func (bx *ballIndex) divide(ctx context.Context, seqs [][]byte) ([]ball, error) {
	threads := bx.engine.threads
	parts, err := bx.split(ctx, threads, seqs, count(len(seqs)))
	if err != nil {
		return nil, err
	}
	refined := make([][]ball, len(parts))
	err = parallel.For(ctx, threads, len(parts), func(_, i int) {
		refined[i] = bx.refine(ctx, seqs, parts[i], mostSplits)
	})
	return slices.Concat(refined...), err
}

// refine splits b until its parts fit. It returns nothing once ctx has ended.
func (bx *ballIndex) refine(ctx context.Context, seqs [][]byte, b ball, splits int) (balls []ball) {
	if splits == 0 || b.radius == 0 || len(b.members) <= ballColumns {
		for _, run := range cut(seqs, b.members, ballColumns) {
			part := ball{members: run, centre: b.centre, radius: slices.Max(b.reach[:len(run)])}
			for _, m := range run {
				part.size += len(seqs[m])
			}
			balls, b.reach = append(balls, part), b.reach[len(run):]
		}
		return balls
	}
	parts, _ := bx.split(ctx, 1, seqs, b.members)
	for _, part := range parts {
		balls = append(balls, bx.refine(ctx, seqs, part, splits-1)...)
	}
	return balls
}

// split gives each member to the nearest of some centres.
func (bx *ballIndex) split(ctx context.Context, threads int, seqs [][]byte, members []int32) ([]ball, error) {
	e := bx.engine
	panels, err := e.build(ctx, threads, seqs, sortRuns(threads, seqs, cut(seqs, slices.Clone(members), panel.MaxColumns)), &bx.coarse)
	if err != nil {
		return nil, err
	}
	// From here on, members are in the order of the panels' columns.
	starts := make([]int, len(panels))
	members = make([]int32, 0, len(members))
	for i, p := range panels {
		starts[i], members = len(members), append(members, p.Members...)
	}
	reach, part := slices.Repeat([]float64{math.Inf(1)}, len(members)), make([]int, len(members))

	workers := make([]*panelWorker, threads)
	for i := range workers {
		workers[i] = e.workers.get()
		defer e.workers.put(workers[i])
	}

	rng := rand.New(rand.NewPCG(uint64(len(members)), uint64(members[0])))
	var balls []ball
	for next := rng.IntN(len(members)); next >= 0 && len(balls) < min(mostParts, len(members)/ballMembers); next = drawFar(rng, reach) {
		centre := members[next]
		queries := make([]bool, threads)
		err := parallel.For(ctx, threads, len(panels), func(worker, i int) {
			w := workers[worker]
			if !queries[worker] {
				w.prepare(0, seqs[centre])
				queries[worker] = true
			}
			own := reach[starts[i]:][:len(panels[i].Members)]
			for k, d := range w.measure(&bx.coarse, panels[i], &w.queries[0], slices.Max(own)) {
				if d < own[k] {
					own[k], part[starts[i]+k] = d, len(balls)
				}
			}
		})
		if err != nil {
			return nil, err
		}
		balls = append(balls, ball{centre: centre})
	}

	for i, m := range members {
		b := &balls[part[i]]
		b.members, b.reach, b.radius = append(b.members, m), append(b.reach, reach[i]), max(b.radius, reach[i])
	}
	return balls, nil
}

// drawFar returns an index with probability in proportion to its squared distance, or −1 if all
// are zero.
func drawFar(rng *rand.Rand, distances []float64) int {
	total := 0.0
	for _, d := range distances {
		total += d * d
	}
	left := rng.Float64() * total
	for i, d := range distances {
		if left -= d * d; left < 0 {
			return i
		}
	}
	return -1
}
