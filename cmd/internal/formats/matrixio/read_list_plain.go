package matrixio

import (
	"cmp"
	"fmt"
	"slices"

	"wad/lib/cluster"
)

// readPlain reads a list that has no frame. Unlike in one of ours, a record's row against itself
// is kept as a pair, because such rows may be missing or come anywhere.
func (l *list) readPlain(in *lines, format layout) error {
	parse := format.parsePair
	if format.columns != nil {
		parse = func(text line) (pairRow, error) { return format.pickPair(text, format.columns) }
	}
	var header string
	if format.kind == headedList {
		first, _ := in.next()
		header = string(first.text)
		if err := first.checkEnded(); err != nil {
			return err
		}
	}
	for text, ok := in.next(); ok; text, ok = in.next() {
		if err := text.checkEnded(); err != nil {
			return err
		}
		if string(text.text) == header {
			continue // lists joined by cat
		}
		row, err := parse(text)
		switch {
		case err != nil:
			return err
		case format.kind == mashList: // Its second id is the earlier one.
			row.id1, row.id2 = row.id2, row.id1
		case !format.Exhausted(row.rest):
			return text.errorf("the row has more than two ids and a distance")
		}
		if !l.isOpen(row.id1) {
			err = l.openGroup(text, row.id1)
		}
		if err = cmp.Or(err, l.add(text, row.id2, row.distance)); err != nil {
			return err
		}
	}
	return nil
}

// joinPlain orders the records by their rows against themselves if all have one, and otherwise
// as they first appear.
func (l *list) joinPlain() (*Input, error) {
	l.closeGroup()
	point := slices.Repeat([]int32{-1}, len(l.names))
	var ids []string
	for _, g := range l.groups {
		if point[g.name] < 0 && slices.Contains(g.others, g.name) {
			point[g.name], ids = int32(len(ids)), append(ids, l.names[g.name])
		}
	}
	if len(ids) < len(l.names) {
		ids = l.names
		for name := range point {
			point[name] = int32(name)
		}
	}

	rows := 0
	for _, g := range l.groups {
		rows += len(g.others)
	}
	all := make([]cluster.Pair, 0, rows)
	for p := range pairs(l.groups, point) {
		all = append(all, cluster.Pair{I: min(p.I, p.J), J: max(p.I, p.J), Distance: p.Distance})
	}
	slices.SortFunc(all, func(p, q cluster.Pair) int {
		return cmp.Or(p.I-q.I, p.J-q.J, cmp.Compare(p.Distance, q.Distance))
	})
	for k := 1; k < len(all); k++ {
		if p, q := all[k-1], all[k]; p.I == q.I && p.J == q.J && differ(p.Distance, q.Distance) {
			return nil, fmt.Errorf("%s and %s are listed both %v and %v apart; the list is not symmetric, or an id is used twice",
				quote(ids[p.I]), quote(ids[p.J]), p.Distance, q.Distance)
		}
	}

	in := newInput(ids)
	in.Doubt = "a list without #wad-pairs lines cannot be checked for completeness"
	var err error
	in.Distances, err = cluster.FromPairs(len(ids), slices.Values(all), 0)
	return in, err
}

// likeIdentities reports whether the values are spread as percent identities are. Even unrelated
// sequences agree at a quarter of their positions, and no record is 0% identical to itself.
func (l *list) likeIdentities() bool {
	var low, all int
	var highest float64
	for _, g := range l.groups {
		if slices.Contains(g.others, g.name) {
			return false
		}
		for _, x := range g.distances {
			if highest = max(highest, x); x > 0 { // 0 may stand for no alignment
				all++
			}
			if x > 0 && x < 25 {
				low++
			}
		}
	}
	return highest >= 70 && highest <= 100 && low <= all/20
}
