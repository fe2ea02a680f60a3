package e2e_test

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/rogpeppe/go-internal/testscript"

	"wad/internal/testkit"
)

var commands = map[string]func(ts *testscript.TestScript, negated bool, args []string){
	"fails": fails,
	"needs": needs,
}

// fails CODE TOOL ARGS... runs a tool that must exit with CODE and end with one line of error, led
// by its name. Warnings may come before that line.
func fails(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: fails CODE TOOL ARGS...")
	}
	var exit *exec.ExitError
	if err := ts.Exec(args[1], args[2:]...); !errors.As(err, &exit) || strconv.Itoa(exit.ExitCode()) != args[0] {
		ts.Fatalf("want exit status %s, got %v", args[0], err)
	}
	prefix, others := args[1]+": ", 0
	for line := range strings.Lines(ts.ReadFile("stderr")) {
		if !strings.HasPrefix(line, prefix) {
			ts.Fatalf("a line of standard error lacks the tool's name: %q", line)
		}
		if !strings.HasPrefix(line, prefix+"warning: ") {
			others++
		}
	}
	if others != 1 {
		ts.Fatalf("want one line of error, got %d", others)
	}
}

// needs PEER... skips the script unless each peer is here: a program, python:MODULE, or shared:PATH
// for real data. With WAD_REQUIRE_PEERS set, as in CI, a missing program or module is a failure.
func needs(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) == 0 {
		ts.Fatalf("usage: needs PEER...")
	}
	t, _ := ts.Value(scriptKey{}).(testscript.T)
	for _, peer := range args {
		path, isData := strings.CutPrefix(peer, "shared:")
		if !isData {
			requirePeer(t, peer)
		} else if _, err := os.Stat(filepath.Join(ts.Getenv("SHARED"), path)); err != nil {
			testkit.Absent(t, path)
		}
	}
}

type scriptKey struct{}

var requirePeer = testkit.RequirePeer
