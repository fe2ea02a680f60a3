package main

import (
	"math"

	"wad/lib/internal/angle"
)

// A group's eight columns fill four registers, so there is room for eight values at once.
const (
	sum     vector = 4 * iota
	sharing        // all ones where the dot product is above zero
	x
	xx
	sine
	tempA
	tempB
	tempC
)

// advance takes one group through all its levels before the next: the sums stay in registers, and
// the norms are read in order.
func (p *program) advance(name string, roots bool) {
	p.function(name, 0, "l", "dots", "series")
	// R3 is the number of levels before the first, and R4 of those to do. R5 is the group's first column.
	p.asm("MOVD Levels_First(R0), R3; MOVD Levels_Last(R0), R4; SUB $1, R3; SUB R3, R4; MOVD ZR, R5")
	p.asm("LDP Levels_Starts(R0), (R6, R7); MOVD Levels_Stride(R0), R8; MOVD Levels_Stop(R0), R9")
	p.asm("MOVD Levels_Sums(R0), R10; MOVD Levels_Counts(R0), R11; MOVD Levels_Roots(R0), R12")
	p.asm("MOVD $%#x, R22; MOVD $GroupNorms__size, R23", math.Float64bits(0x1p-48))

	p.countDown("group", "R7", func() {
		// At each level R13 points to the norms, R14 to the term and R15 to the string's norm. R16 is the cell.
		p.asm("MOVWU.P 4(R6), R13; ADD R3, R13; MOVD Levels_Norms(R0), R20; MADD R23, R20, R13, R13")
		p.asm("MOVD Levels_Terms(R0), R14; ADD R3<<4, R14; MOVD Levels_Own(R0), R15; ADD R3<<4, R15")
		p.asm("ADD R8, R5, R16; MADD R8, R16, R3, R16; MOVD R4, R17; VLD1 (R10), %s", sum.four())
		p.countDown("level", "R17", func() {
			p.products(roots)
			p.sine(roots)
			p.polynomial()
			p.accumulate()
			p.asm("ADD R8, R16")
		})
		p.asm("ADD $Levels_least, R0, R20; VLD1 (R20), %s", tempA.four())
		p.op4(fmin, tempA, tempA, sum)
		p.asm("VST1 %s, (R20)", tempA.four())

		p.label("stopped")
		p.asm("VST1.P %s, 64(R10); ADD $64, R11; ADD $const_Group, R5", sum.four())
	})
	p.asm("RET")
}

// stopIfNone leaves the group if the four registers from v on are zero.
func (p *program) stopIfNone(v, temp vector) {
	p.op(orr, temp, v, v+1)
	p.op(orr, temp+1, v+2, v+3)
	p.op(orr, temp, temp, temp+1)
	p.op(umaxpS, temp, temp, temp)
	p.asm("VMOV V%d.D[0], R20; CBZ R20, stopped", temp)
}

// products sets xx to the dot products, and sets sharing.
func (p *program) products(roots bool) {
	p.asm("ADD R16<<2, R1, R20; VLD1 (R20), %s", tempA.list(2, "S4"))
	p.widen(sxtlD, xx, tempA)
	convert := scvtf
	if roots {
		p.asm("ADD R16<<3, R12, R20; VLD1 (R20), %s", tempA.four())
		p.op4(shl48D, xx, xx)
		p.op4(addD, xx, xx, tempA)
		convert = scvtfFixed
	}
	p.op4(cmgtZeroD, sharing, xx)
	p.stopIfNone(sharing, tempA)
	p.op4(convert, xx, xx)
}

// sine sets x to the cosine less ½, xx to the square of that, and sine. With polynomial it is
// angle.Exact or angle.Rounded, operation for operation, except that both terms of the gap are
// negated and swapped. That changes no bit.
func (p *program) sine(rounded bool) {
	const dot, norms, residue, floor = xx, tempA, tempB, x
	const ownSquared, ownInverse, tiny = tempC, tempC + 1, tempC + 2
	p.asm("VLD2R.P 16(R15), %s; VLD1.P 64(R13), %s", ownSquared.list(2, "D2"), norms.four())
	p.op4(fmul, sine, dot, dot)
	p.op4(fmul, residue, dot, dot)
	if rounded {
		p.asm("VDUP R22, V%d.D2", tiny)
		p.op4(fmul, floor, sine, tiny|shared)
	}
	p.op4(fmls, sine, norms, ownSquared|shared)
	p.op4(fmls, residue, dot, dot)
	p.op4(fsub, sine, residue, sine)
	if rounded {
		p.op4(fcmgt, floor, sine, floor)
		p.op4(and, sine, sine, floor)
	}
	p.op4(fsqrt, sine, sine)

	p.asm("VLD1.P 64(R13), %s", norms.four())
	p.op4(fmul, norms, norms, ownInverse|shared)
	p.op4(fmovMinusHalf, x)
	p.op4(fmla, x, dot, norms)
	p.op4(fmul, sine, sine, norms)
	p.op4(fmul, xx, x, x)
}

// polynomial turns the sines into angles. NEON adds a product into its destination, so each step
// starts from a copy of its coefficient for every column. The copies are stored highest first.
func (p *program) polynomial() {
	p.asm("MOVD R2, R20")
	// The even terms and the odd ones take turns, so a step goes on from the one before the last.
	older, newer, next := tempA, tempB, tempC
	for i := range angle.Series {
		p.asm("VLD1.P 64(R20), %s", next.four())
		if i >= 2 {
			p.op4(fmla, next, older, xx)
		}
		older, newer, next = newer, next, older
	}
	even, odd := newer, older
	p.op4(fmla, even, odd, x)
	p.op4(fmul, sine, sine, even)
}

// accumulate adds the angles of the running columns, and leaves the group if there are none.
func (p *program) accumulate() {
	const running, added, counts = x, tempA, tempB
	const weight, limit, stop = tempC, tempC + 1, tempC + 2
	p.asm("VLD2R.P 16(R14), %s; VDUP R9, V%d.D2; VLD1 (R11), %s", weight.list(2, "D2"), stop, counts.four())
	p.op(fmin, limit, limit, stop)
	p.op4(fcmgt, running, limit|shared, sum)
	p.op4(and, running, running, sharing)
	p.op4(orr, added, sum, sum)
	p.op4(fmla, added, sine, weight|shared)
	p.op4(bit, sum, added, running)
	p.op4(subD, counts, counts, running)
	p.asm("VST1 %s, (R11)", counts.four())
	p.stopIfNone(running, tempA)
}
