package testkit

import (
	"os"
	"os/exec"
	"strings"
)

// RequirePeer skips the test unless a program, a python:MODULE or an r:PACKAGE is installed. With
// WAD_REQUIRE_PEERS set, as in CI, it fails the test instead.
func RequirePeer(t interface {
	Skip(...any)
	Fatal(...any)
}, peer string) {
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
