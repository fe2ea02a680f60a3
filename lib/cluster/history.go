package cluster

import (
	"cmp"
	"math"
	"slices"

	"wad/lib/internal/portable"
)

// history is all that happens to the clusters of one MinSamples as eps grows.
type history struct {
	steps    []step
	chapters []chapter // one for each component
}

// step is the state of the clusters from one eps up to the next step's.
type step struct {
	eps      float64
	clusters int
	distinct int     // clustered points that are no copy of an earlier one
	votes    float64 // Σ v over the clusters
	spread   float64 // Σ v log v
}

// balance is the fourth root of the entropy of the clusters' votes.
func (s step) balance() float64 {
	return math.Sqrt(math.Sqrt(max(0, portable.Log(s.votes)-s.spread/s.votes)))
}

// chapter is the history of one component. A living cluster has a slot, reused after it is merged.
type chapter struct {
	events []event
	slots  []slot
	free   []int32
}

type slot struct{ weight, votes float64 }

// event changes the cluster in one slot.
type event struct {
	step, slot int32
	source     int32   // the point that enters or leaves, or the slot merged in
	change     float64 // the point's weight, negative if it leaves; 0 for a merger
	weight     float64 // of the cluster afterwards
	inverse    float64 // 1/weight
}

const none = -1

// tracer writes a history.
type tracer struct {
	history
	survey
	weight    []float64
	component []int32
	now       step
	changed   bool // whether an event has happened at now.eps

	cores    forest
	isCore   []bool
	slotOf   []int32   // by root of cores
	anchor   []int32   // a core point of each point's cluster, or none
	reached  [][]int32 // the core points within eps of each border point
	borders  [][]int32 // by root of cores: the border points within its reach
	unplaced []int32   // the points that may have to move at this eps
}

// trace follows DBSCAN from eps 0 upward.
func (r *run) trace(minSamples int, v survey, j *jury) *history {
	core := r.coreDistances(minSamples, v.nearest)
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
		for _, near := range v.nearest[i] {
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

	t := &tracer{
		history: history{chapters: make([]chapter, j.components)},
		survey:  v, weight: r.weight, component: j.component,
		cores: ascending(r.n), isCore: make([]bool, r.n),
		slotOf: slices.Repeat([]int32{none}, r.n), anchor: slices.Repeat([]int32{none}, r.n),
		reached: make([][]int32, r.n), borders: make([][]int32, r.n),
	}
	for k, l := range links {
		switch {
		case l.a == l.b:
			t.promote(l.a)
		case l.eps < core[l.a]:
			t.reach(l.a, l.b)
		default:
			t.unite(l.a, l.b)
		}
		if k+1 == len(links) || links[k+1].eps != l.eps {
			t.settle(l.eps)
		}
	}
	return &history{t.steps, t.chapters}
}

// coreDistances returns the eps at which each point becomes a core point, or +Inf.
func (r *run) coreDistances(minSamples int, nearest [][]neighbor) []float64 {
	core := slices.Repeat([]float64{math.Inf(1)}, r.n)
	for i, list := range nearest {
		wanted := float64(minSamples)
		for _, near := range list {
			if wanted -= r.weight[near.point]; wanted <= 0 {
				core[i] = near.distance
				break
			}
		}
	}
	return core
}

func (t *tracer) promote(i int32) {
	t.isCore[i], t.reached[i] = true, nil
	t.unplaced = append(t.unplaced, i)
}

func (t *tracer) reach(border, core int32) {
	root := t.cores.root(core)
	t.reached[border] = append(t.reached[border], core)
	t.borders[root] = append(t.borders[root], border)
	t.unplaced = append(t.unplaced, border)
}

func (t *tracer) unite(a, b int32) {
	kept, lost := t.cores.join(a, b)
	// The lost root's cluster now has an earlier first point, and may win border points from others.
	for _, border := range t.borders[lost] {
		if !t.isCore[border] {
			t.borders[kept] = append(t.borders[kept], border)
			t.unplaced = append(t.unplaced, border)
		}
	}
	t.borders[lost] = nil

	into, from := t.slotOf[kept], t.slotOf[lost]
	if into == none || from == none {
		t.slotOf[kept] = max(into, from)
		return
	}
	c := &t.chapters[t.component[kept]]
	merged := c.slots[from]
	t.resize(&c.slots[from], slot{-merged.weight, -merged.votes})
	c.free = append(c.free, from)
	t.record(c, event{slot: into, source: from}, merged)
}

// settle moves the points whose cluster has changed, once all the links at eps are in.
func (t *tracer) settle(eps float64) {
	for _, i := range t.unplaced {
		root := int32(math.MaxInt32)
		if t.isCore[i] {
			root = t.cores.root(i)
		}
		for _, core := range t.reached[i] {
			root = min(root, t.cores.root(core))
		}
		if t.anchor[i] != none {
			former := t.cores.root(t.anchor[i])
			if former == root {
				continue
			}
			t.move(i, former, -1)
		}
		t.anchor[i] = root
		t.move(i, root, +1)
	}
	t.unplaced = t.unplaced[:0]
	if t.changed {
		t.now.eps, t.changed = math.Abs(eps), false
		t.steps = append(t.steps, t.now)
	}
}

// move takes point i into the root's cluster, or out of it if sign is −1.
func (t *tracer) move(i, root int32, sign float64) {
	c := &t.chapters[t.component[i]]
	if t.slotOf[root] == none {
		t.slotOf[root] = c.vacantSlot()
	}
	if t.original[i] {
		t.now.distinct += int(sign)
	}
	by := slot{float64(sign * t.weight[i]), float64(sign * t.votes[i])}
	t.record(c, event{slot: t.slotOf[root], source: i, change: by.weight}, by)
}

func (c *chapter) vacantSlot() int32 {
	if last := len(c.free) - 1; last >= 0 {
		vacant := c.free[last]
		c.free = c.free[:last]
		return vacant
	}
	c.slots = append(c.slots, slot{})
	return int32(len(c.slots) - 1)
}

func (t *tracer) record(c *chapter, e event, by slot) {
	s := &c.slots[e.slot]
	t.resize(s, by)
	e.step, e.weight, e.inverse = int32(len(t.steps)), s.weight, 1/s.weight
	c.events = append(c.events, e)
	t.changed = true
}

// resize adds to a cluster and keeps the totals over all clusters up to date.
func (t *tracer) resize(s *slot, by slot) {
	if s.weight == 0 {
		t.now.clusters++
	}
	t.now.spread -= xLogX(s.votes)
	s.weight += by.weight
	s.votes += by.votes
	t.now.spread += xLogX(s.votes)
	t.now.votes += by.votes
	if s.weight == 0 {
		t.now.clusters--
	}
}

func xLogX(x float64) float64 {
	if x <= 0 {
		return 0
	}
	return float64(x * portable.Log(x))
}
