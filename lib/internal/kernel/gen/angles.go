package main

import (
	"fmt"
	"log"
	"math"

	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// terms is the length of angle.Series. The generated signatures make a mismatch a compile error.
const terms = 18

// instructionSet is a vector width for the loops over float64.
type instructionSet struct {
	name   string
	vector func() reg.VecVirtual
	masked bool // comparisons go to mask registers
}

var (
	avx2   = instructionSet{"AVX2", YMM, false}
	avx512 = instructionSet{"AVX512", ZMM, true}
)

// slot returns where an argument or result lies. Load and Store would use SSE moves, which stall
// some processors among AVX code.
func slot(c gotypes.Component) Mem {
	basic, err := c.Resolve()
	if err != nil {
		log.Fatal(err)
	}
	return basic.Addr
}

// argument returns a float64 argument in every lane.
func (set instructionSet) argument(name string) reg.VecVirtual {
	v := set.vector()
	VBROADCASTSD(slot(Param(name)), v)
	return v
}

// constant returns the given bits in every lane.
func (set instructionSet) constant(bits uint64) reg.VecVirtual {
	word, v := GP64(), set.vector()
	MOVQ(U64(bits), word)
	VMOVQ(word, v.AsX())
	VBROADCASTSD(v.AsX(), v)
	return v
}

// activeList returns the start and the end of the argument active.
func activeList() (start, end reg.Register) {
	start, end = Load(Param("active").Base(), GP64()), Load(Param("active").Len(), GP64())
	LEAQ(at(start, end, 4), end)
	return start, end
}

// sift is the first half of Advance. It drops the groups with no running column, and leaves a
// weight for each column, zero if it has stopped, so that angles needs no masks.
func (set instructionSet) sift() {
	function("sift"+set.name, "func(active []int32, dots *int32, sums *float64, levels *int64, weights *float64, weight, limit float64) (kept int)")
	const lessThan = 1
	next, end := activeList()
	active := Load(Param("active").Base(), GP64())
	dots, sums, levels, weights := load("dots"), load("sums"), load("levels"), load("weights")
	weight, limit, zero := set.argument("weight"), set.argument("limit"), set.constant(0)
	var one reg.VecVirtual
	if set.masked {
		one = set.constant(1)
	}
	kept := GP64()
	XORQ(kept, kept)

	Label("group")
	CMPQ(next, end)
	JAE(LabelRef("done"))
	column, running := GP64(), GP32()
	dot, sum, level, weighed := set.vector(), set.vector(), set.vector(), set.vector()
	MOVL(Mem{Base: next}, column.As32())
	VCVTDQ2PD(at(dots, column, 4), dot)
	VMOVUPD(at(sums, column, 8), sum)
	VMOVUPD(at(levels, column, 8), level)
	if set.masked {
		shared, mask := K(), K()
		VCMPPD(Imm(lessThan), dot, zero, shared)
		VCMPPD(Imm(lessThan), limit, sum, shared, mask)
		VPADDQ(one, level, mask, level)
		VMOVAPD_Z(weight, mask, weighed)
		KMOVW(mask, running)
	} else {
		mask := set.vector()
		VCMPPD(Imm(lessThan), dot, zero, dot)
		VCMPPD(Imm(lessThan), limit, sum, sum)
		VANDPD(dot, sum, mask)
		VPSUBQ(mask, level, level)
		VANDPD(mask, weight, weighed)
		VMOVMSKPD(mask, running)
	}
	VMOVUPD(level, at(levels, column, 8))
	VMOVUPD(weighed, at(weights, column, 8))
	MOVL(column.As32(), at(active, kept, 4))
	Comment("NEG sets the carry if any column runs.")
	NEGL(running)
	ADCQ(Imm(0), kept)
	ADDQ(Imm(4), next)
	JMP(LabelRef("group"))

	Label("done")
	Store(kept, Return("kept"))
	leave()
}

// angles is the second half of Advance: angle.Exact, operation for operation. It takes two groups
// a turn to hide the polynomial's latency, and takes an odd last group twice.
func (set instructionSet) angles() {
	function("angles"+set.name, fmt.Sprintf("func(active []int32, dots *int32, sums, weights, squared, inverse *float64, rowSquared, rowInverse float64, series *[%d]float64) (least float64)", terms))
	next, end := activeList()
	dots, sums, weights := load("dots"), load("sums"), load("weights")
	squared, inverse, series := load("squared"), load("inverse"), load("series")
	rowSquared, rowInverse := set.argument("rowSquared"), set.argument("rowInverse")
	half, least := set.constant(math.Float64bits(0.5)), set.constant(math.Float64bits(math.Inf(1)))

	Label("groups")
	CMPQ(next, end)
	JAE(LabelRef("done"))
	var groups [2]struct {
		column                 reg.GPVirtual
		sine, x, xx, even, odd reg.VecVirtual
	}
	second := GP64()
	LEAQ(Mem{Base: next, Disp: 4}, second)
	CMPQ(second, end)
	CMOVQEQ(next, second)
	for i, entry := range []reg.Register{next, second} {
		g := &groups[i]
		g.column, g.sine, g.x, g.xx = GP64(), set.vector(), set.vector(), set.vector()
		square, r := set.vector(), set.vector()
		MOVL(Mem{Base: entry}, g.column.As32())
		VCVTDQ2PD(at(dots, g.column, 4), g.x)
		VMULPD(g.x, g.x, square)
		VMOVUPD(at(squared, g.column, 8), g.sine)
		VFMSUB213PD(square, rowSquared, g.sine)
		VFMSUB231PD(g.x, g.x, square)
		VSUBPD(square, g.sine, g.sine)
		VSQRTPD(g.sine, g.sine)
		VMULPD(at(inverse, g.column, 8), rowInverse, r)
		VFMSUB213PD(half, r, g.x)
		VMULPD(r, g.sine, g.sine)
		VMULPD(g.x, g.x, g.xx)
	}
	for i := range groups {
		g := &groups[i]
		g.even, g.odd = set.vector(), set.vector()
		VBROADCASTSD(Mem{Base: series, Disp: 8 * (terms - 2)}, g.even)
		VBROADCASTSD(Mem{Base: series, Disp: 8 * (terms - 1)}, g.odd)
	}
	for term := terms - 3; term >= 0; term-- {
		coefficient := set.vector()
		VBROADCASTSD(Mem{Base: series, Disp: 8 * term}, coefficient)
		for _, g := range groups {
			VFMADD213PD(coefficient, g.xx, [2]reg.VecVirtual{g.even, g.odd}[term%2])
		}
	}
	for _, g := range groups {
		VFMADD231PD(g.odd, g.x, g.even)
		VMULPD(g.even, g.sine, g.sine)
		VMOVUPD(at(weights, g.column, 8), g.x)
		VFMADD213PD(at(sums, g.column, 8), g.x, g.sine)
	}
	for _, g := range groups {
		VMOVUPD(g.sine, at(sums, g.column, 8))
		VMINPD(g.sine, least, least)
	}
	ADDQ(Imm(8), next)
	JMP(LabelRef("groups"))

	Label("done")
	VMOVSD(set.minimum(least), slot(Return("least")))
	leave()
}

// minimum returns the smallest lane of v, which it overwrites.
func (set instructionSet) minimum(v reg.VecVirtual) reg.Register {
	other := YMM()
	if set.masked {
		VEXTRACTF64X4(Imm(1), v, other)
		VMINPD(other, v.AsY(), v.AsY())
	}
	VEXTRACTF128(Imm(1), v.AsY(), other.AsX())
	VMINPD(other.AsX(), v.AsX(), v.AsX())
	VUNPCKHPD(v.AsX(), v.AsX(), other.AsX())
	VMINPD(other.AsX(), v.AsX(), v.AsX())
	return v.AsX()
}
