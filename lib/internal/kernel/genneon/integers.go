package main

import "fmt"

const (
	rowShift  = 6 // a table row is kernel.Block counts of one byte
	rootBytes = 7 // of one square root in fixed point
	// rootTableShift is for the bytes of one count's roots, which take 128.
	rootTableShift = 7
)

// dot keeps the 64 sums of a run in 16 bits, in eight registers.
func (p *program) dot() {
	const sums, rows, counts, scale, cells, wide vector = 0, 8, 16, 18, 20, 24
	p.function("dotNEON", 0, "dots", "table", "pair", "run", "runs", "scale")
	p.asm("VDUP R5, V%d.S4", scale)
	p.countDown("run", "R4", func() {
		p.zero(sums, 8)
		p.asm("MOVWU.P 4(R3), R6")
		p.countDown("pair", "R6", func() {
			p.asm("LDPW GramPair_Rows(R2), (R7, R8); ADD $GramPair_Counts, R2, R9; ADD $GramPair__size, R2")
			p.asm("VLD2R (R9), %s", counts.list(2, "B16"))
			for row := range vector(2) {
				p.asm("ADD R%[1]d<<%[2]d, R1, R%[1]d; VLD1 (R%[1]d), %[3]s", 7+row, rowShift, (rows + 4*row).four())
				for i := range vector(8) {
					p.op(umlalH[i%2], sums+i, rows+4*row+i/2, counts+row)
				}
			}
		})
		p.asm("MOVD R0, R7")
		for quarter := range vector(4) {
			p.asm("VLD1 (R7), %s", cells.four())
			p.widen(uxtlS, wide, sums+2*quarter)
			p.op4(mlaS, cells, wide, scale|shared)
			p.asm("VST1.P %s, 64(R7)", cells.four())
		}
	})
	p.asm("RET")
}

// widen fills four registers with the lanes of two.
func (p *program) widen(halves [2]form, to, from vector) {
	for i := range vector(4) {
		p.op(halves[i%2], to+i, from+i/2)
	}
}

// rootDot looks up each byte of the roots for 16 columns at once, and sums the bytes apart, in 16 bits.
func (p *program) rootDot() {
	// The sums of columns 0 to 7 start at sums, and those of 8 to 15 eight registers on.
	const sums, bytes, entries vector = 0, 16, 24
	p.function("rootDotNEON", 0, "roots", "table", "gram", "grams", "bytes")
	p.asm("MOVD $const_Block/16, R5")
	p.countDown("columns", "R5", func() {
		p.zero(sums, 16)
		p.asm("MOVD R2, R6; MOVD R3, R7")
		p.countDown("gram", "R7", func() {
			p.asm("LDPW.P Gram__size(R6), (R8, R9); ADD R8<<%d, R1, R8; ADD R9<<%d, R4, R9", rowShift, rootTableShift)
			p.asm("VLD1 (R8), %s", entries.list(1, "B16"))
			p.asm("VLD1.P 64(R9), %s; VLD1 (R9), %s", bytes.four(), (bytes+4).list(rootBytes-4, "B16"))
			for i := range vector(rootBytes) {
				p.op(tbl, bytes+i, bytes+i, entries)
				p.op(uaddwH[0], sums+i, sums+i, bytes+i)
				p.op(uaddwH[1], sums+8+i, sums+8+i, bytes+i)
			}
		})
		p.addJoined(sums)
		p.addJoined(sums + 8)
		p.asm("ADD $16, R1")
	})
	p.asm("RET")
}

// addJoined adds to the next eight roots the numbers whose bytes' sums are in eight registers. The
// sums of every other byte do not overlap, so they can be laid side by side.
func (p *program) addJoined(sums vector) {
	const pairs, even, odd, roots vector = 16, 20, 24, 28
	for parity, joined := range []vector{even, odd} {
		for i := range vector(4) {
			first := sums + vector(parity) + 4*(i/2)
			p.op(zipH[i%2], pairs+i, first, first+2)
		}
		for i := range vector(4) {
			p.op(zipS[i%2], joined+i, pairs+i/2, pairs+2+i/2)
		}
	}
	p.asm("VLD1 (R0), %s", roots.four())
	p.op4(shl8D, odd, odd)
	p.op4(addD, roots, roots, even)
	p.op4(addD, roots, roots, odd)
	p.asm("VST1.P %s, 64(R0)", roots.four())
}

func (p *program) spread() {
	const sums, cells, series, zeros vector = 0, 16, 20, 24
	p.function("spreadNEON", 0, "last", "series", "rows", "stride")
	p.zero(sums, 16)
	p.zero(zeros, 4)
	p.countDown("row", "R2", func() {
		p.asm("MOVD R0, R4; MOVD R1, R5")
		for sum := sums; sum < sums+16; sum += 4 {
			p.asm("VLD1 (R4), %s; VLD1 (R5), %s", cells.four(), series.four())
			p.op4(addS, sum, sum, series)
			p.op4(addS, cells, cells, sum)
			p.asm("VST1.P %s, 64(R4); VST1.P %s, 64(R5)", cells.four(), zeros.four())
		}
		p.asm("SUB R3<<2, R0; SUB R3<<2, R1")
	})
	p.asm("RET")
}

// integrate takes half a block at a time, which is what the registers hold.
func (p *program) integrate() {
	const matches, dots, cells vector = 0, 8, 16
	p.function("integrateNEON", 0, "last", "rows", "stride", "excess")
	for half := range 2 {
		p.zero(matches, 8)
		p.asm("VLD1.P 64(R3), %s; VLD1.P 64(R3), %s", dots.four(), (dots + 4).four())
		p.asm("ADD $%d, R0, R4; MOVD R1, R5", 128*half)
		p.countDown(fmt.Sprint("half", half), "R5", func() {
			p.asm("MOVD R4, R6; SUB R2<<2, R4")
			for _, i := range []vector{0, 4} {
				p.asm("VLD1 (R6), %s", cells.four())
				p.op4(addS, matches+i, matches+i, cells)
				p.op4(addS, dots+i, dots+i, matches+i)
				p.asm("VST1.P %s, 64(R6)", (dots + i).four())
			}
		})
	}
	p.asm("RET")
}
