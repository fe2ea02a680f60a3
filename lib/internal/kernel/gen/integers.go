package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Sizes in bytes, as package kernel lays its types out.
const (
	vectorSize   = 32
	rowShift     = 6   // a table row is kernel.Block counts of 2 bytes
	blockSize    = 128 // kernel.Block dot products
	gramPairSize = 12
	spanSize     = 24
)

// zeroedBlock returns registers for one block of 32-bit sums.
func zeroedBlock() (block [blockSize / vectorSize]reg.VecVirtual) {
	for i := range block {
		block[i] = YMM()
		VPXOR(block[i], block[i], block[i])
	}
	return block
}

// dot interleaves the two rows of a pair, so that one VPMADDWD weighs and adds both.
func dot() {
	function("dotAVX2", "func(dots *int32, blocks int, table *int16, rows int, grams *uint32, pairs int)")
	dots, blocks, table, step := load("dots"), load("blocks"), load("table"), load("rows")
	SHLQ(Imm(rowShift), step)
	countDown("block", blocks, func() {
		sums := zeroedBlock()
		gram, pairs := load("grams"), load("pairs")
		countDown("pair", pairs, func() {
			first, second, counts := GP64(), GP64(), YMM()
			MOVL(Mem{Base: gram}, first.As32())
			MOVL(Mem{Base: gram, Disp: 4}, second.As32())
			VPBROADCASTD(Mem{Base: gram, Disp: 8}, counts)
			SHLQ(Imm(rowShift), first)
			SHLQ(Imm(rowShift), second)
			for half := range 2 {
				a, b, low, high := YMM(), YMM(), YMM(), YMM()
				VMOVDQU(at(table, first, 1).Offset(half*vectorSize), a)
				VMOVDQU(at(table, second, 1).Offset(half*vectorSize), b)
				VPUNPCKLWD(b, a, low)
				VPUNPCKHWD(b, a, high)
				for i, v := range []reg.VecVirtual{low, high} {
					VPMADDWD(counts, v, v)
					VPADDD(v, sums[2*half+i], sums[2*half+i])
				}
			}
			ADDQ(Imm(gramPairSize), gram)
		})
		Comment("Unpacking works within 128-bit lanes; put the columns back in order.")
		for i, lanes := range []uint64{0x20, 0x31, 0x20, 0x31} {
			v := YMM()
			VPERM2I128(Imm(lanes), sums[i|1], sums[i&^1], v)
			VMOVDQU(v, Mem{Base: dots, Disp: i * vectorSize})
		}
		ADDQ(U32(blockSize), dots)
		ADDQ(step, table)
	})
	leave()
}

// tally is scalar, as the counts are scattered. It has no branch that depends on the symbols.
func tally() {
	function("tallyAVX2", "func(span *uint32, spans int, words *uint64, columns *uint16, offsets *[65]int32, counts *int32, long *uint32)")
	span, spans, words, columns := load("span"), load("spans"), load("words"), load("columns")
	offsets, counts, long := load("offsets"), load("counts"), load("long")
	filled := GP64()
	XORQ(filled, filled)
	countDown("span", spans, func() {
		posting, end, word := GP64(), GP64(), GP64()
		MOVL(Mem{Base: span}, posting.As32())
		MOVL(Mem{Base: span, Disp: 4}, end.As32())
		MOVQ(Mem{Base: span, Disp: 8}, word)

		Label("posting")
		agree, cell := GP64(), GP64()
		MOVQ(word, agree)
		XORQ(at(words, posting, 8), agree)
		MOVL(posting.As32(), at(long, filled, 4))
		Comment("TZCNT sets the carry when all bits agree, which keeps the entry in long.")
		TZCNTQ(agree, agree)
		ADCQ(Imm(0), filled)
		MOVWLZX(at(columns, posting, 2), cell.As32())
		ADDL(at(offsets, agree, 4), cell.As32())
		INCL(at(counts, cell, 4))
		INCQ(posting)
		CMPQ(posting, end)
		JB(LabelRef("posting"))

		MOVL(filled.As32(), Mem{Base: span, Disp: 20})
		ADDQ(Imm(spanSize), span)
	})
	RET()
}

func integrate() {
	function("integrateAVX2", "func(last *int32, rows int, stride int, excess *int32, blocks int)")
	last, stride, excess, blocks := load("last"), load("stride"), load("excess"), load("blocks")
	SHLQ(Imm(2), stride)
	countDown("block", blocks, func() {
		matches, dots := zeroedBlock(), zeroedBlock()
		for i, v := range dots {
			VMOVDQU(Mem{Base: excess, Disp: i * vectorSize}, v)
		}
		row := GP64()
		MOVQ(last, row)
		countDown("row", load("rows"), func() {
			for i := range dots {
				cells := Mem{Base: row, Disp: i * vectorSize}
				VPADDD(cells, matches[i], matches[i])
				VPADDD(matches[i], dots[i], dots[i])
				VMOVDQU(dots[i], cells)
			}
			SUBQ(stride, row)
		})
		ADDQ(U32(blockSize), last)
		ADDQ(U32(blockSize), excess)
	})
	leave()
}
