// Command gen writes the assembly of package kernel, whose portable.go says what each loop does.
// It is a module of its own so that wad does not depend on avo.
package main

import (
	"flag"
	"log"

	asm "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	for _, setting := range [][2]string{{"out", "../loops_amd64.s"}, {"stubs", "../loops_amd64.go"}, {"pkg", "kernel"}} {
		if err := flag.Set(setting[0], setting[1]); err != nil {
			log.Fatal(err)
		}
	}
	dot()
	rootDot()
	tally()
	spread()
	integrate()
	clearRows()
	for _, set := range []instructionSet{avx2, avx512} {
		set.advance(false)
		set.advance(true)
		set.angles()
	}
	asm.Generate()
}

// function opens a function that keeps none of its pointers.
func function(name, signature string) {
	asm.TEXT(name, asm.NOSPLIT, signature)
	asm.Pragma("noescape")
}

// load returns an integer or pointer argument in a register.
func load(name string) reg.Register { return asm.Load(asm.Param(name), asm.GP64()) }

// at addresses base[index] in an array of elements of the given size.
func at(base, index reg.Register, size uint8) op.Mem {
	return op.Mem{Base: base, Index: index, Scale: size}
}

// countDown emits body to run count times, count ≥ 1, and leaves count at zero.
func countDown(label string, count reg.Register, body func()) {
	asm.Label(label)
	body()
	asm.DECQ(count)
	asm.JNZ(op.LabelRef(label))
}

func leave() {
	asm.VZEROUPPER()
	asm.RET()
}
