package main

import (
	"fmt"

	asm "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	spanSize   = 12
	longSize   = 12
	cellsBatch = 1024
	lookAhead  = group // spans whose postings are fetched early
)

// tally works out the cells of eight postings at a time and lists them, always writing eight and
// keeping those that belong to the span, so that a short span costs no branch. The list is then
// counted in a loop of its own.
func tally() {
	function("tallyAVX2", fmt.Sprintf("func(span *uint32, spans int, own, words *uint64, columns *uint16, constants *[4]int32, cells *[%d]uint32, counts *int32, long *uint32) (longs int)", cellsBatch+2*group))
	var constants [4]reg.VecVirtual
	for i := range constants {
		constants[i] = asm.YMM()
		asm.VPBROADCASTD(op.Mem{Base: load("constants"), Disp: 4 * i}, constants[i])
	}
	thirtyTwo, offset, reciprocal, stride := constants[0], constants[1], constants[2], constants[3]
	span, words, columns, cells, long := load("span"), load("words"), load("columns"), load("cells"), load("long")
	zero, listed := zeroed(1)[0], asm.GP64()
	asm.XORQ(listed, listed)

	countDown("span", load("spans"), func() {
		posting, left, position, own := asm.GP64(), asm.GP64(), asm.GP64(), asm.YMM()
		asm.Comment("Reading past the last span is harmless: the slice has room there.")
		asm.MOVL(op.Mem{Base: span, Disp: lookAhead * spanSize}, posting.As32())
		asm.PREFETCHT0(at(words, posting, 8))
		asm.PREFETCHT0(at(words, posting, 8).Offset(56))
		asm.PREFETCHT0(at(columns, posting, 2))
		asm.MOVL(op.Mem{Base: span}, posting.As32())
		asm.MOVL(op.Mem{Base: span, Disp: 4}, left.As32())
		asm.MOVL(op.Mem{Base: span, Disp: 8}, position.As32())
		asm.SUBQ(posting, left)
		asm.VPBROADCASTQ(at(load("own"), position, 8), own)

		asm.Label("eight")
		a, b, low, high, lowAgrees, allAgree := asm.YMM(), asm.YMM(), asm.YMM(), asm.YMM(), asm.YMM(), asm.YMM()
		asm.VPXOR(at(words, posting, 8), own, a)
		asm.VPXOR(at(words, posting, 8).Offset(vectorSize), own, b)
		asm.VSHUFPS(op.Imm(0x88), b, a, low)
		asm.VSHUFPS(op.Imm(0xdd), b, a, high)
		asm.VPERMQ(op.Imm(0xd8), low, low)
		asm.VPERMQ(op.Imm(0xd8), high, high)
		asm.VPCMPEQD(zero, low, lowAgrees)
		asm.VPAND(lowAgrees, high, high)
		asm.VPOR(high, low, low)
		asm.VPCMPEQD(zero, low, allAgree)
		asm.Comment("The lowest bit that differs, as a float, has its place in the exponent.")
		asm.VPSUBD(low, zero, a)
		asm.VPAND(low, a, a)
		asm.VCVTDQ2PS(a, a)
		asm.VPADDD(a, a, a)
		asm.VPSRLD(op.Imm(24), a, a)
		asm.VPAND(thirtyTwo, lowAgrees, b)
		asm.VPADDD(offset, b, b)
		asm.VPADDD(b, a, a)
		asm.VPMULHUW(reciprocal, a, a)
		asm.VPMADDWD(stride, a, a)
		asm.VPANDN(a, allAgree, a)
		asm.VPMOVZXWD(at(columns, posting, 2), b)
		asm.VPADDD(b, a, a)
		asm.VMOVDQU(a, at(cells, listed, 4))

		kept, which := asm.GP64(), asm.GP64()
		asm.MOVQ(op.U32(group), kept)
		asm.CMPQ(left, kept)
		asm.CMOVQLT(left, kept)
		asm.ADDQ(kept, listed)
		asm.VMOVMSKPS(allAgree, which.As32())
		asm.BZHIQ(kept, which, which)
		asm.MOVL(posting.As32(), op.Mem{Base: long})
		asm.MOVL(which.As32(), op.Mem{Base: long, Disp: 4})
		asm.MOVL(position.As32(), op.Mem{Base: long, Disp: 8})
		asm.LEAQ(op.Mem{Base: long, Disp: longSize}, kept)
		asm.CMOVQNE(kept, long)
		asm.CMPQ(listed, op.U32(cellsBatch))
		asm.JB(op.LabelRef("next"))
		countCells("full", cells, listed)
		asm.Label("next")
		asm.ADDQ(op.Imm(group), posting)
		asm.SUBQ(op.Imm(group), left)
		asm.JG(op.LabelRef("eight"))
		asm.ADDQ(op.Imm(spanSize), span)
	})
	countCells("last", cells, listed)

	asm.SUBQ(load("long"), long)
	asm.Comment("Divide by the size of an entry: by 4, then by 3 through its inverse modulo 2^64.")
	third := asm.GP64()
	asm.MOVQ(op.U64(0xaaaaaaaaaaaaaaab), third)
	asm.SHRQ(op.Imm(2), long)
	asm.IMULQ(third, long)
	asm.Store(long, asm.Return("longs"))
	leave()
}

// countCells adds one to each listed cell and empties the list. It pads the list to a multiple of
// eight with cell 0, which is in the row that is discarded.
func countCells(label string, cells reg.Register, listed reg.GPVirtual) {
	asm.VMOVDQU(zeroed(1)[0], at(cells, listed, 4))
	counts, cell := load("counts"), asm.GP64()
	asm.ANDQ(op.I8(-group), listed)
	asm.Label(label)
	for i := range group {
		asm.MOVL(at(cells, listed, 4).Offset(4*i), cell.As32())
		asm.INCL(at(counts, cell, 4))
	}
	asm.SUBQ(op.Imm(group), listed)
	asm.JGE(op.LabelRef(label))
	asm.XORQ(listed, listed)
}
