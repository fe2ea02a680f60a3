// Package e2e_test builds the tools and drives them as a user does. Each testdata/*.txtar is a
// testscript; commands_test.go has the commands and conditions that this package adds.
package e2e_test

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"wad/internal/testkit"
)

// binDir holds the tools under test, and is first on PATH.
var binDir string

// everyTool names the directories cmd/wad-*.
var everyTool []string

func TestMain(m *testing.M) {
	if err := buildAndRun(m); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// buildAndRun builds the tools afresh, unless WAD_BIN names a directory that has them.
func buildAndRun(m *testing.M) error {
	var err error
	if everyTool, err = fs.Glob(os.DirFS(".."), "wad-*"); len(everyTool) == 0 {
		return errors.Join(errors.New("found no cmd/wad-*"), err)
	}
	if binDir = os.Getenv("WAD_BIN"); binDir == "" {
		if binDir, err = os.MkdirTemp("", "wad-e2e"); err != nil {
			return err
		}
		defer func() { _ = os.RemoveAll(binDir) }()
		build := exec.Command("go", "build", "-o", binDir+string(filepath.Separator), "../...")
		if log, err := build.CombinedOutput(); err != nil {
			return fmt.Errorf("building the tools: %w\n%s", err, log)
		}
	}
	if err := os.Setenv("PATH", binDir+string(filepath.ListSeparator)+os.Getenv("PATH")); err != nil {
		return err
	}
	m.Run()
	return nil
}

// TestScripts gives each script $ROOT, the checkout, and $SHARED, the real data beside it.
func TestScripts(t *testing.T) {
	root := testkit.Root(t)
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata",
		RequireExplicitExec: true,
		Cmds:                commands,
		Setup: func(env *testscript.Env) error {
			env.Values[scriptKey{}] = env.T()
			env.Setenv("ROOT", root)
			env.Setenv("SHARED", filepath.Join(root, "..", "shared"))
			return nil
		},
	})
}

// result is how a run of a program ended.
type result struct {
	stdout, stderr string
	code           int
}

// execute runs a tool, or any program on PATH, to its end.
func execute(t *testing.T, stdin string, program string, args ...string) result {
	t.Helper()
	var stdout, stderr bytes.Buffer
	command := exec.Command(program, args...)
	command.Stdin, command.Stdout, command.Stderr = strings.NewReader(stdin), &stdout, &stderr
	if err := command.Run(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		t.Fatal(err)
	}
	return result{stdout.String(), stderr.String(), command.ProcessState.ExitCode()}
}

// succeed is execute for a run that must exit 0. It returns the standard output.
func succeed(t *testing.T, stdin string, program string, args ...string) string {
	t.Helper()
	r := execute(t, stdin, program, args...)
	if r.code != 0 {
		t.Fatalf("%s %s: exit %d: %s", program, strings.Join(args, " "), r.code, r.stderr)
	}
	return r.stdout
}
