package panel

import (
	"math"

	"wad/lib/internal/angle"
)

// columnCount holds a column in its low byte, and a count above that.
type columnCount uint32

const maxColumnCount = math.MaxUint32 / MaxColumns

func countIn(column uint8, count uint32) columnCount {
	return columnCount(count*MaxColumns + uint32(column))
}

func (c columnCount) column() uint8 { return uint8(c) }

func (c columnCount) count() uint32 { return uint32(c / MaxColumns) }

// rootsFit reports whether every dot product of square-root counts, at most √(|S|·|T|), fits an
// int64 in fixed point, and every count a columnCount.
func rootsFit(p *Panel, q *Query) bool {
	return len(q.codes)*p.longest < 1<<(2*(63-angle.RootBits)) && max(p.longest, len(q.codes)) <= maxColumnCount
}

// root returns √product in the fixed point of angle.Root.
func root(product uint64) uint64 { return angle.RootOf(product).Scaled() }

// correction returns √product − product: what turns one term of a raw dot product into that of
// the counts' square roots. It wraps around, as only the corrected sum has to fit.
func correction(product uint64) uint64 { return root(product) - product<<angle.RootBits }

// tabledCounts is the first count that a termTable does not hold.
const tabledCounts = 256

// termTable gives a function of the product of two counts, from rows that it makes as they are needed.
type termTable struct {
	term func(product uint64) uint64
	rows [tabledCounts]*[tabledCounts]uint64
}

func (t *termTable) of(count, other uint32) uint64 {
	if count|other >= tabledCounts {
		return t.term(uint64(count) * uint64(other))
	}
	if t.rows[count] == nil {
		t.tabulate(count)
	}
	return t.rows[count][other]
}

func (t *termTable) tabulate(count uint32) {
	row := new([tabledCounts]uint64)
	for other := range row {
		row[other] = t.term(uint64(count) * uint64(other))
	}
	t.rows[count] = row
}

// add adds to each column's sum its term for an n-gram that the query holds count times. Unless
// large, no column's count is past the table.
func (t *termTable) add(sums *[MaxColumns]uint64, count uint32, columns []columnCount, large bool) {
	if count >= tabledCounts {
		for _, c := range columns {
			sums[c.column()] += t.term(uint64(count) * uint64(c.count()))
		}
		return
	}
	if t.rows[count] == nil {
		t.tabulate(count)
	}
	to, terms, i := sums[:], t.rows[count][:], 0
	if large {
		for _, c := range columns {
			if c.count() < tabledCounts {
				to[c.column()] += terms[c.count()]
			} else {
				to[c.column()] += t.term(uint64(count) * uint64(c.count()))
			}
		}
		return
	}
	for ; i < len(columns)-1; i += 2 {
		a, b := columns[i], columns[i+1]
		to[a.column()] += terms[uint8(a.count())]
		to[b.column()] += terms[uint8(b.count())]
	}
	if i < len(columns) {
		to[columns[i].column()] += terms[uint8(columns[i].count())]
	}
}
