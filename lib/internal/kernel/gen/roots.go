package main

import (
	asm "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	gramSize       = 8
	rootBytes      = 7 // of one square root in fixed point
	rootTableShift = 7 // the bytes of one count's roots take 128
)

// rootDot looks up each byte of the roots for 32 columns at once, and sums the bytes apart, in 16
// bits. A word of one sum takes two columns' bytes as they lie, so the even column's carries run
// into the odd one; a second sum, of the odd columns alone, sorts that out at the end.
func rootDot() {
	function("rootDotAVX2", "func(roots *[64]uint64, table *[64]uint8, rows int, gram *int32, grams int, bytes *[256][8][16]uint8)")
	words := asm.AllocLocal(2 * rootBytes * vectorSize)
	roots, table, bytes, next := load("roots"), load("table"), load("bytes"), load("rows")
	asm.SHLQ(op.Imm(rowShift), next)
	asm.ADDQ(table, next)
	halves := asm.GP64()
	asm.MOVQ(op.U32(2), halves)
	countDown("half", halves, func() {
		both, odd, gram := zeroed(rootBytes), zeroed(rootBytes), load("gram")
		countDown("gram", load("grams"), func() {
			row, count, entries := asm.GP64(), asm.GP64(), asm.YMM()
			asm.MOVL(op.Mem{Base: gram}, row.As32())
			asm.MOVL(op.Mem{Base: gram, Disp: 4}, count.As32())
			asm.SHLQ(op.Imm(rowShift), row)
			asm.SHLQ(op.Imm(rootTableShift), count)
			asm.PREFETCHT0(at(next, row, 1))
			asm.VMOVDQU(at(table, row, 1), entries)
			for i := range rootBytes {
				v := asm.YMM()
				asm.VBROADCASTI128(at(bytes, count, 1).Offset(16*i), v)
				asm.VPSHUFB(entries, v, v)
				asm.VPADDW(v, both[i], both[i])
				asm.VPSRLW(op.Imm(8), v, v)
				asm.VPADDW(v, odd[i], odd[i])
			}
			asm.ADDQ(op.Imm(gramSize), gram)
		})
		for i := range rootBytes {
			even := asm.YMM()
			asm.VPSLLW(op.Imm(8), odd[i], even)
			asm.VPSUBW(even, both[i], even)
			for side, v := range interleave(asm.VPUNPCKLWD, asm.VPUNPCKHWD, even, odd[i]) {
				asm.VMOVDQU(v, words.Offset((side*rootBytes+i)*vectorSize))
			}
		}
		for side := range 2 {
			addJoined(words.Offset(side*rootBytes*vectorSize), op.Mem{Base: roots, Disp: side * 8 * 8})
		}
		asm.ADDQ(op.Imm(vectorSize), table)
		asm.ADDQ(op.U32(vectorSize*8), roots)
	})
	leave()
}

// interleave returns the two results of unpacking a with b.
func interleave(low, high func(...op.Op), a, b reg.VecVirtual) [2]reg.VecVirtual {
	out := [2]reg.VecVirtual{asm.YMM(), asm.YMM()}
	low(b, a, out[0])
	high(b, a, out[1])
	return out
}

// addJoined adds to roots the numbers whose bytes' sums are in words: of columns 0 to 7 in the low
// halves, and of 16 to 23 in the high. The sums of every other byte do not overlap, so they can
// be laid side by side.
func addJoined(words, roots op.Mem) {
	var joined [2][4]reg.VecVirtual // of the even bytes and the odd; two columns in each half
	for parity := range joined {
		sums := zeroed(4)
		for i := parity; i < rootBytes; i += 2 {
			asm.VMOVDQU(words.Offset(i*vectorSize), sums[i/2])
		}
		low := interleave(asm.VPUNPCKLWD, asm.VPUNPCKHWD, sums[0], sums[1])
		high := interleave(asm.VPUNPCKLWD, asm.VPUNPCKHWD, sums[2], sums[3])
		for i := range low {
			whole := interleave(asm.VPUNPCKLDQ, asm.VPUNPCKHDQ, low[i], high[i])
			copy(joined[parity][2*i:], whole[:])
		}
	}
	for i, odd := range joined[1] {
		asm.VPSLLQ(op.Imm(8), odd, odd)
		asm.VPADDQ(odd, joined[0][i], joined[0][i])
	}
	for i := range 2 {
		for half, selector := range []uint64{0x20, 0x31} {
			v, to := asm.YMM(), roots.Offset(8*(4*i+16*half))
			asm.VPERM2I128(op.Imm(selector), joined[0][2*i+1], joined[0][2*i], v)
			asm.VPADDQ(to, v, v)
			asm.VMOVDQU(v, to)
		}
	}
}
