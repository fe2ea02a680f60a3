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
	"slices"
	"strings"
	"syscall"

	"golang.org/x/term"

	"wad/cmd/internal/cli/progress"
)

// File is a buffered destination. Its errors name it, and the first one is also returned by every
// later call, so a caller may leave the checking to Commit. Use it as
//
//	out, err := output.Create(name)
//	...
//	defer out.Discard()
//	...
//	return out.Commit()
//
// A tool calls Check before it creates any file, and commits several with the function Commit.
type File struct {
	*bufio.Writer
	compressor io.WriteCloser
	name       string
	file       *os.File
	target     string // what file is renamed to; empty if it is written in place
	finished   bool
	finishErr  error
}

// Create opens a destination; "" and "-" are standard output. A regular file is written under
// another name until Commit, a device or pipe in place. The name's extension may ask for compression.
func Create(name string) (*File, error) {
	f := &File{name: name, file: os.Stdout}
	compress, err := compressorFor(name)
	if err != nil {
		return nil, err
	}
	if IsStdout(name) {
		f.name = "standard output"
	} else if err := f.open(); err != nil {
		return nil, f.describe(err)
	}
	widenPipe(f.file)

	var w io.Writer = sink{f, progress.Share(f.file)}
	if compress != nil {
		if f.compressor, err = compress(w); err != nil {
			f.Discard()
			return nil, err
		}
		w = f.compressor
	}
	f.Writer = bufio.NewWriterSize(w, 64<<10)
	return f, nil
}

// IsStdout reports whether Create takes name for standard output.
func IsStdout(name string) bool { return name == "" || name == "-" || name == "/dev/stdout" }

// IsTerminal reports whether what is written goes to a screen.
func (f *File) IsTerminal() bool { return term.IsTerminal(int(f.file.Fd())) }

func (f *File) open() error {
	target, descriptor := resolve(f.name)
	old, err := os.Stat(f.name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return err
	case target == "/proc/self/fd/2" || target == "/dev/fd/2": // which package cli may have moved
		f.file = os.Stderr
		return nil
	case descriptor && standardStream(old) != nil:
		// Opened again, it would have a position of its own, and messages would overwrite the rows.
		f.file = standardStream(old)
		return nil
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

// standardStream returns standard output or error if it is that file, and otherwise nil.
func standardStream(file fs.FileInfo) *os.File {
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if info, err := stream.Stat(); err == nil && os.SameFile(file, info) {
			return stream
		}
	}
	return nil
}

func (f *File) isStandard() bool { return f.file == os.Stdout || f.file == os.Stderr }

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
func (f *File) Commit() error { return Commit(f) }

// Commit finishes every file and only then gives them their names, so that a failure to write one
// replaces none. It passes over nil files.
func Commit(files ...*File) error { return commit(nil, files) }

// commit gives out the names under one lock, so that an interrupt cannot come between two. The folder may be nil.
func commit(folder *Folder, files []*File) (err error) {
	files = slices.DeleteFunc(slices.Clone(files), func(f *File) bool { return f == nil })
	for _, f := range files {
		if err := f.Finish(); err != nil {
			return err
		}
	}
	temporaries.Lock()
	defer temporaries.Unlock()
	if folder != nil {
		var moved []move
		defer func() { err = folder.settle(moved, err) }()
		if moved, err = folder.moveIn(); err != nil {
			return err
		}
	}
	for _, f := range files {
		if f.target == "" {
			continue
		}
		if err := os.Rename(f.file.Name(), f.target); err != nil {
			return f.describe(err)
		}
		release(f.file.Name())
	}
	return nil
}

// Finish puts all that was written on the disk and closes the file, which still lacks its name.
// Commit calls it; call it sooner to learn of a failure before another file is replaced.
// Nothing may be written afterwards.
func (f *File) Finish() error {
	if !f.finished {
		f.finished, f.finishErr = true, f.finish()
	}
	return f.finishErr
}

func (f *File) finish() error {
	if err := f.Flush(); err != nil {
		return err
	}
	if f.compressor != nil {
		if err := f.compressor.Close(); err != nil {
			return err
		}
	}
	if f.isStandard() {
		return nil
	}
	if f.target != "" {
		if err := syncFile(f.file); err != nil {
			return f.describe(err)
		}
	}
	return f.describe(f.file.Close())
}

// syncFile flushes a file to the disk, if its file system can. Without that, a crash soon after a
// rename can leave an empty file in place of the old one.
func syncFile(file *os.File) error {
	err := file.Sync()
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) {
		return nil
	}
	return err
}

// Discard removes what was written, where that can be done. After Commit, and on a nil File, it
// does nothing.
func (f *File) Discard() {
	if f != nil && !f.isStandard() {
		_ = f.file.Close()
		drop(f.file.Name())
	}
}

func (f *File) describe(err error) error { return cannotWrite(f.name, err) }

// cannotWrite names the place as the user did, and not the temporary one and the system call.
func cannotWrite(place string, err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("cannot write %s: %w", place, err)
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
