//go:build unix

// Command measure runs a program and records when it started and ended, and its peak memory.
//
//	measure REPORT PROGRAM [ARGUMENT...]
//
// A child's peak starts from its parent's, so a large Python process cannot take this
// measurement itself. This one is smaller than anything it runs.
package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"syscall"
	"time"
)

func main() {
	if err := measure(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "measure:", err)
		os.Exit(1)
	}
}

func measure(args []string) error {
	if len(args) < 2 {
		return errors.New("usage: measure REPORT PROGRAM [ARGUMENT...]")
	}
	program := exec.Command(args[1], args[2:]...)
	program.Stdin, program.Stdout, program.Stderr = os.Stdin, os.Stdout, os.Stderr
	start := time.Now()
	if err := program.Run(); err != nil {
		return err
	}
	end := time.Now()

	peak := program.ProcessState.SysUsage().(*syscall.Rusage).Maxrss
	if runtime.GOOS != "darwin" {
		peak *= 1024 // only macOS counts bytes
	}
	return os.WriteFile(args[0], fmt.Appendln(nil, start.UnixNano(), end.UnixNano(), peak), 0o600)
}
