package cluster

import (
	"cmp"
	"math"
	"slices"

	"wad/lib/internal/portable"
)

// eventLog is all that happens to the clusters of one MinSamples as eps grows.
type eventLog struct {
	steps      []step
	components []componentLog
}

// step is the state of the clusters from one eps up to the next step's.
type step struct {
	eps      float64
	clusters int
	mass     float64 // Σ m, where m is the mass of a cluster
	spread   float64 // Σ m log m
}

// balance is the fourth root of the entropy of the clusters' masses.
func (s step) balance() float64 {
	return math.Sqrt(math.Sqrt(max(0, portable.Log(s.mass)-s.spread/s.mass)))
}

// componentLog is the events of one component. Each cluster has a numbered slot, which is reused
// after the cluster has merged into another.
type componentLog struct {
	events []event
	slots  []slot
	free   []int32
}

type slot struct{ weight, mass float64 }

// event changes the cluster in one slot.
type event struct {
	step, slot int32
	source     int32   // the point that enters or leaves, or the slot merged in
	change     float64 // the point's weight, negative if it leaves; 0 for a merger
	weight     float64 // of the cluster afterwards
	inverse    float64 // 1/weight
}

const none = -1

// logger writes an eventLog.
type logger struct {
	eventLog
	weight, mass []float64
	component    []int32
	now          step
	changed      bool // whether an event has happened at now.eps

	cores    forest
	isCore   []bool
	slotOf   []int32   // by root of cores
	anchor   []int32   // a core point of each point's cluster, or none
	reached  [][]int32 // the core points within eps of each border point
	borders  [][]int32 // by root of cores: the border points within its reach
	unplaced []int32   // the points that may have to move at this eps
}

// logEvents follows DBSCAN from eps 0 upward.
func (r *run) logEvents(minSamples int, nearest [][]neighbor, mass []float64, scored *sample) *eventLog {
	core := r.coreDistances(minSamples, nearest)
	// A link of a point with itself makes it a core point. Any other from a point that is not yet
	// one makes it a border point.
	links := r.store.linkage(core, r.stopped)
	if r.stopped() {
		return nil
	}
	for i, eps := range core {
		if !math.IsInf(eps, 1) {
			links = append(links, link{eps, int32(i), int32(i)})
		}
		for _, near := range nearest[i] {
			if reach := max(near.distance, core[near.point]); reach < eps {
				links = append(links, link{reach, int32(i), near.point})
			}
		}
	}
	slices.SortFunc(links, func(x, y link) int {
		if x.eps != y.eps {
			return cmp.Compare(x.eps, y.eps)
		}
		return cmp.Or(cmp.Compare(x.a, y.a), cmp.Compare(x.b, y.b))
	})

	g := &logger{
		eventLog: eventLog{components: make([]componentLog, scored.components)},
		weight:   r.weight, mass: mass, component: scored.component,
		cores: ascending(r.n), isCore: make([]bool, r.n),
		slotOf: slices.Repeat([]int32{none}, r.n), anchor: slices.Repeat([]int32{none}, r.n),
		reached: make([][]int32, r.n), borders: make([][]int32, r.n),
	}
	for k, l := range links {
		switch {
		case l.a == l.b:
			g.promote(l.a)
		case l.eps < core[l.a]:
			g.reach(l.a, l.b)
		default:
			g.unite(l.a, l.b)
		}
		if k+1 == len(links) || links[k+1].eps != l.eps {
			g.settle(l.eps)
		}
	}
	return &eventLog{g.steps, g.components}
}

func (g *logger) promote(i int32) {
	g.isCore[i], g.reached[i] = true, nil
	g.unplaced = append(g.unplaced, i)
}

func (g *logger) reach(border, core int32) {
	root := g.cores.root(core)
	g.reached[border] = append(g.reached[border], core)
	g.borders[root] = append(g.borders[root], border)
	g.unplaced = append(g.unplaced, border)
}

func (g *logger) unite(a, b int32) {
	kept, lost := g.cores.join(a, b)
	// The lost root's cluster now has an earlier first point, and may win border points from others.
	for _, border := range g.borders[lost] {
		if !g.isCore[border] {
			g.borders[kept] = append(g.borders[kept], border)
			g.unplaced = append(g.unplaced, border)
		}
	}
	g.borders[lost] = nil

	into, from := g.slotOf[kept], g.slotOf[lost]
	if into == none || from == none {
		g.slotOf[kept] = max(into, from)
		return
	}
	c := &g.components[g.component[kept]]
	merged := c.slots[from]
	g.resize(&c.slots[from], slot{-merged.weight, -merged.mass})
	c.free = append(c.free, from)
	g.record(c, event{slot: into, source: from}, merged)
}

// settle moves the points whose cluster has changed, once all the links at eps are in.
func (g *logger) settle(eps float64) {
	for _, i := range g.unplaced {
		root := int32(math.MaxInt32)
		if g.isCore[i] {
			root = g.cores.root(i)
		}
		for _, core := range g.reached[i] {
			root = min(root, g.cores.root(core))
		}
		if g.anchor[i] != none {
			former := g.cores.root(g.anchor[i])
			if former == root {
				continue
			}
			g.move(i, former, -1)
		}
		g.anchor[i] = root
		g.move(i, root, +1)
	}
	g.unplaced = g.unplaced[:0]
	if g.changed {
		g.now.eps, g.changed = math.Abs(eps), false
		g.steps = append(g.steps, g.now)
	}
}

// move takes point i into the root's cluster, or out of it if sign is −1.
func (g *logger) move(i, root int32, sign float64) {
	c := &g.components[g.component[i]]
	if g.slotOf[root] == none {
		g.slotOf[root] = c.vacantSlot()
	}
	by := slot{float64(sign * g.weight[i]), float64(sign * g.mass[i])}
	g.record(c, event{slot: g.slotOf[root], source: i, change: by.weight}, by)
}

func (c *componentLog) vacantSlot() int32 {
	if last := len(c.free) - 1; last >= 0 {
		vacant := c.free[last]
		c.free = c.free[:last]
		return vacant
	}
	c.slots = append(c.slots, slot{})
	return int32(len(c.slots) - 1)
}

func (g *logger) record(c *componentLog, e event, by slot) {
	s := &c.slots[e.slot]
	g.resize(s, by)
	e.step, e.weight, e.inverse = int32(len(g.steps)), s.weight, 1/s.weight
	c.events = append(c.events, e)
	g.changed = true
}

// resize adds to a cluster and keeps the totals over all clusters up to date.
func (g *logger) resize(s *slot, by slot) {
	if s.weight == 0 {
		g.now.clusters++
	}
	g.now.spread -= xLogX(s.mass)
	s.weight += by.weight
	s.mass += by.mass
	g.now.spread += xLogX(s.mass)
	g.now.mass += by.mass
	if s.weight == 0 {
		g.now.clusters--
	}
}

func xLogX(x float64) float64 {
	if x <= 0 {
		return 0
	}
	return float64(x * portable.Log(x))
}
