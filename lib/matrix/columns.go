package matrix

import (
	"slices"

	"wad/lib/internal/panel"
)

// layout says which strings the engine's columns are, and which column each record has.
type layout struct {
	columns  [][]byte
	columnOf []int32
}

// newLayout gives the copies of a string one column.
func newLayout(seqs [][]byte, records *catalog) layout {
	// A few copies cost less to compute again than to look up.
	if copies := len(seqs) - len(records.distinct); copies <= len(seqs)/32 {
		return layout{seqs, count(len(seqs))}
	}
	return layout{records.distinct, records.kind}
}

// shared reports whether some records share a column.
func (l layout) shared() bool { return len(l.columns) < len(l.columnOf) }

// laterColumns returns, for each record, the first column that a later record has. With originals,
// copies of earlier records do not count.
func (x *Index) laterColumns(originals bool) []int {
	later, first := make([]int, len(x.columnOf)), len(x.columns)
	for r, column := range slices.Backward(x.columnOf) {
		if later[r] = first; !originals || x.records.original(r) == r {
			first = min(first, int(column))
		}
	}
	return later
}

// spread fills the cells of the last len(byRecord) records from a row of columns.
func (l layout) spread(byRecord, byColumn []float64) {
	for i, column := range l.columnOf[len(l.columnOf)-len(byRecord):] {
		byRecord[i] = byColumn[column]
	}
}

// count returns 0, 1, …, n − 1.
func count(n int) []int32 {
	numbers := make([]int32, n)
	for i := range numbers {
		numbers[i] = int32(i)
	}
	return numbers
}

// cut divides members into runs of at most so many strings, and a panel's bytes unless one is longer.
func cut(seqs [][]byte, members []int32, strings int) (runs [][]int32) {
	for len(members) > 0 {
		n, size := 1, len(seqs[members[0]])
		for ; n < min(len(members), strings); n++ {
			if size += len(seqs[members[n]]); size > panel.MaxBytes {
				break
			}
		}
		runs, members = append(runs, members[:n]), members[n:]
	}
	return runs
}
