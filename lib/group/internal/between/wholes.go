package between

import "wad/lib/group/internal/assign"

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
