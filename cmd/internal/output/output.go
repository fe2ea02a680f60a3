// Package output writes result files so that a run that fails leaves things as they were.
package output

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"

	"github.com/klauspost/compress/zstd"
	"github.com/klauspost/pgzip"

	"wad/cmd/internal/progress"
)

// File is a buffered destination. Its errors name it, and the first one is also returned by every
// later call, so a caller may leave the checking to Commit. Use it as
//
//	out, err := output.Create(name)
//	...
//	defer out.Discard()
//	...
//	return out.Commit()
type File struct {
	*bufio.Writer
	compressor io.WriteCloser
	name       string
	file       *os.File
	target     string // what file is renamed to; empty if it is written in place
}

// Create opens a destination; "" and "-" are standard output. A regular file is written under
// another name until Commit, a device or pipe in place. Names that end in .gz or .zst compress.
func Create(name string) (*File, error) {
	f := &File{name: name, file: os.Stdout}
	if IsStdout(name) {
		f.name = "standard output"
	} else if err := f.open(); err != nil {
		return nil, f.describe(err)
	}
	widenPipe(f.file)

	var w io.Writer = sink{f, progress.Share(f.file)}
	switch strings.ToLower(filepath.Ext(name)) {
	case ".gz":
		f.compressor = pgzip.NewWriter(w)
		w = f.compressor
	case ".zst":
		// A fixed concurrency keeps the bytes independent of --threads.
		encoder, err := zstd.NewWriter(w, zstd.WithEncoderConcurrency(2), zstd.WithZeroFrames(true))
		if err != nil {
			f.Discard()
			return nil, f.describe(err)
		}
		f.compressor, w = encoder, encoder
	}
	f.Writer = bufio.NewWriterSize(w, 64<<10)
	return f, nil
}

// IsStdout reports whether Create takes name for standard output.
func IsStdout(name string) bool { return name == "" || name == "-" || name == "/dev/stdout" }

// Clash reports whether two of the names are one file, so that one output would replace another.
func Clash(names ...string) bool {
	seen := make(map[string]bool)
	for _, name := range names {
		path, err := filepath.Abs(name)
		if err != nil || IsStdout(name) || name == os.DevNull {
			continue
		}
		if seen[path] {
			return true
		}
		seen[path] = true
	}
	return false
}

func (f *File) open() error {
	target, descriptor := resolve(f.name)
	old, err := os.Stat(f.name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return err
	case descriptor || !old.Mode().IsRegular():
		f.file, err = os.OpenFile(f.name, os.O_WRONLY|os.O_APPEND, 0)
		return err
	default:
		// Renaming would replace a write-protected file, which the shell's > does not.
		probe, err := os.OpenFile(target, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		_ = probe.Close()
	}
	if f.file, err = createTemporary(target); err != nil {
		return err
	}
	f.target = target
	if old != nil {
		_ = f.file.Chmod(old.Mode().Perm()) // not every file system has modes
	}
	return nil
}

// resolve follows symbolic links, even dangling ones, so that the file is replaced and not the
// link. It reports whether they lead to an open descriptor, which must not be replaced at all.
func resolve(name string) (target string, descriptor bool) {
	const maxLinks = 40
	for range maxLinks {
		if strings.HasPrefix(name, "/dev/fd/") || strings.HasPrefix(name, "/proc/") {
			return name, true
		}
		link, err := os.Readlink(name)
		if err != nil {
			break
		}
		if !filepath.IsAbs(link) {
			dir, _ := filepath.Split(name) // not Join, which would cancel ".." against a linked directory
			link = dir + link
		}
		name = link
	}
	return name, false
}

// Commit finishes the file and gives it its name.
func (f *File) Commit() error {
	if err := f.Flush(); err != nil {
		return err
	}
	if f.compressor != nil {
		if err := f.compressor.Close(); err != nil {
			return err
		}
	}
	if f.file == os.Stdout {
		return nil
	}
	err := f.file.Close()
	if err == nil && f.target != "" {
		err = keepTemporary(f.file, f.target)
	}
	return f.describe(err)
}

// Discard removes what was written, where that can be done. After Commit it does nothing.
func (f *File) Discard() {
	if f.file != os.Stdout {
		_ = f.file.Close()
		dropTemporary(f.file)
	}
}

// describe names the file as the user did, in place of the temporary one and the system call.
func (f *File) describe(err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("cannot write %s: %w", f.name, err)
}

// sink is the last writer before the operating system.
type sink struct {
	file *File
	w    io.Writer
}

func (s sink) Write(p []byte) (int, error) {
	n, err := s.w.Write(p)
	return n, s.file.describe(err)
}

// IsClosedPipe reports whether err says that the reader of the output has gone away.
func IsClosedPipe(err error) bool {
	const windowsBrokenPipe, windowsNoData = syscall.Errno(109), syscall.Errno(232)
	if runtime.GOOS == "windows" {
		return errors.Is(err, windowsBrokenPipe) || errors.Is(err, windowsNoData)
	}
	return errors.Is(err, syscall.EPIPE)
}
