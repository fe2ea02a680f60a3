package main

import (
	"runtime"
	"strings"
	"testing"
)

// Reading a list takes about as much memory as tuning on it, so no small input reaches this refusal.
func TestTuningThatCannotFitIsRefused(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("skipped: the memory is only known on Linux")
	}
	c := &command{}
	if err := c.checkMemory(1000); err != nil {
		t.Error(err)
	}
	if err := c.checkMemory(1 << 42); err == nil || !strings.Contains(err.Error(), "give --eps") {
		t.Errorf("got %v", err)
	}
}
