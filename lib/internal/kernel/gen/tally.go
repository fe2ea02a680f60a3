package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	spanSize   = 12
	longSize   = 12
	cellsBatch = 1024
)

// tally works out the cells of eight postings at a time and lists them, always writing eight and
// keeping those that belong to the span, so that a short span costs no branch. The list is then
// counted in a loop of its own.
func tally() {
	function("tallyAVX2", fmt.Sprintf("func(span *uint32, spans int, own, words *uint64, columns *uint16, constants *[4]int32, cells *[%d]uint32, counts *int32, long *uint32) (longs int)", cellsBatch+2*group))
	var constants [4]reg.VecVirtual
	for i := range constants {
		constants[i] = YMM()
		VPBROADCASTD(Mem{Base: load("constants"), Disp: 4 * i}, constants[i])
	}
	thirtyTwo, offset, reciprocal, stride := constants[0], constants[1], constants[2], constants[3]
	span, words, columns, cells, long := load("span"), load("words"), load("columns"), load("cells"), load("long")
	zero, listed := zeroed(1)[0], GP64()
	XORQ(listed, listed)

	countDown("span", load("spans"), func() {
		posting, left, position, own := GP64(), GP64(), GP64(), YMM()
		Comment("Reading past the last span is harmless: the slice has room there.")
		MOVL(Mem{Base: span, Disp: lookAhead * spanSize}, posting.As32())
		PREFETCHT0(at(words, posting, 8))
		PREFETCHT0(at(words, posting, 8).Offset(56))
		PREFETCHT0(at(columns, posting, 2))
		MOVL(Mem{Base: span}, posting.As32())
		MOVL(Mem{Base: span, Disp: 4}, left.As32())
		MOVL(Mem{Base: span, Disp: 8}, position.As32())
		SUBQ(posting, left)
		VPBROADCASTQ(at(load("own"), position, 8), own)

		Label("eight")
		a, b, low, high, lowAgrees, allAgree := YMM(), YMM(), YMM(), YMM(), YMM(), YMM()
		VPXOR(at(words, posting, 8), own, a)
		VPXOR(at(words, posting, 8).Offset(vectorSize), own, b)
		VSHUFPS(Imm(0x88), b, a, low)
		VSHUFPS(Imm(0xdd), b, a, high)
		VPERMQ(Imm(0xd8), low, low)
		VPERMQ(Imm(0xd8), high, high)
		VPCMPEQD(zero, low, lowAgrees)
		VPAND(lowAgrees, high, high)
		VPOR(high, low, low)
		VPCMPEQD(zero, low, allAgree)
		Comment("The lowest bit that differs, as a float, has its place in the exponent.")
		VPSUBD(low, zero, a)
		VPAND(low, a, a)
		VCVTDQ2PS(a, a)
		VPADDD(a, a, a)
		VPSRLD(Imm(24), a, a)
		VPAND(thirtyTwo, lowAgrees, b)
		VPADDD(offset, b, b)
		VPADDD(b, a, a)
		VPMULHUW(reciprocal, a, a)
		VPMADDWD(stride, a, a)
		VPANDN(a, allAgree, a)
		VPMOVZXWD(at(columns, posting, 2), b)
		VPADDD(b, a, a)
		VMOVDQU(a, at(cells, listed, 4))

		kept, which := GP64(), GP64()
		MOVQ(U32(group), kept)
		CMPQ(left, kept)
		CMOVQLT(left, kept)
		ADDQ(kept, listed)
		VMOVMSKPS(allAgree, which.As32())
		BZHIQ(kept, which, which)
		MOVL(posting.As32(), Mem{Base: long})
		MOVL(which.As32(), Mem{Base: long, Disp: 4})
		MOVL(position.As32(), Mem{Base: long, Disp: 8})
		LEAQ(Mem{Base: long, Disp: longSize}, kept)
		CMOVQNE(kept, long)
		CMPQ(listed, U32(cellsBatch))
		JB(LabelRef("next"))
		countCells("full", cells, listed)
		Label("next")
		ADDQ(Imm(group), posting)
		SUBQ(Imm(group), left)
		JG(LabelRef("eight"))
		ADDQ(Imm(spanSize), span)
	})
	countCells("last", cells, listed)

	SUBQ(load("long"), long)
	Comment("Divide by the size of an entry, 12.")
	third := GP64()
	MOVQ(U64(0xaaaaaaaaaaaaaaab), third)
	SHRQ(Imm(2), long)
	IMULQ(third, long)
	Store(long, Return("longs"))
	leave()
}

const lookAhead = 8

// countCells adds one to each listed cell and empties the list. It pads the list to a multiple of
// eight with cell 0, which is in the row that is discarded.
func countCells(label string, cells reg.Register, listed reg.GPVirtual) {
	VMOVDQU(zeroed(1)[0], at(cells, listed, 4))
	counts, cell := load("counts"), GP64()
	ANDQ(I8(-group), listed)
	Label(label)
	for i := range group {
		MOVL(at(cells, listed, 4).Offset(4*i), cell.As32())
		INCL(at(counts, cell, 4))
	}
	SUBQ(Imm(group), listed)
	JGE(LabelRef(label))
	XORQ(listed, listed)
}
