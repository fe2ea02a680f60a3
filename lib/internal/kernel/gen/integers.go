package main

import (
	asm "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Sizes in bytes, as package kernel lays its types out.
const (
	vectorSize   = 32
	rowShift     = 6   // a table row is kernel.Block counts of one byte
	blockSize    = 256 // kernel.Block dot products
	gramPairSize = 12
)

// zeroed returns n cleared vectors.
func zeroed(n int) []reg.VecVirtual {
	vectors := make([]reg.VecVirtual, n)
	for i := range vectors {
		vectors[i] = asm.YMM()
		asm.VPXOR(vectors[i], vectors[i], vectors[i])
	}
	return vectors
}

// dot interleaves the two rows of a pair, so that one VPMADDUBSW weighs and adds both. It
// fetches the same rows of the next block, whose table usually follows this one.
func dot() {
	function("dotAVX2", "func(dots *[64]int32, table *[64]uint8, rows int, pair, run *uint32, runs, shift int)")
	dots, table, pair, run := load("dots"), load("table"), load("pair"), load("run")
	next := load("rows")
	asm.SHLQ(op.Imm(rowShift), next)
	asm.ADDQ(table, next)
	shift := asm.XMM()
	asm.VMOVQ(load("shift"), shift)
	countDown("run", load("runs"), func() {
		sums, pairs := zeroed(4), asm.GP64()
		asm.MOVL(op.Mem{Base: run}, pairs.As32())
		countDown("pair", pairs, func() {
			first, second, counts := asm.GP64(), asm.GP64(), asm.YMM()
			asm.MOVL(op.Mem{Base: pair}, first.As32())
			asm.MOVL(op.Mem{Base: pair, Disp: 4}, second.As32())
			asm.VPBROADCASTW(op.Mem{Base: pair, Disp: 8}, counts)
			asm.SHLQ(op.Imm(rowShift), first)
			asm.SHLQ(op.Imm(rowShift), second)
			asm.PREFETCHT0(at(next, first, 1))
			asm.PREFETCHT0(at(next, second, 1))
			for half := range 2 {
				a, b, low, high := asm.YMM(), asm.YMM(), asm.YMM(), asm.YMM()
				asm.VMOVDQU(at(table, first, 1).Offset(half*vectorSize), a)
				asm.VMOVDQU(at(table, second, 1).Offset(half*vectorSize), b)
				asm.VPUNPCKLBW(b, a, low)
				asm.VPUNPCKHBW(b, a, high)
				for i, v := range []reg.VecVirtual{low, high} {
					asm.VPMADDUBSW(counts, v, v)
					asm.VPADDW(v, sums[2*half+i], sums[2*half+i])
				}
			}
			asm.ADDQ(op.Imm(gramPairSize), pair)
		})
		asm.Comment("Unpacking works within 128-bit lanes; widening puts the columns back in order.")
		for i := range blockSize / vectorSize {
			v, cells := asm.YMM(), op.Mem{Base: dots, Disp: i * vectorSize}
			asm.VEXTRACTI128(op.Imm(uint64(i/2%2)), sums[i/4*2+i%2], v.AsX())
			asm.VPMOVZXWD(v.AsX(), v)
			asm.VPSLLD(shift, v, v)
			asm.VPADDD(cells, v, v)
			asm.VMOVDQU(v, cells)
		}
		asm.ADDQ(op.Imm(4), run)
	})
	leave()
}

func spread() {
	function("spreadAVX2", "func(last, series *[64]int32, rows, stride int)")
	row, series, stride := load("last"), load("series"), load("stride")
	asm.SHLQ(op.Imm(2), stride)
	sums, zero := zeroed(blockSize/vectorSize), zeroed(1)[0]
	countDown("row", load("rows"), func() {
		for i, sum := range sums {
			to, from, v := op.Mem{Base: row, Disp: i * vectorSize}, op.Mem{Base: series, Disp: i * vectorSize}, asm.YMM()
			asm.VPADDD(from, sum, sum)
			asm.VMOVDQU(zero, from)
			asm.VPADDD(to, sum, v)
			asm.VMOVDQU(v, to)
		}
		asm.SUBQ(stride, row)
		asm.SUBQ(stride, series)
	})
	leave()
}

// integrate takes half a block at a time, which is what the registers hold.
func integrate() {
	function("integrateAVX2", "func(last *[64]int32, rows, stride int, excess *[64]int32)")
	stride, excess := load("stride"), load("excess")
	asm.SHLQ(op.Imm(2), stride)
	for half, label := range []string{"left", "right"} {
		const vectors = blockSize / vectorSize / 2
		offset := func(i int) int { return (half*vectors + i) * vectorSize }
		row, matches, dots := load("last"), zeroed(vectors), make([]reg.VecVirtual, vectors)
		for i := range dots {
			dots[i] = asm.YMM()
			asm.VMOVDQU(op.Mem{Base: excess, Disp: offset(i)}, dots[i])
		}
		countDown(label, load("rows"), func() {
			for i := range dots {
				cells := op.Mem{Base: row, Disp: offset(i)}
				asm.VPADDD(cells, matches[i], matches[i])
				asm.VPADDD(matches[i], dots[i], dots[i])
				asm.VMOVDQU(dots[i], cells)
			}
			asm.SUBQ(stride, row)
		})
	}
	leave()
}

func clearRows() {
	function("clearAVX2", "func(last *[64]int32, rows, stride int)")
	row, stride, zero := load("last"), load("stride"), zeroed(1)[0]
	asm.SHLQ(op.Imm(2), stride)
	countDown("row", load("rows"), func() {
		for offset := 0; offset < blockSize; offset += vectorSize {
			asm.VMOVDQU(zero, op.Mem{Base: row, Disp: offset})
		}
		asm.SUBQ(stride, row)
	})
	leave()
}
