package panel

import (
	"encoding/binary"
	"sync"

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

// tabledCorrections returns the corrections of one count with each small one.
func tabledCorrections(count int) *[tabledCounts]uint64 {
	t := &correctionTables[count]
	t.once.Do(func() {
		for other := range t.corrections {
			t.corrections[other] = correction(uint64(count * other))
		}
	})
	return &t.corrections
}

var correctionTables [tabledCounts]struct {
	once        sync.Once
	corrections [tabledCounts]uint64
}

// addCorrections corrects sums for an n-gram that the query holds count times.
func addCorrections(sums []uint64, columns []columnCount, count int) {
	if count < tabledCounts {
		table, large := tabledCorrections(count), uint32(0)
		for _, c := range columns {
			sums[c.column] += table[uint8(c.count)]
			large |= c.count
		}
		if large < tabledCounts {
			return
		}
		for _, c := range columns {
			sums[c.column] -= table[uint8(c.count)]
		}
	}
	for _, c := range columns {
		sums[c.column] += correction(uint64(count) * uint64(c.count))
	}
}

// correct fills the corrections of a dense level.
func (t countTable) correct(corrections []uint64, grams []gramCount) {
	for b, planes := range t {
		sums := (*[kernel.Block]uint64)(corrections[b*kernel.Block:])
		// Four rows a pass spare three of every four stores.
		var rows [4]*[kernel.Block]uint8
		var tables [4]*[tabledCounts]uint64
		held := 0
		for _, g := range grams {
			row := &planes[0][g.id]
			switch bits := union(row); {
			case g.count >= tabledCounts || len(planes) > 1 && planes.isLarge(g.id):
				for c, count := range planes.row(g.id) {
					sums[c] += correction(uint64(g.count) * uint64(count))
				}
			case bits > 1 || bits > 0 && g.count > 1:
				rows[held], tables[held] = row, tabledCorrections(int(g.count))
				if held++; held == len(rows) {
					addRows(sums, &rows, &tables)
					held = 0
				}
			}
		}
		if held > 0 {
			for ; held < len(rows); held++ {
				rows[held], tables[held] = rows[0], tabledCorrections(0)
			}
			addRows(sums, &rows, &tables)
		}
	}
}

func addRows(sums *[kernel.Block]uint64, rows *[4]*[kernel.Block]uint8, tables *[4]*[tabledCounts]uint64) {
	r0, r1, r2, r3 := rows[0][:], rows[1][:], rows[2][:], rows[3][:]
	t0, t1, t2, t3 := tables[0][:], tables[1][:], tables[2][:], tables[3][:]
	for c := range sums {
		sums[c] += t0[r0[c]] + t1[r1[c]] + t2[r2[c]] + t3[r3[c]]
	}
}

// isLarge reports whether some count of a gram needs more than one plane.
func (p planes) isLarge(id int32) bool {
	for _, plane := range p[1:] {
		if union(&plane[id]) != 0 {
			return true
		}
	}
	return false
}

// union returns the OR of a row's counts.
func union(row *[kernel.Block]uint8) uint8 {
	word := func(i int) uint64 { return binary.LittleEndian.Uint64(row[8*i:]) }
	all := word(0) | word(1) | word(2) | word(3) | word(4) | word(5) | word(6) | word(7)
	all |= all >> 32
	all |= all >> 16
	return uint8(all | all>>8)
}
