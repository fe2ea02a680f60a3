package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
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
		vectors[i] = YMM()
		VPXOR(vectors[i], vectors[i], vectors[i])
	}
	return vectors
}

// dot interleaves the two rows of a pair, so that one VPMADDUBSW weighs and adds both.
func dot() {
	function("dotAVX2", "func(dots *[64]int32, table *[64]uint8, pair, run *uint32, runs, shift int)")
	dots, table, pair, run := load("dots"), load("table"), load("pair"), load("run")
	shift := XMM()
	VMOVQ(load("shift"), shift)
	countDown("run", load("runs"), func() {
		sums, pairs := zeroed(4), GP64()
		MOVL(Mem{Base: run}, pairs.As32())
		countDown("pair", pairs, func() {
			first, second, counts := GP64(), GP64(), YMM()
			MOVL(Mem{Base: pair}, first.As32())
			MOVL(Mem{Base: pair, Disp: 4}, second.As32())
			VPBROADCASTW(Mem{Base: pair, Disp: 8}, counts)
			SHLQ(Imm(rowShift), first)
			SHLQ(Imm(rowShift), second)
			for half := range 2 {
				a, b, low, high := YMM(), YMM(), YMM(), YMM()
				VMOVDQU(at(table, first, 1).Offset(half*vectorSize), a)
				VMOVDQU(at(table, second, 1).Offset(half*vectorSize), b)
				VPUNPCKLBW(b, a, low)
				VPUNPCKHBW(b, a, high)
				for i, v := range []reg.VecVirtual{low, high} {
					VPMADDUBSW(counts, v, v)
					VPADDW(v, sums[2*half+i], sums[2*half+i])
				}
			}
			ADDQ(Imm(gramPairSize), pair)
		})
		Comment("Unpacking works within 128-bit lanes; widening puts the columns back in order.")
		for i := range blockSize / vectorSize {
			v, cells := YMM(), Mem{Base: dots, Disp: i * vectorSize}
			VEXTRACTI128(Imm(uint64(i/2%2)), sums[i/4*2+i%2], v.AsX())
			VPMOVZXWD(v.AsX(), v)
			VPSLLD(shift, v, v)
			VPADDD(cells, v, v)
			VMOVDQU(v, cells)
		}
		ADDQ(Imm(4), run)
	})
	leave()
}

func spread() {
	function("spreadAVX2", "func(last, series *[64]int32, rows, stride int)")
	row, series, stride := load("last"), load("series"), load("stride")
	SHLQ(Imm(2), stride)
	sums, zero := zeroed(blockSize/vectorSize), zeroed(1)[0]
	countDown("row", load("rows"), func() {
		for i, sum := range sums {
			to, from, v := Mem{Base: row, Disp: i * vectorSize}, Mem{Base: series, Disp: i * vectorSize}, YMM()
			VPADDD(from, sum, sum)
			VMOVDQU(zero, from)
			VPADDD(to, sum, v)
			VMOVDQU(v, to)
		}
		SUBQ(stride, row)
		SUBQ(stride, series)
	})
	leave()
}

// integrate takes half a block at a time, which is what the registers hold.
func integrate() {
	function("integrateAVX2", "func(last *[64]int32, rows, stride int, excess *[64]int32)")
	stride, excess := load("stride"), load("excess")
	SHLQ(Imm(2), stride)
	for half, label := range []string{"left", "right"} {
		const vectors = blockSize / vectorSize / 2
		offset := func(i int) int { return (half*vectors + i) * vectorSize }
		row, matches, dots := load("last"), zeroed(vectors), make([]reg.VecVirtual, vectors)
		for i := range dots {
			dots[i] = YMM()
			VMOVDQU(Mem{Base: excess, Disp: offset(i)}, dots[i])
		}
		countDown(label, load("rows"), func() {
			for i := range dots {
				cells := Mem{Base: row, Disp: offset(i)}
				VPADDD(cells, matches[i], matches[i])
				VPADDD(matches[i], dots[i], dots[i])
				VMOVDQU(dots[i], cells)
			}
			SUBQ(stride, row)
		})
	}
	leave()
}

func clearRows() {
	function("clearAVX2", "func(last *[64]int32, rows, stride int)")
	row, stride, zero := load("last"), load("stride"), zeroed(1)[0]
	SHLQ(Imm(2), stride)
	countDown("row", load("rows"), func() {
		for offset := 0; offset < blockSize; offset += vectorSize {
			VMOVDQU(zero, Mem{Base: row, Disp: offset})
		}
		SUBQ(stride, row)
	})
	leave()
}
