// Package testkit finds and reads the files that tests in several packages share.
package testkit

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Root returns the directory that holds go.mod.
func Root(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		parent := filepath.Dir(dir)
		if parent == dir {
			t.Fatal("no go.mod above the test's directory")
		}
		dir = parent
	}
}

// Shared returns the path of a file that many tests read. The exact values, golden/*, are in
// testdata. Real data, data/*, is kept beside the checkout, and the test is skipped where it is absent.
func Shared(t testing.TB, name string) string {
	t.Helper()
	if strings.HasPrefix(name, "golden/") {
		return filepath.Join(Root(t), "testdata", filepath.FromSlash(name))
	}
	path := filepath.Join(Root(t), "..", "shared", filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		Absent(t, name)
	}
	return path
}

// Table reads a tab-separated file into one map a row, keyed by the header's names.
func Table(t testing.TB, path string) []map[string]string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(strings.TrimSuffix(string(data), "\n"), "\n")
	header := strings.Split(lines[0], "\t")
	rows := make([]map[string]string, len(lines)-1)
	for i, line := range lines[1:] {
		cells := strings.Split(line, "\t")
		if len(cells) != len(header) {
			t.Fatalf("%s: line %d has %d cells under %d names", path, i+2, len(cells), len(header))
		}
		rows[i] = make(map[string]string, len(header))
		for k, name := range header {
			rows[i][name] = cells[k]
		}
	}
	return rows
}
