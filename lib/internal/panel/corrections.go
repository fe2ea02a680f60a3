package panel

import (
	"math"

	"wad/lib/internal/angle"
	"wad/lib/internal/kernel"
)

// correction returns √product − product: what turns one term of a raw dot product into that of
// the counts' square roots. It is in the fixed point of angle.Root, and wraps around, as only the
// corrected sum has to fit. It is zero unless a count is above 1.
func correction(product uint64) uint64 {
	return angle.RootOf(product).Scaled() - product<<angle.RootBits
}

const tabledCounts = 256

// corrector applies corrections from tables, which it makes as they are needed.
type corrector struct {
	tables [tabledCounts]*[tabledCounts]uint64
}

// table returns the corrections of one small count with each other.
func (r *corrector) table(count uint8) *[tabledCounts]uint64 {
	if r.tables[count] == nil {
		r.tabulate(count)
	}
	return r.tables[count]
}

func (r *corrector) tabulate(count uint8) {
	table := new([tabledCounts]uint64)
	for other := range table {
		table[other] = correction(uint64(count) * uint64(other))
	}
	r.tables[count] = table
}

// sparse corrects sums for an n-gram that the query holds count times, and no column more than most.
func (r *corrector) sparse(sums *[MaxColumns]uint64, columns []columnCount, count int, most int32) {
	if count >= tabledCounts || most >= tabledCounts {
		for _, c := range columns {
			sums[c.column()] += correction(uint64(count) * uint64(c.count()))
		}
		return
	}
	to, table := sums[:], r.table(uint8(count))[:]
	for _, c := range columns {
		to[c.column()] += table[uint8(c.count())]
	}
}

// dense fills the corrections of a dense level.
func (r *corrector) dense(corrections *[MaxColumns]uint64, t countTable, grams []gramCount) {
	for b := range t {
		block, sums := &t[b], (*[kernel.Block]uint64)(corrections[b*kernel.Block:])
		// Four rows a pass spare three of every four stores.
		var rows [4]*[kernel.Block]uint8
		var tables [4]*[tabledCounts]uint64
		held := 0
		for _, g := range grams {
			switch most := block.most[g.id]; {
			case int(most)*int(g.count) <= 1:
			case g.count >= tabledCounts || most == math.MaxUint8:
				for c, count := range block.row(g.id) {
					sums[c] += correction(uint64(g.count) * uint64(count))
				}
			default:
				rows[held], tables[held] = &block.planes[0][g.id], r.table(uint8(g.count))
				if held++; held == len(rows) {
					addRows(sums, &rows, &tables)
					held = 0
				}
			}
		}
		if held > 0 {
			for ; held < len(rows); held++ {
				rows[held], tables[held] = rows[0], r.table(0)
			}
			addRows(sums, &rows, &tables)
		}
	}
}

func addRows(sums *[kernel.Block]uint64, rows *[4]*[kernel.Block]uint8, tables *[4]*[tabledCounts]uint64) {
	to, r0, r1, r2, r3 := sums[:], rows[0][:], rows[1][:], rows[2][:], rows[3][:]
	t0, t1, t2, t3 := tables[0][:], tables[1][:], tables[2][:], tables[3][:]
	for c := range to {
		to[c] += t0[r0[c]] + t1[r1[c]] + t2[r2[c]] + t3[r3[c]]
	}
}
