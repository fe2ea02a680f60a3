// Command gen writes the twin of memory.CheckStart that runs before Go's runtime. The Makefile makes it the
// tools' entry point on linux/amd64. It is a module of its own so that wad does not depend on avo.
package main

import (
	"flag"
	"log"

	asm "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Linux's numbers.
const sysWrite, sysGetrlimit, sysExit, rlimitAS, stderr = 1, 97, 231, 9, 2

func main() {
	if err := flag.Set("out", "../start_linux_amd64.s"); err != nil {
		log.Fatal(err)
	}
	asm.TEXT("start", asm.NOSPLIT|asm.NOFRAME, "func()")
	limit := op.Mem{Base: reg.RSP, Disp: -16}
	asm.MOVQ(op.I32(-1), limit) // none, should the call fail
	asm.LEAQ(limit, reg.RSI)
	call(sysGetrlimit, rlimitAS)
	asm.MOVQ(limit, reg.RAX)
	asm.CMPQ(reg.RAX, global("·enoughAddresses", 0))
	asm.JCC(op.LabelRef("run"))
	asm.CMPQ(reg.RAX, global("·lowRange", 0))
	asm.JCS(op.LabelRef("refuse"))
	asm.CMPQ(reg.RAX, global("·lowRange", 8))
	asm.JHI(op.LabelRef("refuse"))

	asm.Label("run")
	// A jump to Go's own entry, which avo can only write as a return.
	asm.LEAQ(global("_rt0_amd64_linux", 0), reg.RAX)
	asm.MOVQ(reg.RAX, op.Mem{Base: reg.RSP, Disp: -8})
	asm.LEAQ(op.Mem{Base: reg.RSP, Disp: -8}, reg.RSP)
	asm.RET()

	asm.Label("refuse")
	findToolName()
	call(sysWrite, stderr)
	asm.MOVQ(global("·refusal", 0), reg.RSI)
	asm.MOVQ(global("·refusal", 8), reg.RDX)
	call(sysWrite, stderr)
	call(sysExit, 1)
	asm.RET()
	asm.Generate()
}

// findToolName leaves in RSI and RDX the start and the length of what follows the last slash of the first argument.
func findToolName() {
	asm.MOVQ(op.Mem{Base: reg.RSP, Disp: 8}, reg.RDX)
	asm.Label("slash")
	asm.MOVQ(reg.RDX, reg.RSI)
	asm.Label("letter")
	asm.MOVB(op.Mem{Base: reg.RDX}, reg.AL)
	asm.INCQ(reg.RDX)
	asm.CMPB(reg.AL, op.U8('/'))
	asm.JEQ(op.LabelRef("slash"))
	asm.TESTB(reg.AL, reg.AL)
	asm.JNE(op.LabelRef("letter"))
	asm.SUBQ(reg.RSI, reg.RDX)
	asm.DECQ(reg.RDX)
}

func call(number, first uint32) {
	asm.MOVL(op.U32(number), reg.EAX)
	asm.MOVL(op.U32(first), reg.EDI)
	asm.SYSCALL()
}

func global(name string, offset int) op.Mem { return op.NewDataAddr(op.Symbol{Name: name}, offset) }
