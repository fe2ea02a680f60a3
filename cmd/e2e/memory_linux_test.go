package e2e_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"syscall"
	"testing"

	"wad/internal/testkit"
)

// Go itself takes about 70 MB under ulimit -d, and 1.2 GB under ulimit -v.
const (
	littleData    = "-d 200000"
	fewAddresses  = "-v 2500000"
	limitedScript = `ulimit $0 && exec "$@"`
)

func needUlimit(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("skipped: -short")
	}
	if limits := succeed(t, "", "sh", "-c", limitedScript, littleData, "cat", "/proc/self/limits"); !strings.Contains(limits, "204800000") {
		t.Skip("skipped: ulimit has no effect here")
	}
}

func limited(t *testing.T, limit, stdin string, command ...string) result {
	t.Helper()
	return execute(t, stdin, "sh", append([]string{"-c", limitedScript, limit}, command...)...)
}

func unrelatedFasta(records, length int) string {
	random := rand.New(rand.NewPCG(1, 2))
	var text []byte
	for i := range records {
		text = fmt.Appendf(text, ">r%d\n", i)
		for range length {
			text = append(text, "ACGT"[random.IntN(4)])
		}
		text = append(text, '\n')
	}
	return string(text)
}

func TestTooLittleMemoryIsOneLine(t *testing.T) {
	needUlimit(t)
	var triangle, list strings.Builder
	for i := range 100 {
		fmt.Fprintf(&triangle, "r%d%s\n", i, strings.Repeat(" 1", i))
	}
	for i := range 3000 {
		for j := range i {
			fmt.Fprintf(&list, "%d,%d,1\n", i, j)
		}
	}
	longPair := unrelatedFasta(2, 8_000_000)
	for _, c := range []struct{ limit, input, tool, want string }{
		{fewAddresses, "30000\n" + triangle.String(), "wad-cluster", `a matrix of 30000 records needs at least 3.6 GB of memory, and only .* under ulimit -v: .*--max-dist`},
		{littleData, list.String(), "wad-cluster", `first \d+ pairs needs at least .*--max-dist`},
		{littleData, longPair, "wad-pair", `pair 1 \(r0 and r1\): comparing 16 MB of sequence needs at least`},
		{littleData, longPair, "wad-thetas", `needs at least`},
		{littleData, unrelatedFasta(20_000, 1000), "wad-matrix", `the index of 20000 distinct sequences \(20 MB\) needs at least .*wad-group`},
		{littleData, strings.Repeat(">a\nA\n", 5_000_000), "wad-variants", `join the tables with --merge`},
		// No estimate foresees this one.
		{littleData, strings.Repeat(">a\nA\n", 5_000_000), "wad-matrix", `out of memory: the job needs more than the .* under ulimit -d; raise the limit, or use wad-group`},
	} {
		path := tempFile(t, "out.tsv", "old")
		r := limited(t, c.limit, c.input, c.tool, "-q", "-j", "2", "-o", path)
		if r.code != 1 || !regexp.MustCompile(`\A`+c.tool+`: .*`+c.want+`.*\n\z`).MatchString(r.stderr) {
			t.Errorf("%s: exit %d and %.500q, want %s", c.tool, r.code, r.stderr, c.want)
		}
		if text, _ := os.ReadFile(path); string(text) != "old" || filesIn(filepath.Dir(path)) != 1 {
			t.Errorf("%s: the old file was replaced, or a temporary one left", c.tool)
		}
	}
}

// Go's runtime dies under some of these limits before it runs any Go of ours, so this needs the Makefile's entry point.
func TestEveryLimitOnAddressesGivesAResultOrOneLine(t *testing.T) {
	if needUlimit(t); runtime.GOARCH != "amd64" {
		t.Skip("skipped: only amd64 has that entry point")
	}
	root, bin := testkit.Root(t), t.TempDir()
	succeed(t, "", "make", "-s", "-C", root, "build", "BIN="+bin, "TOOLS=wad-group wad-extract")
	reads := filepath.Join(root, "testdata", "reads.fa")
	table := succeed(t, "", "wad-group", "-q", reads)
	for kB := 200_000; kB <= 1_600_000; kB += 10_000 {
		limit := fmt.Sprint("-v ", kB)
		for tool, flags := range map[string][]string{"wad-group": {"-q"}, "wad-extract": {"--split", filepath.Join(t.TempDir(), "new")}} {
			r := limited(t, limit, table, append([]string{filepath.Join(bin, tool), reads}, flags...)...)
			refused := r.code == 1 && regexp.MustCompile(`\A`+tool+`: .*memory.*ulimit -v.*\n\z`).MatchString(r.stderr)
			if r.code != 0 && (!refused || kB >= 1_500_000 || kB == 1_000_000) {
				t.Fatalf("%s under ulimit %s: exit %d and %.300q", tool, limit, r.code, r.stderr)
			}
		}
	}
}

func TestASplitThatRunsOutOfMemoryLeavesNoFolder(t *testing.T) {
	needUlimit(t)
	dir, reads := t.TempDir(), tempFile(t, "reads.fa", ">a\n"+strings.Repeat("A", 100_000_000)+"\n")
	r := limited(t, littleData, "id\tcluster\tmedoid\na\t0\ta\n", "wad-extract", "--split", filepath.Join(dir, "new"), reads)
	if r.code != 1 || !strings.Contains(r.stderr, "out of memory") || filesIn(dir) > 0 {
		t.Errorf("exit %d and %.300q, with %d files left", r.code, r.stderr, filesIn(dir))
	}
}

// Each job would not fit by its fastest route: a kept triangle, or a long pair on every thread.
func TestLeanerRoutesGiveTheSameBytes(t *testing.T) {
	needUlimit(t)
	reads := unrelatedFasta(6000, 14)
	for _, c := range []struct {
		input   string
		command []string
	}{
		{reads, []string{"wad-matrix", "-j", "1", "--digits", "1", "-m", "kmer-angle", "-k", "1"}},
		{unrelatedFasta(4500, 14) + unrelatedFasta(500, 14), []string{"wad-matrix", "-q", "-j", "1", "-f", "npy", "--max-n", "2"}},
		{unrelatedFasta(8, 1_500_000), []string{"wad-pair", "-j", "4"}},
	} {
		digest := func(limit string) result {
			return execute(t, c.input, "sh", append([]string{"-c", `ulimit $0 && "$@" | cksum`, limit}, c.command...)...)
		}
		if got, want := digest(littleData), digest("-c 0"); got != want || got.stderr != "" {
			t.Errorf("%v: got %+v, want %+v", c.command, got, want)
		}
	}
}

// Under ulimit a tool runs as a child of itself, which must not show.
func TestUlimitChangesNothingElse(t *testing.T) {
	needUlimit(t)
	reads := tempFile(t, "reads.fa", ">a\nACGT\n>b\nACGA\n")
	for _, script := range []string{
		`wad-matrix $0 | wad-cluster -e 1 --summary /dev/stderr`,
		`wad-matrix /dev/fd/3 -o /dev/fd/4 3<$0 4>&1`,
		`wad-matrix $0 $0.absent`,
		`wad-matrix --nearest 0 $0`,
		`yes ACGT | { wad-pair --text; echo $? >&2; } | head -n 2`,
	} {
		if got, want := limited(t, fewAddresses, "", "sh", "-c", script, reads), execute(t, "", "sh", "-c", script, reads); got != want {
			t.Errorf("%s: got %+v, want %+v", script, got, want)
		}
	}

	dir := t.TempDir()
	command := exec.Command("sh", "-c", limitedScript, fewAddresses, "wad-pair", "-o", filepath.Join(dir, "out.tsv"))
	status, stderr := interrupt(t, command, syscall.SIGTERM, func() bool { return filesIn(dir) == 1 })
	if status != 128+int(syscall.SIGTERM) || stderr != "" || filesIn(dir) > 0 {
		t.Errorf("after SIGTERM: status %d, message %q, %d files", status, stderr, filesIn(dir))
	}
}
