package output

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
)

func newFolder(t *testing.T, dir string) *Folder {
	t.Helper()
	f := must[*Folder](t)(CreateFolder(dir, func(name string) bool { return strings.HasPrefix(name, "part") }))
	must[any](t)(nil, errors.Join(f.Append("part0", []byte("new")), f.Append("part1", []byte("new"))))
	return f
}

func TestFailedCommitPutsTheEarlierFilesBack(t *testing.T) {
	dir, outside := t.TempDir(), filepath.Join(t.TempDir(), "out")
	write(t, filepath.Join(dir, "part0"), "old", true)
	write(t, filepath.Join(dir, "part2"), "old", true)
	f, out := newFolder(t, dir), must[*File](t)(Create(outside))
	must[any](t)(nil, os.MkdirAll(filepath.Join(outside, "in the way"), 0o777))
	if err := f.Commit(out); err == nil {
		t.Error("a file has replaced a folder")
	}
	out.Discard()
	f.Discard()
	expectFiles(t, dir, map[string]string{"part0": "old", "part2": "old"})
}

func TestFilesReachTheDiskBeforeTheyReplaceOthers(t *testing.T) {
	dir, failure := t.TempDir(), errors.New("input/output error")
	split := func(syncErr error) (synced int64, err error) {
		var bytes atomic.Int64
		f := newFolder(t, dir)
		defer f.Discard()
		f.sync = func(file *os.File) error {
			info, err := file.Stat()
			if err == nil {
				bytes.Add(info.Size())
			}
			return syncErr
		}
		err = f.Commit(nil)
		return bytes.Load(), err
	}
	for run, want := range []int{0, 2 * len("new")} {
		if synced, err := split(nil); err != nil || synced != int64(want) {
			t.Errorf("run %d synced %d bytes, want %d; the error is %v", run, synced, want, err)
		}
	}
	if _, err := split(failure); !errors.Is(err, failure) {
		t.Errorf("a failed sync gave the error %v", err)
	}
}
