//go:build unix

package e2e_test

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func TestExtractWritesMoreFilesThanMayBeOpen(t *testing.T) {
	const clusters, each = 300, 100 // enough to fill the smaller buffers several times
	var table, reads strings.Builder
	want := make([]strings.Builder, clusters)
	table.WriteString("id\tcluster\n")
	for i := range clusters * each {
		record := fmt.Sprintf(">r%d\n%s\n", i, strings.Repeat("ACGT", 50+i%101))
		reads.WriteString(record)
		want[i%clusters].WriteString(record)
		fmt.Fprintf(&table, "r%d\t%d\n", i, i%clusters)
	}
	dir := t.TempDir()
	for range 2 { // the second run replaces the files of the first
		succeed(t, table.String(), "sh", "-c", `ulimit -n 20 && wad-extract --counts --split "$0" "$1"`, dir, tempFile(t, "reads.fa", reads.String()))
	}
	for k := range want {
		if got, err := os.ReadFile(filepath.Join(dir, fmt.Sprintf("cluster%d.fasta", k))); string(got) != want[k].String() {
			t.Fatalf("cluster %d has %d bytes, not its %d (%v)", k, len(got), want[k].Len(), err)
		}
	}
}

func TestInterruptedExtractLeavesTheOldFiles(t *testing.T) {
	old := tempFile(t, "cluster0.fasta", "old")
	dir := filepath.Dir(old)
	status := interruptExtract(t, dir)
	if text, _ := os.ReadFile(old); status != 128+int(syscall.SIGTERM) || string(text) != "old" || filesIn(dir) != 1 {
		t.Errorf("status %d, %d files, and the old one holds %.20q", status, filesIn(dir), text)
	}
}

func TestInterruptedExtractLeavesNoNewFolder(t *testing.T) {
	parent := t.TempDir()
	if status := interruptExtract(t, filepath.Join(parent, "new")); status != 128+int(syscall.SIGTERM) || filesIn(parent) > 0 {
		t.Errorf("status %d, %d files", status, filesIn(parent))
	}
}

// interruptExtract ends a run that has begun to write its reads and its medoids in dir.
func interruptExtract(t *testing.T, dir string) (status int) {
	t.Helper()
	if signal.Ignored(syscall.SIGTERM) {
		t.Skip("skipped: SIGTERM is ignored here, so the tool ignores it too")
	}
	table := tempFile(t, "groups.tsv", strings.Repeat("r\t0\tcore\tr\n", 100_000))
	command := exec.Command("wad-extract", "-c", table, "--split", dir, "-o", filepath.Join(dir, "medoids.fa"))
	stdin, err := command.StdinPipe() // held open, so the tool waits
	if err != nil {
		t.Fatal(err)
	}
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	if _, err := io.WriteString(stdin, strings.Repeat(">r\n"+strings.Repeat("ACGT", 100)+"\n", 20_000)); err != nil {
		t.Fatal(err)
	}
	eventually(t, "the first reads on the disk", func() bool {
		begun, _ := filepath.Glob(filepath.Join(dir, ".wad-*", "cluster0.fasta"))
		return begun != nil
	})
	if err := command.Process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	return shellStatus(command)
}
