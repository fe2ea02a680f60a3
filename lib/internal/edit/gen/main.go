// Command gen writes the AVX2 twin of crossLevenshtein, whose names it uses.
// It is a module of its own so that wad does not depend on avo.
//
// The four words of a strip are the four lanes of a register. A word needs the carries of the
// word above, so each lane runs two columns behind the one before it: one would do, but the
// second hides the time that a carry takes to cross lanes. Until its first column arrives, a lane
// is fed no match and no rise, which leave the table's left edge as it is.
package main

import (
	"flag"
	"log"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	lanes = 4
	skew  = 2
	lag   = skew * (lanes - 1) // columns from the first lane to the last
)

// A wavefront is the registers that live from step to step.
type wavefront struct {
	text, length, carries, slots, lastSlot, masks, column reg.Register

	ones, up, down reg.VecVirtual
	matches        [lag]reg.VecVirtual  // for the coming steps, as far as they are known
	handed         [skew]reg.VecVirtual // carries for the coming steps
}

func main() {
	for name, value := range map[string]string{"out": "../wavefront_amd64.s", "stubs": "../wavefront_amd64.go", "pkg": "edit"} {
		if err := flag.Set(name, value); err != nil {
			log.Fatal(err)
		}
	}
	build.TEXT("wavefrontAVX2", build.NOSPLIT,
		"func(up, down *[4]uint64, text []int32, carries *uint8, slots []uint16, masks *[4]uint64)")
	build.Pragma("noescape")
	build.Doc("wavefrontAVX2 takes a strip across a text of at least 6 symbols, and stores its last column.")

	w := newWavefront()
	for range lag {
		w.step(w.read())
	}
	build.JMP(operand.LabelRef("more"))
	build.Label("column")
	w.write(w.step(w.read()))
	build.Label("more")
	build.CMPQ(w.column, w.length)
	build.JLT(operand.LabelRef("column"))

	for lane := range lanes {
		if lane > 0 {
			for range skew {
				w.write(w.step(w.ones, w.ones)) // the lanes that get these are finished
			}
		}
		store(w.up, "up", lane)
		store(w.down, "down", lane)
	}
	build.VZEROUPPER()
	build.RET()
	build.Generate()
}

func newWavefront() *wavefront {
	w := &wavefront{
		text:     build.Load(build.Param("text").Base(), build.GP64()),
		length:   build.Load(build.Param("text").Len(), build.GP64()),
		carries:  build.Load(build.Param("carries"), build.GP64()),
		slots:    build.Load(build.Param("slots").Base(), build.GP64()),
		lastSlot: build.Load(build.Param("slots").Len(), build.GP64()),
		masks:    build.Load(build.Param("masks"), build.GP64()),
		column:   build.GP64(),
		ones:     build.YMM(),
		up:       build.YMM(),
		down:     zero(),
	}
	build.DECQ(w.lastSlot)
	build.XORQ(w.column, w.column)
	build.VPCMPEQQ(w.down, w.down, w.up)
	build.VPSRLQ(operand.U8(63), w.up, w.ones)
	for i := range w.matches {
		w.matches[i] = zero()
	}
	for i := range w.handed {
		w.handed[i] = build.YMM()
		build.VMOVDQA(w.ones, w.handed[i])
	}
	return w
}

// read returns the mask of the next column's symbol, and in lane 0 its carries.
func (w *wavefront) read() (mask, carry reg.VecVirtual) {
	mask, carry = build.YMM(), build.YMM()
	r := build.GP64()
	build.MOVLQZX(operand.Mem{Base: w.text, Index: w.column, Scale: 4}, r)
	build.CMPQ(r, w.lastSlot)
	build.CMOVQHI(w.lastSlot, r)
	build.MOVWQZX(operand.Mem{Base: w.slots, Index: r, Scale: 2}, r)
	build.SHLQ(operand.U8(5), r)
	build.VMOVDQU(operand.Mem{Base: w.masks, Index: r, Scale: 1}, mask)
	build.MOVBQZX(operand.Mem{Base: w.carries, Index: w.column, Scale: 1}, r)
	build.VMOVQ(r, carry.AsX())
	return mask, carry
}

// step moves every lane on by a column, and returns the last lane's carries in lane 0.
func (w *wavefront) step(mask, carry reg.VecVirtual) reg.VecVirtual {
	match, in := build.YMM(), build.YMM()
	build.VPBLENDD(laneBits(0), mask, w.matches[0], match)
	for i := 1; i < lag; i++ {
		if i%skew == 0 {
			build.VPBLENDD(laneBits(i/skew), mask, w.matches[i], w.matches[i-1])
		} else {
			build.VMOVDQA(w.matches[i], w.matches[i-1])
		}
	}
	build.VMOVDQA(mask, w.matches[lag-1])
	build.VPBLENDD(laneBits(0), carry, w.handed[0], in)
	build.VMOVDQA(w.handed[1], w.handed[0])

	// The same cells as in Go, arranged for a short chain from column to column in 16 registers.
	from, level := or(match, shiftRight(in, 1)), or(match, w.down)
	sum := add(and(from, w.up), w.up)
	noRise := andNot(or(sum, or(from, w.up)), w.down)
	fall := andNot(w.up, andNot(sum, from))

	fallOut := shiftRight(fall, 63)
	out := or(add(fallOut, fallOut), shiftRight(noRise, 63))
	build.VPERMQ(operand.U8(0b10_01_00_11), out, w.handed[1])

	fall = or(add(fall, fall), shiftRight(in, 1))
	noRise = or(add(noRise, noRise), and(in, w.ones))
	build.VPOR(fall, andNot(noRise, level), w.up)
	build.VPANDN(level, noRise, w.down)
	build.INCQ(w.column)
	return w.handed[1]
}

// write hands the carries of the column that the last lane has just left to the next strip.
func (w *wavefront) write(carry reg.VecVirtual) {
	build.VPEXTRB(operand.U8(0), carry.AsX(), operand.Mem{Base: w.carries, Index: w.column, Scale: 1, Disp: -lag - 1})
}

// store copies one lane of v to the same word of the named argument.
func store(v reg.VecVirtual, name string, lane int) {
	word := applyMaskable(build.VPERMQ, operand.U8(lane), v)
	build.VMOVQ(word.AsX(), operand.Mem{Base: build.Load(build.Param(name), build.GP64()), Disp: 8 * lane})
}

func laneBits(lane int) operand.U8 { return 0b11 << (2 * lane) }

// apply emits an instruction into a new register.
func apply(instruction func(a, b, result operand.Op), a, b operand.Op) reg.VecVirtual {
	result := build.YMM()
	instruction(a, b, result)
	return result
}

// applyMaskable is apply for the instructions to which avo also allows an AVX-512 mask.
func applyMaskable(instruction func(...operand.Op), a, b operand.Op) reg.VecVirtual {
	return apply(func(a, b, result operand.Op) { instruction(a, b, result) }, a, b)
}

func and(a, b reg.VecVirtual) reg.VecVirtual    { return apply(build.VPAND, a, b) }
func andNot(a, b reg.VecVirtual) reg.VecVirtual { return apply(build.VPANDN, a, b) }
func or(a, b reg.VecVirtual) reg.VecVirtual     { return apply(build.VPOR, a, b) }
func add(a, b reg.VecVirtual) reg.VecVirtual    { return applyMaskable(build.VPADDQ, a, b) }

func shiftRight(v reg.VecVirtual, n operand.U8) reg.VecVirtual {
	return applyMaskable(build.VPSRLQ, n, v)
}

func zero() reg.VecVirtual {
	v := build.YMM()
	build.VPXOR(v, v, v)
	return v
}
