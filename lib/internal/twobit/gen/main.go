// Command gen writes the AVX2 twins of the loops of package twobit, whose names it uses. It is a
// module of its own so that wad does not depend on avo.
package main

import (
	"encoding/binary"
	"flag"
	"log"
	"math/bits"

	asm "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	if err := flag.Set("out", "../loops_amd64.s"); err != nil {
		log.Fatal(err)
	}
	selected := selectedLanes()
	pack()
	fillWindows()
	t := newTallies(selected)
	t.above()
	t.tally()
	t.tallyFours()
	hash()
	minima(selected)
	asm.Generate()
}

// slice returns where a slice among the arguments starts, and length its length.
func slice(name string) reg.Register  { return asm.Load(asm.Param(name).Base(), asm.GP64()) }
func length(name string) reg.Register { return asm.Load(asm.Param(name).Len(), asm.GP64()) }

// each emits body for i = 0, step, … below count, which may be 0.
func each(count reg.Register, step uint8, body func(i reg.GPVirtual)) {
	i := asm.GP64()
	asm.XORQ(i, i)
	asm.JMP(op.LabelRef("test"))
	asm.Label("loop")
	body(i)
	asm.ADDQ(op.U8(step), i)
	asm.Label("test")
	asm.CMPQ(i, count)
	asm.JLT(op.LabelRef("loop"))
}

func leave() {
	asm.VZEROUPPER()
	asm.RET()
}

// do emits an instruction, with its operands in Intel's order, and returns the new register that it writes.
func do(instruction func(...op.Op), operands ...op.Op) reg.VecVirtual {
	result := asm.YMM()
	all := []op.Op{result}
	for _, o := range operands {
		all = append([]op.Op{o}, all...)
	}
	instruction(all...)
	return result
}

// two and three fit the instructions that take just so many operands to do.
func two(instruction func(a, b op.Op)) func(...op.Op) {
	return func(o ...op.Op) { instruction(o[0], o[1]) }
}

func three(instruction func(a, b, c op.Op)) func(...op.Op) {
	return func(o ...op.Op) { instruction(o[0], o[1], o[2]) }
}

func and(a, b op.Op) reg.VecVirtual    { return do(three(asm.VPAND), a, b) }
func or(a, b op.Op) reg.VecVirtual     { return do(three(asm.VPOR), a, b) }
func xor(a, b op.Op) reg.VecVirtual    { return do(three(asm.VPXOR), a, b) }
func andNot(a, b op.Op) reg.VecVirtual { return do(three(asm.VPANDN), b, a) }
func load(from op.Mem) reg.VecVirtual  { return do(two(asm.VMOVDQU), from) }

func zero() reg.VecVirtual {
	v := asm.YMM()
	asm.VPXOR(v, v, v)
	return v
}

// words returns a vector in memory that holds these words, over and over.
func words(name string, values ...uint64) op.Mem {
	m := asm.GLOBL(name, asm.RODATA|asm.NOPTR)
	for i := range 4 {
		asm.DATA(8*i, op.U64(values[i%len(values)]))
	}
	return m
}

// lookup returns a table for VPSHUFB.
func lookup(name string, entry func(i byte) byte) op.Mem {
	var table [16]byte
	for i := range table {
		table[i] = entry(byte(i))
	}
	return words(name, binary.LittleEndian.Uint64(table[:]), binary.LittleEndian.Uint64(table[8:]))
}

// selectedLanes returns a table that lists, a byte each, the bits that are set in each number below 256.
func selectedLanes() op.Mem {
	m := asm.GLOBL("selected", asm.RODATA|asm.NOPTR)
	for mask := range 256 {
		var list uint64
		for rest, at := uint(mask), 0; rest != 0; rest, at = rest&(rest-1), at+8 {
			list |= uint64(bits.TrailingZeros(rest)) << at
		}
		asm.DATA(8*mask, op.U64(list))
	}
	return m
}

func address(m op.Mem) reg.Register {
	r := asm.GP64()
	asm.LEAQ(m, r)
	return r
}
