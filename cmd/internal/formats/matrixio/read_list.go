package matrixio

import (
	"fmt"
	"iter"
	"slices"

	"wad/cmd/internal/cli/memory"
	"wad/lib/cluster"
)

// list holds the rows of a list of pairs in 12 bytes each. Ids are numbered as they are first met,
// since their order in the input is only known at the end.
type list struct {
	names   []string
	numbers map[string]int32
	groups  []group
	open    group // the last group's rows, in buffers that are reused
	apart   int64 // rows with a distance above 0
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
	if distance > 0 { // other rows may only mark copies, which take no room in the graph
		if l.apart++; l.apart%(1<<18) == 0 {
			return l.checkMemory()
		}
	}
	return nil
}

// checkMemory refuses a list as soon as the graph of its rows so far would not fit beside them.
func (l *list) checkMemory() error {
	const graphBytes = 2 * (4 + 8) // a neighbour and a distance at each end of a pair
	return memory.Check(l.apart*graphBytes, fmt.Sprintf("the graph of the list's first %d pairs", l.apart),
		"list fewer with wad-matrix --dedup and a lower --max-dist, or give the reads to wad-group")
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
	row.id1, row.rest = d.Cut(l.text)
	row.id2, row.rest = d.Cut(row.rest)
	if row.rest == nil {
		return row, l.errorf("%s is not two ids and a distance", quote(l.text))
	}
	cell, row.rest = d.Cut(row.rest)
	return d.checkPair(l, row, cell)
}

// pickPair is parsePair for a row whose ids and distance are in these columns.
func (d dialect) pickPair(l line, columns []int) (pairRow, error) {
	cells := d.Split(l.text)
	if len(cells) <= slices.Max(columns) {
		return pairRow{}, l.errorf("%s lacks an id or the distance", quote(l.text))
	}
	return d.checkPair(l, pairRow{id1: []byte(cells[columns[0]]), id2: []byte(cells[columns[1]])}, []byte(cells[columns[2]]))
}

// checkPair reads the cell of a row's distance.
func (d dialect) checkPair(l line, row pairRow, cell []byte) (_ pairRow, err error) {
	row.distance, err = d.distance(cell)
	switch {
	case err != nil && string(cell) == "NA" && string(row.id2) == "NA":
		return row, l.errorf("%w", errRef)
	case err != nil:
		return row, l.errorf("the distance of %s and %s %w", quote(row.id1), quote(row.id2), err)
	case row.distance > rounding && string(row.id1) == string(row.id2):
		return row, l.errorf("the distance of %s to itself is %v, not 0; does the list hold similarities?", quote(row.id1), row.distance)
	}
	return row, nil
}
