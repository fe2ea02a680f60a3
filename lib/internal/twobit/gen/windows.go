package main

import (
	asm "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	lengthShift = 58
	everyByte   = 0x0101010101010101
)

func pack() {
	low := words("twoBits", 3*everyByte)
	letterOf := lookup("letters", func(code byte) byte { return "ACGT"[code&3] })
	pairs, fours := words("pairs", 0x0401040104010401), words("fours", 0x0010000100100001)
	firstBytes := words("firstBytes", 0x808080800c080400, ^uint64(0), 0x0c08040080808080, ^uint64(0))

	asm.TEXT("packAVX2", asm.NOSPLIT, "func(packed, letters []byte) (plain bool)")
	packed, letters, wrong, table := slice("packed"), slice("letters"), zero(), load(letterOf)
	each(length("letters"), 32, func(i reg.GPVirtual) {
		v := load(op.Mem{Base: letters, Index: i, Scale: 1})
		codes := and(xor(do(asm.VPSRLW, v, op.U8(1)), do(asm.VPSRLW, v, op.U8(2))), low)
		asm.VPOR(xor(do(asm.VPSHUFB, table, codes), v), wrong, wrong)
		codes = do(asm.VPSHUFB, do(asm.VPMADDWD, do(asm.VPMADDUBSW, codes, pairs), fours), firstBytes)
		upper := asm.XMM()
		asm.VEXTRACTI128(op.U8(1), codes, upper)
		asm.VPOR(codes.AsX(), upper, upper)
		asm.VMOVQ(upper, op.Mem{Base: packed})
		asm.ADDQ(op.U8(8), packed)
	})
	plain := asm.GP8()
	asm.VPTEST(wrong, wrong)
	asm.SETEQ(plain)
	asm.Store(plain, asm.Return("plain"))
	leave()
}

func fillWindows() {
	steps, bases, full := words("steps", 0, 2, 4, 6), words("bases", 1<<lengthShift-1), words("full", lengthShift<<lengthShift)

	asm.TEXT("fillWindowsAVX2", asm.NOSPLIT, "func(windows []uint64, packed []byte)")
	out, packed := slice("windows"), slice("packed")
	shifts, mask, top := load(steps), load(bases), load(full)
	each(length("windows"), 4, func(i reg.GPVirtual) {
		v := do(asm.VPSRLVQ, do(asm.VPBROADCASTQ, op.Mem{Base: packed}), shifts)
		asm.VMOVDQU(or(and(v, mask), top), op.Mem{Base: out, Index: i, Scale: 8})
		asm.INCQ(packed)
	})
	leave()
}
