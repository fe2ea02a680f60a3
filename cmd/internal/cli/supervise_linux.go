package cli

import (
	"errors"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"

	"golang.org/x/sys/unix"

	"wad/cmd/internal/cli/memory"
	"wad/cmd/internal/output"
)

// Under ulimit an allocation can fail, and Go then prints every stack and exits 2. No estimate
// foresees all such failures without refusing jobs that fit, and the process cannot catch them. So
// under ulimit, and only there, the tool runs itself as a child. What Go prints of a crash goes down
// a pipe to the parent, and so does the name of each temporary file and folder, between NUL bytes.

// pipeVariable gives the child the descriptor of that pipe.
const pipeVariable = "WAD_CRASH_PIPE"

var outOfMemory = regexp.MustCompile(`(?i)out of memory|cannot allocate memory|pthread_create failed`)

// supervise returns nil if this process is to do the work. Otherwise a child has done it, and the
// error says how that ended.
func supervise(advice string) error {
	if pipe, err := strconv.Atoi(os.Getenv(pipeVariable)); err == nil {
		return reportTo(pipe)
	}
	if !memory.UnderUlimit() {
		return nil
	}
	if err := memory.CheckStart(); err != nil {
		return err
	}
	var pipe [2]int
	if err := unix.Pipe(pipe[:]); err != nil {
		return err
	}
	unix.CloseOnExec(pipe[0])
	self, _ := os.Executable()
	const oneArena = "MALLOC_ARENA_MAX=1" // in a build with cgo, glibc would reserve 64 MB for each thread
	child := &exec.Cmd{
		Path: self, Args: os.Args, Env: append(os.Environ(), oneArena, pipeVariable+"="+strconv.Itoa(pipe[1])),
		Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr,
		SysProcAttr: &syscall.SysProcAttr{Pdeathsig: syscall.SIGTERM},
	}
	caught := make(chan os.Signal, 1)
	output.NotifyInterrupts(caught)
	defer signal.Stop(caught)
	runtime.LockOSThread() // Pdeathsig follows the thread
	started := child.Start() == nil
	if _ = unix.Close(pipe[1]); !started {
		return unix.Close(pipe[0]) // and work unwatched
	}
	go func() {
		for s := range caught {
			_ = child.Process.Signal(s)
		}
	}()
	report, _ := io.ReadAll(os.NewFile(uintptr(pipe[0]), "crash report"))
	_ = child.Wait() // its state is read below

	crash := cleanUp(string(report))
	if !child.ProcessState.Success() && outOfMemory.MatchString(crash) {
		return memory.Exhausted(advice)
	}
	_, _ = os.Stderr.WriteString(crash)
	status, _ := child.ProcessState.Sys().(syscall.WaitStatus)
	switch s := status.Signal(); {
	case !status.Signaled():
		return exitStatus(status.ExitStatus())
	case s != syscall.SIGPIPE:
		output.DieOf(s)
	}
	return exitStatus(exitClosedPipe)
}

// cleanUp removes the paths that the child named once and not again, and returns the rest of its report.
func cleanUp(report string) (crash string) {
	var left []string
	for i, part := range strings.Split(report, "\x00") {
		switch at := slices.Index(left, part); {
		case i%2 == 0:
			crash += part
		case at < 0:
			left = append(left, part)
		default:
			left = slices.Delete(left, at, at+1)
		}
	}
	for _, path := range slices.Backward(left) {
		_ = output.RemoveTemporary(path)
	}
	return crash
}

// reportTo gives descriptor 2, to which Go reports a crash, to the pipe, and moves os.Stderr aside.
func reportTo(pipe int) error {
	const aboveTheShells = 100 // so that /dev/fd/3 is not mistaken for it
	messages, err := unix.FcntlInt(2, unix.F_DUPFD_CLOEXEC, aboveTheShells)
	if err != nil {
		return err
	}
	crashes := os.Stderr
	os.Stderr = os.NewFile(uintptr(messages), crashes.Name())
	output.OnTemporary = func(name string) { _, _ = crashes.WriteString("\x00" + name + "\x00") }
	return errors.Join(unix.Dup3(pipe, 2, 0), unix.Close(pipe))
}
