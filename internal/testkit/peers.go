package testkit

import (
	"os"
	"os/exec"
	"strings"
)

// A Test is a testing.TB, or a script.
type Test interface {
	Skip(...any)
	Fatal(...any)
}

// Absent skips a test whose real data is absent. With WAD_REQUIRE_DATA set, as in CI where there is
// any such data, it fails the test instead.
func Absent(t Test, name string) {
	if os.Getenv("WAD_REQUIRE_DATA") != "" {
		t.Fatal("../shared/" + name + " is absent")
	}
	t.Skip("skipped: ../shared/" + name + " is absent")
}

// RequirePeer skips the test unless a program, a python:MODULE or an r:PACKAGE is installed. With
// WAD_REQUIRE_PEERS set, as in CI, it fails the test instead.
func RequirePeer(t Test, peer string) {
	var err error
	if module, ok := strings.CutPrefix(peer, "python:"); ok {
		err = exec.Command("python3", "-c", "import importlib.util as u; exit(not u.find_spec('"+module+"'))").Run()
	} else if name, ok := strings.CutPrefix(peer, "r:"); ok {
		err = exec.Command("Rscript", "-e", "quit(status = !nzchar(system.file(package = '"+name+"')))").Run()
	} else {
		_, err = exec.LookPath(peer)
	}
	switch {
	case err == nil:
	case os.Getenv("WAD_REQUIRE_PEERS") != "":
		t.Fatal(peer + " is not installed")
	default:
		t.Skip("skipped: " + peer + " is not installed")
	}
}
