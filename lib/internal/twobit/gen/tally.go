package main

import (
	asm "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The tallies set a bit for each base on which two windows agree, and count those bits in bytes.
type tallies struct {
	selected, one, eight, secondBits op.Mem
	places                           [3]op.Mem
}

func newTallies(selected op.Mem) *tallies {
	return &tallies{
		selected, words("one", 1), words("eight", 8<<32|8), words("secondBits", 0xaa*everyByte),
		[...]op.Mem{words("base0", 3*everyByte), words("base1", 3<<2*everyByte), words("base2", 3<<4*everyByte)},
	}
}

// agree returns the second bit of each common base, and the highest six bits of the lesser window.
func (t *tallies) agree(a reg.VecVirtual, b op.Op, one reg.VecVirtual) (same, end reg.VecVirtual) {
	end = do(asm.VPSRLQ, do(asm.VPMINUD, a, b), op.U8(lengthShift))
	differ := or(xor(a, b), do(asm.VPSLLVQ, one, end))
	return and(andNot(do(asm.VPSUBQ, differ, one), differ), t.secondBits), end
}

// A counter has a register for each of the four bases of a byte, but that the last has the sum of all.
// Until the end a count stays in the place of its base, and so runs on into the next byte.
type counter [4]reg.VecVirtual

func newCounter() counter { return counter{zero(), zero(), zero(), zero()} }

// count takes up to 2 for each base, in its two bits.
func (t *tallies) count(c counter, bases op.Op) {
	for k, place := range t.places {
		asm.VPADDQ(and(bases, place), c[k], c[k])
	}
	asm.VPADDQ(bases, c[3], c[3])
}

func halve(v op.Op) reg.VecVirtual { return do(asm.VPSRLQ, v, op.U8(1)) }

// store adds up the lanes, and puts the levels in order.
func (c counter) store(to op.Mem) {
	for _, count := range c[:3] {
		asm.VPSUBQ(count, c[3], c[3])
	}
	var sums counter
	nothing := zero()
	for k, count := range c {
		asm.VPSRLQ(op.U8(2*k), count, count)
		sums[k] = do(asm.VPADDW, do(asm.VPUNPCKLBW, count, nothing), do(asm.VPUNPCKHBW, count, nothing))
	}
	for _, pairUp := range [...]func(...op.Op){asm.VPUNPCKLWD, asm.VPUNPCKHWD} {
		early, late := do(pairUp, sums[0], sums[1]), do(pairUp, sums[2], sums[3])
		for _, join := range [...]func(...op.Op){asm.VPUNPCKLDQ, asm.VPUNPCKHDQ} {
			levels, upper := do(join, early, late), asm.XMM()
			asm.VEXTRACTI128(op.U8(1), levels, upper)
			asm.VPADDW(levels.AsX(), upper, upper)
			asm.VMOVDQU(upper, to)
			to = to.Offset(16)
		}
	}
}

// A list takes the numbers of some of eight lanes, and then of the next eight.
type list struct {
	*tallies
	start, lanes, found reg.Register
	numbers             reg.VecVirtual
}

func (t *tallies) newList(name string) list {
	l := list{t, slice(name), address(t.selected), asm.GP64(), zero()}
	asm.XORQ(l.found, l.found)
	return l
}

// add takes the lanes whose highest bit is set.
func (l list) add(lanes op.Op) {
	which := asm.GP64()
	asm.VMOVMSKPS(lanes, which.As32())
	chosen := do(asm.VPMOVZXBD, op.Mem{Base: l.lanes, Index: which, Scale: 8})
	asm.VMOVDQU(do(asm.VPADDD, chosen, l.numbers), op.Mem{Base: l.start, Index: l.found, Scale: 4})
	asm.POPCNTQ(which, which)
	asm.ADDQ(which, l.found)
	asm.VPADDD(l.eight, l.numbers, l.numbers)
}

// broadcast puts an argument of 32 bits in every lane.
func broadcast(name string, to reg.VecVirtual) {
	asm.VMOVD(asm.Load(asm.Param(name), asm.GP32()), to.AsX())
	asm.VPBROADCASTD(to.AsX(), to)
}

func (t *tallies) above() {
	asm.TEXT("aboveAVX2", asm.NOSPLIT, "func(places, values []int32, limit int32) (found int)")
	places, values, limit := t.newList("places"), slice("values"), asm.YMM()
	broadcast("limit", limit)
	each(length("values"), 8, func(i reg.GPVirtual) {
		places.add(do(asm.VPSUBD, limit, op.Mem{Base: values, Index: i, Scale: 4}))
	})
	asm.Store(places.found, asm.Return("found"))
	leave()
}

func (t *tallies) tally() {
	asm.TEXT("tallyAVX2", asm.NOSPLIT,
		"func(reach *[32]uint16, marked []int32, first int32, windows, others []uint64, table []uint16) (found int)")
	windows, others, table, seedBits := slice("windows"), slice("others"), slice("table"), length("table")
	asm.TZCNTQ(seedBits, seedBits)
	marked, one := t.newList("marked"), load(t.one)
	broadcast("first", marked.numbers)
	// partners loads those of two windows. Single loads are quicker than the instruction that gathers.
	partners := func(at op.Mem) reg.VecVirtual {
		v, low, high := asm.YMM(), asm.GP64(), asm.GP64()
		for lane, r := range [...]reg.GPVirtual{low, high} {
			asm.BZHIQ(seedBits, at.Offset(8*lane), r)
			asm.MOVWLZX(op.Mem{Base: table, Index: r, Scale: 2}, r.As32())
		}
		asm.VMOVQ(op.Mem{Base: others, Index: low, Scale: 8}, v.AsX())
		asm.VMOVHPS(op.Mem{Base: others, Index: high, Scale: 8}, v.AsX(), v.AsX())
		return v
	}
	counts := newCounter()
	each(length("windows"), 8, func(i reg.GPVirtual) {
		var same, listed [2]reg.VecVirtual
		for half := range same {
			at := op.Mem{Base: windows, Index: i, Scale: 8, Disp: 32 * half}
			a, b := load(at), partners(at)
			asm.VINSERTI128(op.U8(1), partners(at.Offset(16)).AsX(), b, b)
			bases, end := t.agree(a, b, one)
			same[half], listed[half] = bases, do(asm.VPCMPEQQ, end, one)
		}
		t.count(counts, halve(do(asm.VPADDQ, same[0], same[1])))

		marked.add(do(asm.VPERMQ, do(asm.VPACKSSDW, listed[0], listed[1]), op.U8(0b11_01_10_00)))
	})
	counts.store(op.Mem{Base: asm.Load(asm.Param("reach"), asm.GP64())})
	asm.Store(marked.found, asm.Return("found"))
	leave()
}

func (t *tallies) tallyFours() {
	asm.TEXT("tallyFoursAVX2", asm.NOSPLIT, "func(parts *[2][32]uint16, fours [][16]uint64)")
	fours, one, ones, roots := slice("fours"), load(t.one), newCounter(), newCounter()
	each(length("fours"), 1, func(reg.GPVirtual) {
		var same [2][2]reg.VecVirtual
		for a := range same {
			first := load(op.Mem{Base: fours, Disp: 32 * a})
			for b := range same[a] {
				same[a][b], _ = t.agree(first, op.Mem{Base: fours, Disp: 32 * (2 + b)}, one)
			}
		}
		bothB := and(or(same[0][0], same[1][0]), or(same[0][1], same[1][1]))
		a1, a2 := or(same[0][0], same[0][1]), or(same[1][0], same[1][1])
		bothA, some := and(a1, a2), or(a1, a2)
		t.count(roots, halve(xor(bothA, bothB)))
		t.count(ones, or(halve(xor(some, or(bothA, bothB))), and(bothA, bothB)))
		asm.SUBQ(op.I8(-128), fours)
	})
	parts := op.Mem{Base: asm.Load(asm.Param("parts"), asm.GP64())}
	ones.store(parts)
	roots.store(parts.Offset(64))
	leave()
}
