//go:build unix

package e2e_test

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// eventually waits for something that another process does.
func eventually(t *testing.T, what string, happened func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !happened(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting for " + what)
		}
	}
}

func filesIn(dir string) int {
	entries, _ := os.ReadDir(dir)
	return len(entries)
}

// shellStatus is how a process ended, as $? shows it.
func shellStatus(command *exec.Cmd) int {
	_ = command.Wait()
	if status, _ := command.ProcessState.Sys().(syscall.WaitStatus); status.Signaled() {
		return 128 + int(status.Signal())
	}
	return command.ProcessState.ExitCode()
}

// interrupt starts a command that waits for input, and signals it once it has begun its files.
func interrupt(t *testing.T, command *exec.Cmd, sent syscall.Signal, begun func() bool) (status int, message string) {
	t.Helper()
	var stderr bytes.Buffer
	command.Stderr = &stderr
	if _, err := command.StdinPipe(); err != nil { // held open, so the tool waits
		t.Fatal(err)
	}
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	eventually(t, "the temporary file", begun)
	if err := command.Process.Signal(sent); err != nil {
		t.Fatal(err)
	}
	return shellStatus(command), stderr.String()
}

func TestInterruptLeavesTheOldFile(t *testing.T) {
	for tool, sent := range map[string]syscall.Signal{
		"wad-matrix": syscall.SIGINT, "wad-pair": syscall.SIGTERM, "wad-thetas": syscall.SIGHUP, "wad-variants": syscall.SIGINT,
	} {
		t.Run(tool, func(t *testing.T) {
			if signal.Ignored(sent) {
				t.Skipf("skipped: %v is ignored here, so the tool ignores it too", sent)
			}
			path := tempFile(t, "out.tsv", "old")
			command := exec.Command(tool, "-o", path)
			status, stderr := interrupt(t, command, sent, func() bool { return filesIn(filepath.Dir(path)) == 2 })
			text, _ := os.ReadFile(path)
			if files := filesIn(filepath.Dir(path)); status != 128+int(sent) || stderr != "" || string(text) != "old" || files != 1 {
				t.Errorf("status %d, message %q, %d files, and the old one holds %q", status, stderr, files, text)
			}
		})
	}
}

// endless repeats its text for ever.
type endless string

func (e endless) Read(p []byte) (int, error) {
	return copy(p, strings.Repeat(string(e), len(p)/len(e))), nil
}

func TestClosedPipeStopsSilently(t *testing.T) {
	const pair = ">a\nACGTACGT\n>b\nACGTTT\n"
	dir, ref := t.TempDir(), tempFile(t, "ref.fa", pair)
	for _, c := range []struct {
		input   io.Reader
		command []string
	}{
		{endless(pair), []string{"wad-pair"}},
		{endless(pair), []string{"wad-thetas", "--plot", filepath.Join(dir, "plot.svg")}},
		{endless(pair), []string{"wad-matrix", "--ref", ref}},
		{endless(pair), []string{"wad-matrix", "--ref", ref, "-n", "1"}},
		{strings.NewReader(strings.Repeat("A\n", 50_001)), []string{"wad-matrix", "--text", "--force"}},
	} {
		command := exec.Command(c.command[0], c.command[1:]...)
		var stderr bytes.Buffer
		command.Stdin, command.Stderr = c.input, &stderr
		stdout, err := command.StdoutPipe()
		if err != nil {
			t.Fatal(err)
		}
		if err := command.Start(); err != nil {
			t.Fatal(err)
		}
		if _, err := io.CopyN(io.Discard, stdout, 1000); err != nil {
			t.Errorf("%v: %v", c.command, err)
		}
		_ = stdout.Close()
		if status := shellStatus(command); status != 128+int(syscall.SIGPIPE) || stderr.Len() > 0 || filesIn(dir) > 0 {
			t.Errorf("%v: status %d, message %q, %d files left", c.command, status, &stderr, filesIn(dir))
		}
	}
}
