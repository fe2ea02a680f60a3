package output

import (
	"bytes"
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
)

func must[T any](t *testing.T) func(T, error) T {
	return func(value T, err error) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func write(t *testing.T, name, text string, commit bool) {
	t.Helper()
	out := must[*File](t)(Create(name))
	defer out.Discard()
	must[int](t)(out.WriteString(text))
	if !commit {
		must[any](t)(nil, out.Flush())
		return
	}
	must[any](t)(nil, out.Commit())
}

func expectFiles(t *testing.T, dir string, want map[string]string) {
	t.Helper()
	entries := must[[]os.DirEntry](t)(os.ReadDir(dir))
	if len(entries) != len(want) {
		t.Errorf("the directory holds %v, want %v", entries, want)
	}
	for name, text := range want {
		if got := must[[]byte](t)(os.ReadFile(filepath.Join(dir, name))); string(got) != text {
			t.Errorf("%s holds %q, want %q", name, got, text)
		}
	}
}

func TestOnlyCommitReplaces(t *testing.T) {
	dir := t.TempDir()
	name := strings.Repeat("n", 250) // too long to take a suffix
	path := filepath.Join(dir, name)
	write(t, path, "first", false)
	expectFiles(t, dir, nil)
	write(t, path, "second", true)
	write(t, path, "third", false)
	expectFiles(t, dir, map[string]string{name: "second"})
}

func TestKeepsLinkAndMode(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("skipped: Windows has no modes, and restricts links")
	}
	dir := t.TempDir()
	link, target := filepath.Join(dir, "link"), filepath.Join(dir, "target")
	must[any](t)(nil, os.Symlink("target", link))
	write(t, link, "through a dangling link", true)
	must[any](t)(nil, os.Chmod(target, 0o640))
	write(t, link, "again", true)
	expectFiles(t, dir, map[string]string{"link": "again", "target": "again"})
	must[string](t)(os.Readlink(link))
	if mode := must[os.FileInfo](t)(os.Stat(target)).Mode(); mode != 0o640 {
		t.Errorf("the mode became %v", mode)
	}
}

func TestCompresses(t *testing.T) {
	for extension, open := range map[string]func(io.Reader) (io.Reader, error){
		".gz":  func(r io.Reader) (io.Reader, error) { return gzip.NewReader(r) },
		".zst": func(r io.Reader) (io.Reader, error) { return zstd.NewReader(r) },
	} {
		for _, text := range []string{"", strings.Repeat("a\tb\t0.125\n", 300_000)} {
			path := filepath.Join(t.TempDir(), "out"+extension)
			write(t, path, text, true)
			packed := must[[]byte](t)(os.ReadFile(path))
			got := must[[]byte](t)(io.ReadAll(must[io.Reader](t)(open(bytes.NewReader(packed)))))
			if string(got) != text || len(packed) == 0 || len(packed) > 100+len(text)/10 {
				t.Errorf("%s: %d bytes packed to %d and unpacked to %d", extension, len(text), len(packed), len(got))
			}
		}
	}
}
