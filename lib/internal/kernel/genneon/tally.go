package main

// cellsBatch is how many cells are listed before they are counted.
const cellsBatch = 1024

// tally works out the cells of eight postings at a time and lists them, always writing eight and
// keeping those that belong to the span, so that a short span costs no branch. The list is then
// counted in a loop of its own.
func (p *program) tally() {
	const differ, below, agree, whole, column, cells, own vector = 0, 4, 8, 9, 10, 12, 14
	const reciprocal, seed, stride, sixtyFour, bitOfLane, minusOne vector = 16, 17, 18, 19, 20, 21
	p.function("tallyNEON", 1, "m", "constants")
	p.asm("VLD4R.P 8(R1), %s; VLD1 (R1), %s", reciprocal.list(4, "H8"), bitOfLane.list(1, "H8"))
	p.op(cmeqH, minusOne, seed, seed)
	p.asm("LDP Matches_Spans(R0), (R1, R2); MOVD Matches_Own(R0), R3; MOVD Matches_Words(R0), R4")
	p.asm("MOVD Matches_Columns(R0), R5; MOVD Matches_Counts(R0), R6; MOVD Matches_Long(R0), R7")
	// R9 is the end of the list that starts at R8, and R10 counts the long matches.
	p.asm("ADD $Matches_Cells, R0, R8; MOVD R8, R9; MOVD ZR, R10; MOVD $const_Group, R20; MOVD $-1, R21")

	p.countDown("span", "R2", func() {
		// R11 is the posting, R12 how many are left, and R13 the position.
		p.asm("MOVWU Span_From(R1), R11; MOVWU Span_To(R1), R12; MOVWU Span_Position(R1), R13")
		p.asm("ADD $Span__size, R1; SUB R11, R12; ADD R13<<3, R3, R14; VLD1R (R14), %s", own.list(1, "D2"))

		p.label("eight")
		p.asm("ADD R11<<3, R4, R14; VLD1 (R14), %s", differ.four())
		p.asm("ADD R11<<1, R5, R14; VLD1 (R14), %s", column.list(1, "H8"))
		// The bits that agree are the ones below the lowest that differs.
		p.op4(eor, differ, differ, own|shared)
		p.op4(addD, below, differ, minusOne|shared)
		p.op4(bic, below, below, differ)
		p.op4(cntB, below, below)
		p.op(addpB, below, below, below+1)
		p.op(addpB, below+2, below+2, below+3)
		p.op(addpB, below, below, below+2)
		p.op(uaddlpH, agree, below)
		p.op(cmeqH, whole, agree, sixtyFour)
		p.op(sqdmulhH, agree, agree, reciprocal)
		p.op(addH, agree, agree, seed)
		p.op(bic, agree, agree, whole)
		for half := range vector(2) {
			p.op(uxtlS[half], cells+half, column)
			p.op(umlalS[half], cells+half, agree, stride)
		}
		p.op(and, whole, whole, bitOfLane)
		p.op(addvH, whole, whole)
		p.asm("VST1 %s, (R9)", cells.list(2, "S4"))

		p.asm("CMP R20, R12; CSEL LT, R12, R20, R14; ADD R14<<2, R9")
		p.asm("VMOV V%d.H[0], R15; LSL R14, R21, R14; BICS R14, R15", whole)
		p.asm("MOVW R11, LongMatches_First(R7); MOVW R15, LongMatches_Which(R7); MOVW R13, LongMatches_Position(R7)")
		p.asm("ADD $LongMatches__size, R7, R14; CSEL NE, R14, R7, R7; CINC NE, R10, R10")
		p.asm("SUB R8, R9, R14; CMP $%d, R14; BLO next", 4*cellsBatch)
		p.countCells("full")
		p.label("next")
		p.asm("ADD R20, R11; SUBS R20, R12; BGT eight")
	})
	p.countCells("last")
	p.asm("MOVD R10, longs+16(FP); RET")
}

// countCells adds one to each listed cell and empties the list. It pads the list to a multiple of
// four with cell 0, which is in the row that is discarded.
func (p *program) countCells(label string) {
	p.asm("STP (ZR, ZR), (R9); MOVD R8, R14")
	p.label(label)
	for range 2 {
		p.asm("LDPW.P 8(R14), (R15, R16)")
		for _, cell := range []string{"R15", "R16"} {
			p.asm("MOVWU (R6)(%[1]s<<2), R17; ADDW $1, R17; MOVW R17, (R6)(%[1]s<<2)", cell)
		}
	}
	p.asm("CMP R9, R14; BLO %s; MOVD R8, R9", label)
}
