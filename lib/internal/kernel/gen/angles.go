package main

import (
	"fmt"
	"log"
	"math"

	asm "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	group      = 8
	normsShift = 7 // a kernel.GroupNorms is 128 bytes
	rootBits   = 48
	// terms is the length of angle.Series. The signatures make a mismatch a compile error.
	terms = 18
)

// instructionSet is a vector width for the loop over angles.
type instructionSet struct {
	name   string
	vector func() reg.VecVirtual
	lanes  int
}

var (
	avx2   = instructionSet{"AVX2", asm.YMM, 4}
	avx512 = instructionSet{"AVX512", asm.ZMM, 8}
)

// broadcast returns a float64 from memory in every lane.
func (set instructionSet) broadcast(from op.Mem) reg.VecVirtual {
	v := set.vector()
	asm.VBROADCASTSD(from, v)
	return v
}

var constants = map[uint64]op.Mem{}

// constant returns memory that holds the bits for each lane of any vector.
func constant(bits uint64) op.Mem {
	if _, ok := constants[bits]; !ok {
		constants[bits] = asm.GLOBL(fmt.Sprintf("bits%016x", bits), asm.RODATA|asm.NOPTR)
		for lane := range group {
			asm.DATA(8*lane, op.U64(bits))
		}
	}
	return constants[bits]
}

func float(x float64) op.Mem { return constant(math.Float64bits(x)) }

// argument returns where an argument lies.
func argument(name string) op.Mem {
	basic, err := asm.Param(name).Resolve()
	if err != nil {
		log.Fatal(err)
	}
	return basic.Addr
}

// part is the columns of a group that one vector holds.
type part struct {
	first                  int
	sum, dot               reg.VecVirtual
	sine, x, xx, even, odd reg.VecVirtual
}

func (p *part) of(base reg.Register, size int) op.Mem {
	return op.Mem{Base: base, Disp: p.first * size}
}

// advance takes one group through all its levels before the next: the sums stay in registers, and
// the norms are read in order.
func (set instructionSet) advance(roots bool) {
	name := "advance" + set.name
	if roots {
		name = "advanceRoots" + set.name
	}
	function(name, fmt.Sprintf("func(dots *int32, roots *uint64, stride int, norms *float64, starts *uint32, groups, skipped int, "+
		"terms, own *float64, levels int, stop float64, sums *float64, counts *int64, least *[%d]float64, series *[%d]float64)", group, terms))
	column, series := asm.GP64(), load("series")
	asm.XORQ(column, column)

	asm.Label("group")
	norms, cell, sums, counts := asm.GP64(), asm.GP64(), load("sums"), load("counts")
	asm.MOVQ(column, norms)
	asm.SHRQ(op.Imm(1), norms)
	asm.MOVL(at(load("starts"), norms, 1), norms.As32())
	asm.ADDQ(argument("skipped"), norms)
	asm.SHLQ(op.Imm(normsShift), norms)
	asm.ADDQ(argument("norms"), norms)
	asm.MOVQ(column, cell)
	asm.LEAQ(at(sums, column, 8), sums)
	asm.LEAQ(at(counts, column, 8), counts)
	parts := make([]part, group/set.lanes)
	for i := range parts {
		parts[i] = part{first: i * set.lanes, sum: set.vector()}
		asm.VMOVUPD(parts[i].of(sums, 8), parts[i].sum)
	}
	term, own := load("terms"), load("own")

	countDown("level", load("levels"), func() {
		asm.Comment("The usual way out, tested first so that a wrong guess is found early.")
		dots, all := load("dots"), asm.YMM()
		asm.LEAQ(at(dots, cell, 4), dots)
		if roots {
			set.wholeDots(parts, dots, cell)
		} else {
			asm.VMOVDQU(op.Mem{Base: dots}, all)
			asm.VPTEST(all, all)
		}
		asm.JZ(op.LabelRef("stopped"))

		for i := range parts {
			p := &parts[i]
			p.x = set.vector()
			if roots {
				set.fixedToFloat(p)
			} else {
				asm.VCVTDQ2PD(p.of(dots, 4), p.x)
			}
			var blur op.Op
			if roots {
				blur = float(0x1p-48)
			}
			first := norm{set.broadcast(op.Mem{Base: own}), set.broadcast(op.Mem{Base: own, Disp: 8})}
			set.sine(p, first, p.of(norms, 8), p.of(norms, 8).Offset(8*group), blur)
		}
		set.polynomial(parts, series)
		set.accumulate(parts, dots, term, counts)
		asm.JZ(op.LabelRef("stopped"))

		asm.ADDQ(argument("stride"), cell)
		asm.SUBQ(op.I8(-1<<normsShift), norms)
		asm.ADDQ(op.Imm(16), term)
		asm.ADDQ(op.Imm(16), own)
	})
	least := load("least")
	for _, p := range parts {
		v := set.vector()
		asm.VMINPD(p.of(least, 8), p.sum, v)
		asm.VMOVUPD(v, p.of(least, 8))
	}

	asm.Label("stopped")
	for _, p := range parts {
		asm.VMOVUPD(p.sum, p.of(sums, 8))
	}
	asm.ADDQ(op.Imm(group), column)
	end := load("groups")
	asm.SHLQ(op.Imm(3), end)
	asm.CMPQ(column, end)
	asm.JB(op.LabelRef("group"))
	leave()
}

// angles takes a group of the levels of one pair at a time.
func (set instructionSet) angles() {
	const row = 8 * 32 // the bytes of an array of a kernel.PairLevels
	function("angles"+set.name, fmt.Sprintf("func(levels *float64, groups int, blur float64, series *[%d]float64)", terms))
	levels, series := load("levels"), load("series")
	countDown("group", load("groups"), func() {
		parts := make([]part, group/set.lanes)
		for i := range parts {
			p := &parts[i]
			p.first, p.x = i*set.lanes, set.vector()
			var norms [2]norm
			for side := range norms {
				n, one := norm{set.vector(), set.vector()}, set.broadcast(float(1))
				asm.VMOVUPD(p.of(levels, 8).Offset(side*row), n.squared)
				asm.VSQRTPD(n.squared, n.inverse)
				asm.VDIVPD(n.inverse, one, n.inverse)
				norms[side] = n
			}
			asm.VMOVUPD(p.of(levels, 8).Offset(2*row), p.x)
			set.sine(p, norms[0], norms[1].squared, norms[1].inverse, set.broadcast(argument("blur")))
		}
		set.polynomial(parts, series)
		for _, p := range parts {
			asm.VMOVUPD(p.sine, p.of(levels, 8).Offset(3*row))
		}
		asm.ADDQ(op.Imm(8*group), levels)
	})
	leave()
}

// wholeDots sets each part's dot to its dot product in fixed point, and the zero flag if all are 0.
func (set instructionSet) wholeDots(parts []part, dots, cell reg.Register) {
	roots := load("roots")
	for i := range parts {
		p := &parts[i]
		p.dot = set.vector()
		asm.VPMOVZXDQ(p.of(dots, 4), p.dot)
		asm.VPSLLQ(op.Imm(rootBits), p.dot, p.dot)
		asm.VPADDQ(at(roots, cell, 8).Offset(8*p.first), p.dot, p.dot)
	}
	if set.lanes == group {
		shared := asm.K()
		asm.VPTESTMQ(parts[0].dot, parts[0].dot, shared)
		asm.KORTESTW(shared, shared)
		return
	}
	either := asm.YMM()
	asm.VPOR(parts[0].dot, parts[1].dot, either)
	asm.VPTEST(either, either)
}

// fixedToFloat sets p.x to the float nearest to p.dot. Each half of the
// integer is put under an exponent that makes it an exact float, so only their sum is rounded.
func (set instructionSet) fixedToFloat(p *part) {
	const low, high = 1 << (52 - rootBits), 1 << (84 - rootBits)
	upper := set.vector()
	asm.VPSRLQ(op.Imm(32), p.dot, upper)
	asm.VPSLLQ(op.Imm(32), p.dot, p.x)
	asm.VPSRLQ(op.Imm(32), p.x, p.x)
	asm.VPADDQ(float(high), upper, upper)
	asm.VPADDQ(float(low), p.x, p.x)
	asm.VSUBPD(float(high+low), upper, upper)
	asm.VADDPD(upper, p.x, p.x)
}

// norm is an angle.Norm in each lane.
type norm struct{ squared, inverse reg.VecVirtual }

// sine takes p.x from the dot product to the cosine less ½, and sets p.sine. It overwrites the first norm.
// With polynomial it is angle.Exact or, given the blur of rounding, angle.Rounded, operation for operation.
func (set instructionSet) sine(p *part, first norm, squared, inverse, blur op.Op) {
	square, residue := set.vector(), set.vector()
	p.sine, p.xx = first.squared, set.vector()
	asm.VMULPD(p.x, p.x, square)
	asm.VFMSUB132PD(squared, square, p.sine)
	asm.VMOVAPD(square, residue)
	asm.VFMSUB231PD(p.x, p.x, residue)
	asm.VSUBPD(residue, p.sine, p.sine)
	if blur != nil {
		const greaterThan = 14
		asm.VMULPD(blur, square, square)
		if set.lanes == group {
			open := asm.K()
			asm.VCMPPD(op.Imm(greaterThan), square, p.sine, open)
			asm.VMOVAPD_Z(p.sine, open, p.sine)
		} else {
			asm.VCMPPD(op.Imm(greaterThan), square, p.sine, square)
			asm.VANDPD(square, p.sine, p.sine)
		}
	}
	asm.VSQRTPD(p.sine, p.sine)
	r := first.inverse
	asm.VMULPD(inverse, r, r)
	asm.VFMSUB213PD(float(0.5), r, p.x)
	asm.VMULPD(r, p.sine, p.sine)
	asm.VMULPD(p.x, p.x, p.xx)
}

// polynomial turns each part's sine into its angle.
func (set instructionSet) polynomial(parts []part, series reg.Register) {
	coefficient := func(i int) reg.VecVirtual { return set.broadcast(op.Mem{Base: series, Disp: 8 * i}) }
	for i := range parts {
		parts[i].even, parts[i].odd = coefficient(terms-2), coefficient(terms-1)
	}
	for i := terms - 3; i >= 0; i-- {
		c := coefficient(i)
		for _, p := range parts {
			asm.VFMADD213PD(c, p.xx, [2]reg.VecVirtual{p.even, p.odd}[i%2])
		}
	}
	for _, p := range parts {
		asm.VFMADD231PD(p.odd, p.x, p.even)
		asm.VMULPD(p.even, p.sine, p.sine)
	}
}

// accumulate adds the angles of the running columns, and sets the zero flag if there are none.
// Sums and limits are never negative, so they can be compared as integers, which is quicker.
func (set instructionSet) accumulate(parts []part, dots, term, counts reg.Register) {
	weight, limit := set.broadcast(op.Mem{Base: term}), set.broadcast(op.Mem{Base: term, Disp: 8})
	asm.VMINPD(set.broadcast(argument("stop")), limit, limit)
	var masks []reg.VecVirtual
	for _, p := range parts {
		dot, count := p.dot, set.vector()
		if dot == nil { // raw products are loaded again, which is cheaper than keeping them
			dot = set.vector()
			asm.VPMOVZXDQ(p.of(dots, 4), dot)
		}
		asm.VMOVUPD(p.of(counts, 8), count)
		if set.lanes == group {
			shared, running := asm.K(), asm.K()
			asm.VPTESTMQ(dot, dot, shared)
			asm.VPCMPGTQ(p.sum, limit, shared, running)
			asm.VPADDQ(constant(1), count, running, count)
			asm.VFMADD231PD(weight, p.sine, running, p.sum)
			asm.KORTESTW(running, running)
		} else {
			running := set.vector()
			asm.VPCMPGTQ(constant(0), dot, dot)
			asm.VPCMPGTQ(p.sum, limit, running)
			asm.VPAND(dot, running, running)
			asm.VPSUBQ(running, count, count)
			asm.VPAND(running, p.sine, p.sine)
			asm.VFMADD231PD(weight, p.sine, p.sum)
			masks = append(masks, running)
		}
		asm.VMOVUPD(count, p.of(counts, 8))
	}
	if len(masks) > 0 {
		asm.VPOR(masks[1], masks[0], masks[0])
		asm.VPTEST(masks[0], masks[0])
	}
}
