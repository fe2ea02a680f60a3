// Command gen writes the AVX2 twins of crossLevenshtein and crossLCS, whose names it uses. Each
// lane of a register is another text. It is a module of its own so that wad does not depend on avo.
package main

import (
	"flag"
	"log"

	asm "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	lanes      = 4
	stripWords = 4
	vectorSize = 32
)

func main() {
	for name, value := range map[string]string{"out": "../lanes_amd64.s", "stubs": "../lanes_amd64.go", "pkg": "edit"} {
		if err := flag.Set(name, value); err != nil {
			log.Fatal(err)
		}
	}
	loop("levenshteinAVX2", levenshtein)
	loop("lcsAVX2", lcs)
	asm.Generate()
}

// A rule takes one word of the state to the next column. It reads the two carries from the word
// above and replaces them.
type rule func(up, down op.Mem, match reg.VecVirtual, carries *[2]reg.VecVirtual)

func levenshtein(upCell, downCell op.Mem, match reg.VecVirtual, carries *[2]reg.VecVirtual) {
	up, down := read(upCell), read(downCell)
	noRiseIn, fallIn := carries[0], carries[1]
	from := or(match, fallIn)
	level := or(xor(add(and(from, up), up), up), or(from, down))
	noRise, fall := xor(or(level, up), down), and(level, up)
	*carries = [2]reg.VecVirtual{topBit(noRise), topBit(fall)}
	noRise, fall = or(add(noRise, noRise), noRiseIn), or(add(fall, fall), fallIn)
	asm.VMOVDQU(or(fall, andNot(noRise, level)), upCell)
	asm.VMOVDQU(andNot(level, noRise), downCell)
}

func lcs(flatCell, _ op.Mem, match reg.VecVirtual, carries *[2]reg.VecVirtual) {
	flat := read(flatCell)
	matched := and(flat, match)
	sum := add(add(flat, matched), carries[0])
	carries[0] = topBit(or(matched, andNot(flat, sum)))
	asm.VMOVDQU(or(sum, xor(flat, matched)), flatCell)
}

// loop writes a function that takes a strip of so many words from column from to column to.
func loop(name string, step rule) {
	asm.TEXT(name, asm.NOSPLIT, "func(state *[2][4][4]uint64, texts *[4]*int32, from, to, words int, carries *[2][4]uint64, slots []uint16, masks *[4]uint64)")
	asm.Pragma("noescape")
	load := func(name string) reg.Register { return asm.Load(asm.Param(name), asm.GP64()) }
	state, texts, column, words, handed, masks := load("state"), load("texts"), load("from"), load("words"), load("carries"), load("masks")
	slots, lastSlot := asm.Load(asm.Param("slots").Base(), asm.GP64()), asm.Load(asm.Param("slots").Len(), asm.GP64())
	asm.DECQ(lastSlot)

	asm.Label("column")
	var rows [lanes]op.Mem
	for lane := range rows {
		r := asm.GP64()
		asm.MOVQ(op.Mem{Base: texts, Disp: 8 * lane}, r)
		asm.MOVL(op.Mem{Base: r, Index: column, Scale: 4}, r.As32())
		asm.CMPQ(r, lastSlot)
		asm.CMOVQHI(lastSlot, r)
		asm.MOVWQZX(op.Mem{Base: slots, Index: r, Scale: 2}, r)
		asm.SHLQ(op.U8(5), r)
		rows[lane] = op.Mem{Base: masks, Index: r, Scale: 1}
	}
	cells := [2]op.Mem{{Base: handed}, {Base: handed, Disp: vectorSize}}
	carries := [2]reg.VecVirtual{read(cells[0]), read(cells[1])}
	var matches [2]reg.VecVirtual
	for word := range stripWords {
		if word%2 == 0 {
			matches = transpose(rows, 8*word)
		}
		step(op.Mem{Base: state, Disp: word * vectorSize}, op.Mem{Base: state, Disp: (stripWords + word) * vectorSize}, matches[word%2], &carries)
		if word+1 < stripWords {
			asm.CMPQ(words, op.U8(word+1))
			asm.JE(op.LabelRef("next"))
		}
	}
	asm.Comment("Only a full strip can have another below it.")
	asm.VMOVDQU(carries[0], cells[0])
	asm.VMOVDQU(carries[1], cells[1])

	asm.Label("next")
	asm.ADDQ(op.U8(2*vectorSize), handed)
	asm.INCQ(column)
	asm.CMPQ(column, load("to"))
	asm.JLT(op.LabelRef("column"))
	asm.VZEROUPPER()
	asm.RET()
}

// transpose returns the two words at offset of each lane's mask.
func transpose(rows [lanes]op.Mem, offset int) [2]reg.VecVirtual {
	even, odd, first, second := asm.YMM(), asm.YMM(), asm.YMM(), asm.YMM()
	for lane, v := range []reg.VecVirtual{even, odd} {
		asm.VMOVDQU(rows[lane].Offset(offset), v.AsX())
		asm.VINSERTI128(op.U8(1), rows[lane+2].Offset(offset), v, v)
	}
	asm.VPUNPCKLQDQ(odd, even, first)
	asm.VPUNPCKHQDQ(odd, even, second)
	return [2]reg.VecVirtual{first, second}
}

func read(from op.Mem) reg.VecVirtual {
	v := asm.YMM()
	asm.VMOVDQU(from, v)
	return v
}

// apply emits an instruction into a new register.
func apply(instruction func(a, b, result op.Op), a, b op.Op) reg.VecVirtual {
	result := asm.YMM()
	instruction(a, b, result)
	return result
}

// applyMaskable is apply for the instructions to which avo also allows an AVX-512 mask.
func applyMaskable(instruction func(...op.Op), a, b op.Op) reg.VecVirtual {
	return apply(func(a, b, result op.Op) { instruction(a, b, result) }, a, b)
}

func and(a, b reg.VecVirtual) reg.VecVirtual    { return apply(asm.VPAND, a, b) }
func andNot(a, b reg.VecVirtual) reg.VecVirtual { return apply(asm.VPANDN, a, b) }
func or(a, b reg.VecVirtual) reg.VecVirtual     { return apply(asm.VPOR, a, b) }
func xor(a, b reg.VecVirtual) reg.VecVirtual    { return apply(asm.VPXOR, a, b) }
func add(a, b reg.VecVirtual) reg.VecVirtual    { return applyMaskable(asm.VPADDQ, a, b) }
func topBit(v reg.VecVirtual) reg.VecVirtual    { return applyMaskable(asm.VPSRLQ, op.U8(63), v) }
