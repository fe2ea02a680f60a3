package simulate

import (
	"bytes"
	"compress/gzip"
	"flag"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/biogo/hts/bam"
	"github.com/biogo/hts/sam"

	"wad/internal/testkit"
)

var update = flag.Bool("update", false, "write testdata/tutorial again")

func TestTutorialFilesAreCurrent(t *testing.T) {
	const stale = "stale: go test ./internal/simulate -run Tutorial -update"
	dir, files := filepath.Join(testkit.Root(t), "testdata", "tutorial"), Tutorial()
	if *update {
		check(t, os.RemoveAll(dir))
		for path, text := range files {
			path = filepath.Join(dir, path)
			check(t, os.MkdirAll(filepath.Dir(path), 0o755))
			check(t, os.WriteFile(path, encode(t, path, text), 0o644))
		}
	}
	for path, text := range files {
		data, err := fs.ReadFile(os.DirFS(dir), path)
		if err != nil || decode(t, path, data) != text {
			t.Errorf("%s is %s", path, stale)
		}
	}
}

func TestChainJoinsTwoAlignments(t *testing.T) {
	// The read adds a base, loses one of the two that its molecule added, and loses one of the reference's.
	if got, want := chain("MIMDMMDM", "MMIIMDDMM"), "1M1I1M1I1M3D1M"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func encode(t *testing.T, path, text string) []byte {
	var out bytes.Buffer
	switch filepath.Ext(path) {
	case ".gz":
		w, err := gzip.NewWriterLevel(&out, gzip.BestCompression)
		check(t, err)
		_, err = io.WriteString(w, text)
		check(t, err)
		check(t, w.Close())
	case ".bam":
		r, err := sam.NewReader(strings.NewReader(text))
		check(t, err)
		w, err := bam.NewWriter(&out, r.Header(), 1)
		check(t, err)
		copyRecords(t, r, w.Write)
		check(t, w.Close())
	default:
		return []byte(text)
	}
	return out.Bytes()
}

// decode undoes encode, since compressors change from one release to the next.
func decode(t *testing.T, path string, data []byte) string {
	var out strings.Builder
	switch filepath.Ext(path) {
	case ".gz":
		r, err := gzip.NewReader(bytes.NewReader(data))
		check(t, err)
		_, err = io.Copy(&out, r)
		check(t, err)
	case ".bam":
		r, err := bam.NewReader(bytes.NewReader(data), 1)
		check(t, err)
		w, err := sam.NewWriter(&out, r.Header(), sam.FlagDecimal)
		check(t, err)
		copyRecords(t, r, w.Write)
	default:
		return string(data)
	}
	return out.String()
}

func copyRecords(t *testing.T, from sam.RecordReader, write func(*sam.Record) error) {
	records := sam.NewIterator(from)
	for records.Next() {
		check(t, write(records.Record()))
	}
	check(t, records.Error())
}
