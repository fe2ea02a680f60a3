package matrixin

import (
	"fmt"
	"iter"
	"slices"

	"wad/lib/cluster"
)

// list holds the rows of a list of pairs in 12 bytes each. Ids are numbered as they are first met,
// since their order in the input is only known at the end.
type list struct {
	names   []string
	numbers map[string]int32
	groups  []group
	open    group // the last group's rows, in buffers that are reused
}

// group is a run of rows that share one id.
type group struct {
	name      int32
	others    []int32
	distances []float64
}

func (l *list) number(id []byte) (int32, error) {
	if name, ok := l.numbers[string(id)]; ok {
		return name, nil
	}
	if !usable(string(id)) {
		return 0, errBadID
	}
	if len(l.names) == maxListRecords {
		return 0, fmt.Errorf("the list has more records than the limit of %d", maxListRecords)
	}
	if l.numbers == nil {
		l.numbers = map[string]int32{}
	}
	name := int32(len(l.names))
	l.names = append(l.names, string(id))
	l.numbers[l.names[name]] = name
	return name, nil
}

// isOpen reports whether the last group is id's.
func (l *list) isOpen(id []byte) bool {
	return len(l.groups) > 0 && l.names[l.open.name] == string(id)
}

func (l *list) openGroup(at line, id []byte) (err error) {
	l.closeGroup()
	if l.open.name, err = l.number(id); err != nil {
		return at.errorf("%w", err)
	}
	l.groups = append(l.groups, group{name: l.open.name})
	return nil
}

func (l *list) add(at line, id []byte, distance float64) error {
	other, err := l.number(id)
	if err != nil {
		return at.errorf("%w", err)
	}
	l.open.others, l.open.distances = append(l.open.others, other), append(l.open.distances, distance)
	return nil
}

func (l *list) closeGroup() {
	if len(l.open.others) > 0 {
		l.groups[len(l.groups)-1] = group{l.open.name, slices.Clone(l.open.others), slices.Clone(l.open.distances)}
		l.open.others, l.open.distances = l.open.others[:0], l.open.distances[:0]
	}
}

// pairs yields the rows of the groups, given each name's point.
func pairs(groups []group, point []int32) iter.Seq[cluster.Pair] {
	return func(yield func(cluster.Pair) bool) {
		for _, g := range groups {
			for k, other := range g.others {
				if !yield(cluster.Pair{I: int(point[g.name]), J: int(point[other]), Distance: g.distances[k]}) {
					return
				}
			}
		}
	}
}

// pairRow is the first three cells of a list's row, and the text after them.
type pairRow struct {
	id1, id2, rest []byte
	distance       float64
}

func (d dialect) parsePair(l line) (row pairRow, err error) {
	var cell []byte
	row.id1, row.rest = d.cut(l.text)
	row.id2, row.rest = d.cut(row.rest)
	if row.rest == nil {
		return row, l.errorf("%s is not two ids and a distance", quote(l.text))
	}
	cell, row.rest = d.cut(row.rest)
	row.distance, err = d.distance(cell)
	switch {
	case err != nil && string(cell) == "NA" && string(row.id2) == "NA":
		return row, l.errorf("%w", errRef)
	case err != nil:
		return row, l.errorf("the distance of %s and %s %w", quote(row.id1), quote(row.id2), err)
	case row.distance != 0 && string(row.id1) == string(row.id2):
		return row, l.errorf("the distance of %s to itself is %v, not 0; does the list hold similarities?", quote(row.id1), row.distance)
	}
	return row, nil
}
