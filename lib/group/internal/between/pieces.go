package between

// A rapid kit cuts a long amplicon into pieces. Those of its two ends have nothing in common, so the tree
// cannot hold them together. But short pieces of one group then lie wholly within long pieces of another,
// which neither a relative nor a chimera does. Such groups are parts of one.
//
// Only the members of groups of uneven length are tried, each against a few longer members of other groups.

import (
	"slices"

	"wad/lib/group/internal/assign"
	"wad/lib/group/internal/work"
)

const (
	// A group's lengths are even if half of its members are within evenRatio of the median.
	evenRatio = 1.05
	// A member lies within one that is at least longerRatio as long, and withinSimilarity like it.
	longerRatio, withinSimilarity = 1.25, 0.75
	// longerTried is how many groups a member is tried against.
	longerTried = 4
	// leastWithin is the share of its members that makes a group a part of another, if none of that one's
	// members lies within its own.
	leastWithin = 0.5
	// partCut is enough to join a part, since a piece may overlap only some of its members.
	partCut = 0.35
)

// Uneven reports whether a group has no usual length, as the reads of a whole amplicon have.
func Uneven(g assign.Profile) bool {
	lengths := make([]float64, len(g.Members))
	for i, m := range g.Members {
		lengths[i] = float64(m.Length)
	}
	slices.Sort(lengths)
	median := lengths[len(lengths)/2]
	usual := slices.DeleteFunc(lengths, func(l float64) bool { return l > median*evenRatio || l*evenRatio < median })
	return 2*len(usual) <= len(g.Members)
}

// A container is another group, on the strand that matches, and how many members lie within its members.
type container struct {
	assign.Place
	members int
}

// JoinPieces finds the groups of a that are parts of one, and lowers their cuts.
func (w Wholes) JoinPieces(pool *work.Pool, a *assign.Assigner) error {
	containers := make([][]container, len(a.Groups))
	err := pool.Each(len(a.Groups), func(worker, g int) error {
		if Uneven(a.Groups[g]) {
			containers[g] = findContainers(a.Workers[worker], int32(g))
		}
		return nil
	})
	for g, list := range containers {
		for i, c := range list {
			back := assign.Place{Group: int32(g), Reverse: c.Reverse}
			mutual := slices.ContainsFunc(containers[c.Group], func(d container) bool { return d.Place == back })
			// Scraps of an adapter lie within every group, so without mutual pieces a group joins only one other.
			mostly := i == 0 && float64(c.members) >= leastWithin*float64(len(a.Groups[g].Members))
			if mutual || mostly {
				w.join(int32(g), c.Place)
			}
		}
	}
	for g := range w {
		w[g] = w.root(int32(g))
	}
	for g, isPart := range w.Parts() {
		if isPart {
			a.Groups[g].Cut = min(a.Groups[g].Cut, partCut)
		}
	}
	return err
}

// findContainers returns the containers of a group's members, the commonest first.
func findContainers(w *assign.Worker, group int32) (found []container) {
	for i := range w.Groups[group].Members {
		own := &w.Groups[group].Members[i]
		if own.Complexity < leastComplexity {
			continue
		}
		w.Set(own.Read)
		isLonger := func(m *assign.Member) bool { return float64(m.Length) >= longerRatio*float64(own.Length) }
		for _, hit := range w.HitsElsewhere(own, longerTried, isLonger) {
			if similarity(w, own, hit) < withinSimilarity {
				continue
			}
			at := slices.IndexFunc(found, func(c container) bool { return c.Place == hit.Place })
			if at < 0 {
				at, found = len(found), append(found, container{Place: hit.Place})
			}
			found[at].members++
		}
	}
	slices.SortStableFunc(found, func(a, b container) int { return b.members - a.members })
	return found
}

// Wholes has, for each group, the one that it is a part of and its strand there. Most are their own.
type Wholes []assign.Place

// NewWholes returns so many groups, each its own.
func NewWholes(groups int) Wholes {
	w := make(Wholes, groups)
	for g := range w {
		w[g].Group = int32(g)
	}
	return w
}

// Parts says of each group whether it has been joined with another.
func (w Wholes) Parts() []bool {
	isPart := make([]bool, len(w))
	for part, whole := range w {
		if int(whole.Group) != part {
			isPart[part], isPart[whole.Group] = true, true
		}
	}
	return isPart
}

func (w Wholes) root(group int32) assign.Place {
	at := assign.Place{Group: group}
	for w[at.Group].Group != at.Group {
		at = w[at.Group].Turned(at.Reverse)
	}
	w[group] = at
	return at
}

func (w Wholes) join(group int32, to assign.Place) {
	own, other := w.root(group), w.root(to.Group)
	if own.Group != other.Group {
		w[own.Group] = other.Turned(own.Reverse != to.Reverse)
	}
}
