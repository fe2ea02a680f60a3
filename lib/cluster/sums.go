package cluster

import (
	"math"
	"slices"
)

// sumSilhouettes returns, for each log and step, the sum of the sampled points' silhouettes, each
// times its mass.
func (r *run) sumSilhouettes(logs []*eventLog, scored *sample, rules scoring) ([][]float64, error) {
	// The sums are kept in fixed point, where the order of addition cannot matter.
	unit := scored.total / (1 << 60)
	var scorers []*scorer
	err := r.rows(scored.points, func() func(int, row) {
		u := &scorer{between: rules.between, distance: slices.Repeat([]float64{rules.within}, r.n)}
		for _, log := range logs {
			u.changes = append(u.changes, make([]int64, len(log.steps)))
		}
		scorers = append(scorers, u)
		return func(i int, own row) {
			for k, to := range own.to {
				u.distance[to] = own.distance[k] * rules.scale
			}
			for k, log := range logs {
				u.follow(int32(i), scored.mass[i]/unit, rules.slack[i], &log.components[scored.component[i]], u.changes[k])
			}
			for _, to := range own.to {
				u.distance[to] = rules.within
			}
		}
	})
	if err != nil {
		return nil, err
	}
	sums := make([][]float64, len(logs))
	for k, log := range logs {
		sums[k] = make([]float64, len(log.steps))
		var sum int64
		for t := range sums[k] {
			for _, u := range scorers {
				sum += u.changes[k][t]
			}
			sums[k][t] = float64(sum) * unit
		}
	}
	return sums, nil
}

// scorer is one goroutine's scratch space for following a point through a log.
type scorer struct {
	between  float64   // the distance to a cluster of another component
	distance []float64 // from the point to every other
	tallies  []tally   // by slot
	changes  [][]int64 // by log and step: the change in the sum of silhouettes
}

// tally is a point's total and mean distance to one cluster.
type tally struct{ total, mean float64 }

// position is where a point is among the clusters.
type position struct {
	own, nearest int32   // slots, or none
	weight       float64 // of its own cluster
	gap          float64 // mean distance to the nearest other cluster
	runnerUp     float64 // no third cluster is nearer than this
}

var (
	vacant      = tally{mean: math.Inf(1)}
	unclustered = position{own: none, nearest: none, runnerUp: math.Inf(-1)}
)

// follow adds each change in point i's silhouette, times mass, to changes.
func (u *scorer) follow(i int32, mass, slack float64, c *componentLog, changes []int64) {
	u.tallies = u.tallies[:0]
	for range c.slots {
		u.tallies = append(u.tallies, vacant)
	}
	tallies, distance := u.tallies, u.distance
	s := unclustered
	var counted int64
	for events := c.events; ; events = events[1:] {
		if events = events[u.passOver(events, i, &s):]; len(events) == 0 {
			return
		}
		e := &events[0]
		t := &tallies[e.slot]
		var moved bool // whether the point's own or nearest cluster is now in another slot
		if e.change != 0 {
			t.total += float64(e.change * distance[e.source])
			moved = e.source == i
		} else {
			t.total += tallies[e.source].total
			tallies[e.source] = vacant
			moved = e.source == s.own || e.source == s.nearest
		}
		t.mean = t.total * e.inverse

		switch {
		case moved:
			s = u.relocate(s, e)
		case e.slot == s.own:
			s.weight = e.weight
		case e.slot == s.nearest:
			if s.gap = t.mean; s.gap > s.runnerUp {
				s = u.rank(s)
			}
		case t.mean >= s.runnerUp:
			continue
		case t.mean >= s.gap:
			s.runnerUp = t.mean
			continue
		default:
			s.nearest, s.gap, s.runnerUp = e.slot, t.mean, s.gap
		}

		var now int64
		if s.own != none {
			// A point that has left can leave a total a rounding error below 0.
			now = int64(mass * silhouette(math.Abs(tallies[s.own].total), s.weight, math.Abs(s.gap), slack))
		}
		changes[e.step] += now - counted
		counted = now
	}
}

// passOver applies the first events, as long as they only move other points in or out of far
// clusters, and returns how many. Most are such, and this loop is small enough for the registers.
func (u *scorer) passOver(events []event, i int32, s *position) int {
	tallies, distance := u.tallies, u.distance
	own, nearest, runnerUp := s.own, s.nearest, s.runnerUp
	for k := range events {
		e := &events[k]
		if e.change == 0 || e.source == i || e.slot == own || e.slot == nearest {
			return k
		}
		t := &tallies[e.slot]
		total := t.total + float64(e.change*distance[e.source])
		mean := total * e.inverse
		if !(mean >= runnerUp) {
			return k
		}
		t.total, t.mean = total, mean
	}
	return len(events)
}

// relocate handles the point's own move, or the end of its own or nearest cluster in a merger.
func (u *scorer) relocate(s position, e *event) position {
	if e.change < 0 {
		return unclustered
	}
	if e.change > 0 || e.source == s.own || e.slot == s.own {
		s.own, s.weight = e.slot, e.weight
	}
	return u.rank(s)
}

// rank finds the two nearest other clusters.
func (u *scorer) rank(s position) position {
	s.nearest, s.gap, s.runnerUp = none, u.between, u.between
	for slot, t := range u.tallies {
		switch {
		case t.mean >= s.runnerUp || int32(slot) == s.own:
		case t.mean < s.gap:
			s.nearest, s.gap, s.runnerUp = int32(slot), t.mean, s.gap
		default:
			s.runnerUp = t.mean
		}
	}
	return s
}
