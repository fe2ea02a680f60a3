package extract

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"wad/cmd/internal/formats/clustertable"
	"wad/cmd/internal/formats/seqio"
	"wad/cmd/internal/input/infile"
	"wad/cmd/internal/input/samples"
)

func newJob(t testing.TB, table io.Reader, reads string) Job {
	t.Helper()
	in, err := infile.New(table, "table", nil)
	if err != nil {
		t.Skip(err) // fuzzed bytes that start as compressed ones do
	}
	files := []string{filepath.Join(t.TempDir(), "reads.fa")}
	if err := os.WriteFile(files[0], []byte(reads), 0o666); err != nil {
		t.Fatal(err)
	}
	return Job{Table: clustertable.New(in), Reads: seqio.NewReader(files, seqio.Flags{}, nil), Files: files, OnReads: func(int64) {}}
}

func byFile(t *testing.T, files []string) *samples.Set {
	t.Helper()
	set, err := samples.New(samples.Flags{SampleBy: samples.ByFile}, files, func(string) {})
	if err != nil {
		t.Fatal(err)
	}
	return set
}

func TestMemoryDoesNotGrowWithRenamedReads(t *testing.T) {
	const reads = 400_000
	var table strings.Builder
	table.WriteString("r\t0\tcore\tr\n")
	for i := 2; i <= reads; i++ {
		fmt.Fprintf(&table, "r_%d\t%d\tcore\tr\n", i, i%10)
	}
	job := newJob(t, strings.NewReader(table.String()), strings.Repeat(">r\nACGTACGTACGTACGTACGTACGTACGTACGT\n", reads))
	job.Samples = byFile(t, job.Files)
	var live []int64
	job.OnReads = func(n int64) {
		if job.Table.Rows()%(100*int(n)) == 0 {
			var stats runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&stats)
			live = append(live, int64(stats.HeapAlloc))
		}
	}
	if _, err := job.Run(); err != nil {
		t.Fatal(err)
	}
	if growth := live[len(live)-1] - live[0]; len(live) < 3 || growth > reads {
		t.Errorf("live bytes at each 100,000 reads: %v", live)
	}
}

// Whatever the table holds, it is refused, or every read is counted once.
func FuzzTable(f *testing.F) {
	f.Add("id\tcluster\tmedoid\tstrand\na\t0\ta\t+\nb\t0\ta\t-\na_2\t-1\ta_2\t+\n")
	f.Add("a\t0\tcore\ta\nb\t1\tcore\tb\na_2\t1\tborder\tb\n")
	f.Add("\"id\",\"cluster\"\n\"a\",0\n\"b\",7\n\"a\",0\n")
	f.Fuzz(func(t *testing.T, table string) {
		job := newJob(t, strings.NewReader(table), ">a\nAC\n>b\nGT\n>a\nTT\n")
		job.Samples = byFile(t, job.Files)
		clusters, err := job.Run()
		if err != nil {
			return
		}
		var printed strings.Builder
		out := bufio.NewWriter(&printed)
		clusters.WriteCounts(out, false, false)
		_ = out.Flush()
		total := 0
		for line := range strings.Lines(printed.String()) {
			var cluster, n int
			_, _ = fmt.Sscan(line, &cluster, &n)
			total += n
		}
		if total != 3 {
			t.Errorf("the counts of three reads are\n%s", &printed)
		}
	})
}
