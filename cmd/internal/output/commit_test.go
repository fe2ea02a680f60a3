package output

import (
	"errors"
	"io"
	"math/rand/v2"
	"path/filepath"
	"testing"
)

func TestCommitReplacesAllOrNone(t *testing.T) {
	for _, failing := range []bool{true, false} {
		dir := t.TempDir()
		var files []*File
		for _, name := range []string{"a", "b"} {
			write(t, filepath.Join(dir, name), "old", true)
			f := must[*File](t)(Create(filepath.Join(dir, name)))
			must[int](t)(f.WriteString("new"))
			files = append(files, f, nil)
		}
		want := "new"
		if failing {
			want = "old"
			must[any](t)(nil, files[2].file.Close())
		}
		if err := Commit(files...); (err != nil) != failing {
			t.Errorf("failing is %v, and the error is %v", failing, err)
		}
		for _, f := range files {
			f.Discard()
		}
		expectFiles(t, dir, map[string]string{"a": want, "b": want})
	}
}

type fullDisk struct{}

var errFull = errors.New("full")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestCompressorsReportAFullDisk(t *testing.T) {
	for _, name := range []string{".gz", ".bgz", ".zst", ".bz2", ".xz"} {
		for _, size := range []int64{10, 1 << 20} {
			w, err := must[compressor](t)(compressorFor(name))(fullDisk{})
			if err == nil {
				_, err = io.CopyN(w, rand.NewChaCha8([32]byte{}), size)
			}
			if err == nil {
				err = w.Close()
			}
			if !errors.Is(err, errFull) {
				t.Errorf("%s, %d bytes: the error is %v", name, size, err)
			}
		}
	}
}
