package cluster

import "math"

// replay returns, for each history and step, the sum of the jurors' silhouettes times their votes.
func (r *run) replay(histories []*history, j *jury) ([][]float64, error) {
	// The sums are kept in fixed point, where the order of addition cannot matter.
	unit := j.total / (1 << 60)
	scale := r.scale()
	var jurors []*juror
	err := r.rows(j.points, func() func(int, row) {
		u := &juror{ceiling: r.ceiling * scale, distance: make([]float64, r.n)}
		for i := range u.distance {
			u.distance[i] = u.ceiling
		}
		for _, h := range histories {
			u.changes = append(u.changes, make([]int64, len(h.steps)))
		}
		jurors = append(jurors, u)
		return func(i int, own row) {
			for k, to := range own.to {
				u.distance[to] = own.distance[k] * scale
			}
			for k, h := range histories {
				u.follow(int32(i), j.votes[i]/unit, &h.chapters[j.component[i]], u.changes[k])
			}
			for _, to := range own.to {
				u.distance[to] = u.ceiling
			}
		}
	})
	if err != nil {
		return nil, err
	}
	sums := make([][]float64, len(histories))
	for k, h := range histories {
		sums[k] = make([]float64, len(h.steps))
		var sum int64
		for t := range sums[k] {
			for _, u := range jurors {
				sum += u.changes[k][t]
			}
			sums[k][t] = float64(sum) * unit
		}
	}
	return sums, nil
}

// juror is one goroutine's scratch space for following a point through a history.
type juror struct {
	ceiling  float64
	distance []float64 // from the point to every other
	tallies  []tally   // by slot
	changes  [][]int64 // by history and step: the change in the sum of silhouettes
}

// tally is a point's total and mean distance to one cluster.
type tally struct{ total, mean float64 }

// standing is where a point is among the clusters.
type standing struct {
	own, nearest int32   // slots, or none
	weight       float64 // of its own cluster
	gap          float64 // mean distance to the nearest other cluster
	runnerUp     float64 // no third cluster is nearer than this
}

var (
	vacant   = tally{mean: math.Inf(1)}
	outsider = standing{own: none, nearest: none, runnerUp: math.Inf(-1)}
)

// follow adds each change in point i's silhouette, times votes, to changes.
func (u *juror) follow(i int32, votes float64, c *chapter, changes []int64) {
	u.tallies = u.tallies[:0]
	for range c.slots {
		u.tallies = append(u.tallies, vacant)
	}
	tallies, distance := u.tallies, u.distance
	s := outsider
	var cast int64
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
			now = int64(votes * silhouette(math.Abs(tallies[s.own].total), s.weight, math.Abs(s.gap)))
		}
		changes[e.step] += now - cast
		cast = now
	}
}

// passOver applies the first events, as long as they only move other points in or out of far
// clusters, and returns how many. Most are such, and this loop is small enough for the registers.
func (u *juror) passOver(events []event, i int32, s *standing) int {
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
func (u *juror) relocate(s standing, e *event) standing {
	if e.change < 0 {
		return outsider
	}
	if e.change > 0 || e.source == s.own || e.slot == s.own {
		s.own, s.weight = e.slot, e.weight
	}
	return u.rank(s)
}

// rank finds the two nearest other clusters. Those of other components are at the ceiling.
func (u *juror) rank(s standing) standing {
	s.nearest, s.gap, s.runnerUp = none, u.ceiling, u.ceiling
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
