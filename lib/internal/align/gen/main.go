// Command gen writes the AVX2 twin of fillRowsGo, whose names it uses. A register holds eight
// columns of a row. An insertion runs along the row, so it is a running maximum, which takes three
// steps within a register. It is a module of its own so that wad does not depend on avo.
package main

import (
	"flag"
	"log"

	asm "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// As in package align, whose tests hold the two loops to each other.
const (
	lanes                                        = 8
	match, mismatch, gapOpen, gapExtend, longGap = 2, 4, 4, 2, 20
	impossible                                   = -1 << 29
)

func main() {
	for name, value := range map[string]string{"out": "../rows_amd64.s", "stubs": "../rows_amd64.go", "pkg": "align"} {
		if err := flag.Set(name, value); err != nil {
			log.Fatal(err)
		}
	}
	fillRows()
	asm.Generate()
}

// series returns a vector in memory whose lanes run from first in steps of step.
func series(name string, first, step int32) op.Mem {
	m := asm.GLOBL(name, asm.RODATA|asm.NOPTR)
	for lane := range int32(lanes) {
		asm.DATA(int(4*lane), op.I32(first+lane*step))
	}
	return m
}

func fillRows() {
	gain, loss := series("gain", match+mismatch, 0), series("loss", mismatch, 0)
	open, extend, far := series("open", gapOpen, 0), series("extend", gapExtend, 0), series("far", longGap, 0)
	never := series("never", impossible, 0)
	slope, rise := series("slope", 0, gapExtend), series("rise", lanes*gapExtend, 0)

	asm.TEXT("fillRowsAVX2", asm.NOSPLIT, "func(cells, short, long []int32, read, ref []byte, width, shift int, floor int32) (best int32)")
	asm.Pragma("noescape")
	start := func(name string) reg.Register { return asm.Load(asm.Param(name).Base(), asm.GP64()) }
	cells, short, long, read, ref := start("cells"), start("short"), start("long"), start("read"), start("ref")
	rows := asm.Load(asm.Param("ref").Len(), asm.GP64())
	width, shift := asm.Load(asm.Param("width"), asm.GP64()), asm.Load(asm.Param("shift"), asm.GP64())
	floor, best := broadcast(asm.Load(asm.Param("floor"), asm.GP32())), load(never)

	asm.Label("row")
	above, j, letter := asm.GP64(), asm.GP64(), asm.GP32()
	asm.LEAQ(op.Mem{Base: cells, Index: shift, Scale: 4}, above)
	asm.LEAQ(op.Mem{Base: cells, Index: width, Scale: 4, Disp: 4}, cells)
	asm.MOVBLZX(op.Mem{Base: ref}, letter)
	base, ramp, shortCarry, longCarry := broadcast(letter), load(slope), load(never), load(never)
	asm.XORQ(j, j)
	at := func(row reg.Register, column int) op.Mem {
		return op.Mem{Base: row, Index: j, Scale: 4, Disp: 4 * column}
	}

	asm.Label("columns")
	same := asm.YMM()
	asm.VPMOVZXBD(op.Mem{Base: read, Index: j, Scale: 1}, same)
	asm.VPCMPEQD(base, same, same)
	asm.VPAND(gain, same, same)
	up := load(at(above, 1))
	shortDeletion := minus(larger(minus(up, open), at(short, 0)), extend)
	longDeletion := larger(minus(up, far), at(long, 0))
	asm.VMOVDQU(shortDeletion, at(short, 0))
	asm.VMOVDQU(longDeletion, at(long, 0))
	score := larger(larger(plus(minus(same, loss), at(above, 0)), floor), larger(shortDeletion, longDeletion))
	asm.VPMAXSD(score, best, best)
	shortInsertion := minus(runningMax(plus(score, ramp), shortCarry), plus(ramp, open))
	longInsertion := minus(runningMax(score, longCarry), far)
	asm.VMOVDQU(larger(larger(score, longInsertion), shortInsertion), at(cells, 1))
	asm.VPADDD(rise, ramp, ramp)
	asm.ADDQ(op.U8(lanes), j)
	asm.CMPQ(j, width)
	asm.JLT(op.LabelRef("columns"))

	asm.MOVL(op.I32(impossible), at(cells, 1))
	asm.LEAQ(op.Mem{Base: short, Index: shift, Scale: 4}, short)
	asm.LEAQ(op.Mem{Base: long, Index: shift, Scale: 4}, long)
	asm.ADDQ(shift, read)
	asm.INCQ(ref)
	asm.DECQ(rows)
	asm.JNE(op.LabelRef("row"))

	highest, result := load(never), asm.GP32()
	runningMax(best, highest)
	asm.VMOVD(highest.AsX(), result)
	asm.Store(result, asm.Return("best"))
	asm.VZEROUPPER()
	asm.RET()
}

// runningMax returns in each lane the largest of carry and of v up to that lane, and raises carry to the last.
func runningMax(v, carry reg.VecVirtual) reg.VecVirtual {
	v = larger(v, shuffle(v, 0b10_01_00_00))
	v = larger(v, shuffle(v, 0b01_00_01_00))
	lower := asm.YMM()
	asm.VINSERTI128(op.U8(1), shuffle(v, 0xff).AsX(), v, lower)
	v = larger(larger(v, lower), carry)
	last := shuffle(v, 0xff)
	asm.VPERM2I128(op.U8(0x11), last, last, carry)
	return v
}

// apply emits an instruction into a new register.
func apply(instruction func(...op.Op), a, b op.Op) reg.VecVirtual {
	result := asm.YMM()
	instruction(b, a, result)
	return result
}

func plus(a, b op.Op) reg.VecVirtual              { return apply(asm.VPADDD, a, b) }
func minus(a, b op.Op) reg.VecVirtual             { return apply(asm.VPSUBD, a, b) }
func larger(a, b op.Op) reg.VecVirtual            { return apply(asm.VPMAXSD, a, b) }
func shuffle(v op.Op, order op.U8) reg.VecVirtual { return apply(asm.VPSHUFD, v, order) }

func load(from op.Mem) reg.VecVirtual {
	v := asm.YMM()
	asm.VMOVDQU(from, v)
	return v
}

func broadcast(from reg.Register) reg.VecVirtual {
	v := asm.YMM()
	asm.VMOVD(from, v.AsX())
	asm.VPBROADCASTD(v.AsX(), v)
	return v
}
