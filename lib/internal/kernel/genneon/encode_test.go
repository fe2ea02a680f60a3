package main

import (
	"encoding/binary"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"wad/internal/testkit"
)

func TestTheAssemblyIsCurrent(t *testing.T) {
	if text, err := os.ReadFile(output); err != nil || strings.ReplaceAll(string(text), "\r", "") != generate() {
		t.Errorf("%s is not what make generate writes (%v)", output, err)
	}
}

func TestEncodingsAreTheAssemblers(t *testing.T) {
	const assembler, copier = "aarch64-linux-gnu-as", "aarch64-linux-gnu-objcopy"
	testkit.RequirePeer(t, assembler)
	program := generate()
	encoded := regexp.MustCompile(`WORD \$(0x\w+) // (.*)`).FindAllStringSubmatch(program, -1)
	if len(encoded) == 0 || len(encoded) != strings.Count(program, "WORD") {
		t.Fatalf("only %d encoded instructions have their text", len(encoded))
	}
	var source strings.Builder
	for _, e := range encoded {
		fmt.Fprintln(&source, e[2])
	}
	object := filepath.Join(t.TempDir(), "neon.o")
	// Every 64-bit Arm processor has the first version of the architecture.
	assemble := exec.Command(assembler, "-march=armv8-a", "-o", object)
	assemble.Stdin = strings.NewReader(source.String())
	for _, command := range []*exec.Cmd{assemble, exec.Command(copier, "-O", "binary", "-j", ".text", object)} {
		if log, err := command.CombinedOutput(); err != nil {
			t.Fatalf("%v: %v\n%s", command, err, log)
		}
	}
	code, err := os.ReadFile(object)
	if err != nil || len(code) != 4*len(encoded) {
		t.Fatalf("%d bytes for %d instructions (%v)", len(code), len(encoded), err)
	}
	for i, e := range encoded {
		if want := fmt.Sprintf("0x%08x", binary.LittleEndian.Uint32(code[4*i:])); e[1] != want {
			t.Errorf("%s is %s, not %s", e[2], want, e[1])
		}
	}
}
