package main

import (
	asm "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The constants of Mix.
const offset, firstFactor, secondFactor = 0x9e3779b97f4a7c15, 0xbf58476d1ce4e5b9, 0x94d049bb133111eb

// hash has a k-mer in each 32 bits. There is no product of 64 bits, so those of Mix are made of halves.
func hash() {
	const half, oddLanes = 32, 0xaa
	evenSteps, oddSteps := words("evenSteps", 0, 4, 8, 12), words("oddSteps", 30, 26, 22, 18)
	nibbles, lowest := words("nibbles", 15*everyByte), words("lowest", 1<<half|1)
	swapped := func(nibble byte) byte { return nibble>>2 | nibble&3<<2 }
	toLow, toHigh := lookup("toLow", swapped), lookup("toHigh", func(i byte) byte { return swapped(i) << 4 })
	backwards := lookup("backwards", func(i byte) byte { return i ^ 3 })
	added := words("added", offset*firstFactor%(1<<64))
	firstLow, firstHigh := words("firstLow", firstFactor%(1<<half)), words("firstHigh", firstFactor>>half)
	secondLow, secondHigh := words("secondLow", secondFactor%(1<<half)), words("secondHigh", secondFactor>>half)

	asm.TEXT("hashAVX2", asm.NOSPLIT, "func(hashes []uint32, packed []byte, k int)")
	out, packed, unused := slice("hashes"), slice("packed"), asm.Load(asm.Param("k"), asm.GP64())
	asm.NEGQ(unused)
	asm.LEAQ(op.Mem{Base: unused, Index: unused, Scale: 1, Disp: half}, unused)
	shift := asm.YMM()
	asm.VMOVQ(unused, shift.AsX())
	asm.VPBROADCASTD(shift.AsX(), shift)
	mask := do(asm.VPSRLVD, do(asm.VPCMPEQD, shift, shift), shift)
	low, high := load(toLow), load(toHigh)
	times := func(a, b op.Op) reg.VecVirtual { return do(asm.VPMULUDQ, a, b) }
	plus := func(a, b op.Op) reg.VecVirtual { return do(asm.VPADDQ, a, b) }
	up := func(v op.Op) reg.VecVirtual { return do(asm.VPSLLQ, v, op.U8(half)) }
	down := func(v op.Op) reg.VecVirtual { return do(asm.VPSRLQ, v, op.U8(half)) }
	// mix takes the lower half of each word, and leaves the hash there.
	mix := func(kmers op.Op) reg.VecVirtual {
		x := plus(plus(times(kmers, firstLow), added), up(times(kmers, firstHigh)))
		x = xor(x, do(asm.VPSRLQ, x, op.U8(29)))
		return plus(down(times(x, secondLow)), plus(times(x, secondHigh), times(down(x), secondLow)))
	}
	merge := func(even, odd op.Op) reg.VecVirtual {
		v := asm.YMM()
		asm.VPBLENDD(op.U8(oddLanes), odd, even, v)
		return v
	}
	each(length("hashes"), 8, func(i reg.GPVirtual) {
		word := do(asm.VPBROADCASTQ, op.Mem{Base: packed})
		bases := merge(do(asm.VPSRLVQ, word, evenSteps), do(asm.VPSLLVQ, word, oddSteps))
		reverse, forward := andNot(mask, bases), do(asm.VPSHUFB, bases, backwards)
		forward = or(do(asm.VPSHUFB, high, and(forward, nibbles)), do(asm.VPSHUFB, low, and(do(asm.VPSRLW, forward, op.U8(4)), nibbles)))
		forward = do(asm.VPSRLVD, forward, shift)
		least := do(asm.VPMINUD, forward, reverse)
		// The lowest bit is set, and then cleared where the forward strand is the least.
		hashes := or(merge(mix(least), up(mix(down(least)))), lowest)
		asm.VMOVDQU(do(asm.VPADDD, hashes, do(asm.VPCMPEQD, least, forward)), op.Mem{Base: out, Index: i, Scale: 4})
		asm.ADDQ(op.U8(2), packed)
	})
	leave()
}

// minima finds those of eight spans at once, and moves the ones that are new to the front.
func minima(selected op.Mem) {
	rotate := words("rotate", 7, 2<<32|1, 4<<32|3, 6<<32|5)

	asm.TEXT("minimaAVX2", asm.NOSPLIT, "func(found, hashes []uint32, width int) (n int)")
	found, hashes, width, spans := slice("found"), slice("hashes"), asm.Load(asm.Param("width"), asm.GP64()), length("hashes")
	asm.SUBQ(width, spans)
	asm.INCQ(spans)
	lanes, n, before, turn := address(selected), asm.GP64(), zero(), load(rotate)
	asm.XORQ(n, n)
	asm.VPCMPEQD(before, before, before)
	each(spans, 8, func(i reg.GPVirtual) {
		start, left := address(op.Mem{Base: hashes, Index: i, Scale: 4}), asm.GP64()
		least := load(op.Mem{Base: start})
		asm.MOVQ(width, left)
		asm.Label("span")
		asm.VPMINUD(op.Mem{Base: start, Index: left, Scale: 4, Disp: -4}, least, least)
		asm.DECQ(left)
		asm.JNZ(op.LabelRef("span"))

		turned, which := do(asm.VPERMD, turn, least), asm.GP64()
		asm.VPBLENDD(op.U8(1), before, turned, before)
		asm.VMOVMSKPS(do(asm.VPCMPEQD, before, least), which.As32())
		asm.VMOVDQA(turned, before)
		asm.XORQ(op.U32(0xff), which)
		// The last spans may be fewer than eight.
		eight := asm.GP64()
		asm.MOVQ(op.U32(8), eight)
		asm.MOVQ(spans, left)
		asm.SUBQ(i, left)
		asm.CMPQ(left, eight)
		asm.CMOVQGT(eight, left)
		asm.BZHIQ(left, which, which)
		order := do(asm.VPMOVZXBD, op.Mem{Base: lanes, Index: which, Scale: 8})
		asm.VMOVDQU(do(asm.VPERMD, order, least), op.Mem{Base: found, Index: n, Scale: 4})
		asm.POPCNTQ(which, which)
		asm.ADDQ(which, n)
	})
	asm.Store(n, asm.Return("n"))
	leave()
}
