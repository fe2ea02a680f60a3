package output

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"wad/internal/parallel"
)

// A Folder is the files of --split. They are written in a hidden folder inside it, and take the
// place of all an earlier run's files only in Commit. Its other files are left alone.
type Folder struct {
	name, hidden string
	isOurs       func(file string) bool
	files        map[string]bool
	sync         func(*os.File) error // syncFile, but in tests
}

// CreateFolder makes the folder if it is not there. isOurs knows the names of this run's files and of an
// earlier run's. Defer Discard.
func CreateFolder(name string, isOurs func(file string) bool) (*Folder, error) {
	f := &Folder{name: name, hidden: filepath.Join(name, hiddenName()), isOurs: isOurs, files: map[string]bool{}, sync: syncFile}
	err := f.create()
	if err == nil {
		_, err = f.earlier()
	}
	if err != nil {
		f.Discard()
		return nil, f.describe(err)
	}
	return f, nil
}

func (f *Folder) create() error {
	defer lockDisk()()
	for _, path := range []string{f.name, f.hidden} {
		if err := os.Mkdir(path, 0o777); err == nil {
			hold(temporary{path: path})
		} else if !errors.Is(err, fs.ErrExist) {
			return err
		}
	}
	return nil
}

// Check refuses a folder in which Commit would replace or remove an input, or the main output.
func (f *Folder) Check(inputs []string, out string) error {
	used := slices.Concat(inputs, []string{out})
	folder, _ := os.Stat(f.name)
	for _, name := range used {
		if target, err := filepath.EvalSymlinks(name); err == nil && f.replaces(folder, target) || f.replaces(folder, name) {
			return NameError(fmt.Sprintf("--split %s would replace %s: split into another folder", f.name, name))
		}
	}
	earlier, _ := f.earlier() // CreateFolder has read it
	for _, stream := range []*os.File{os.Stdin, os.Stdout} {
		info, err := stream.Stat()
		if err != nil || !info.Mode().IsRegular() {
			continue
		}
		for _, name := range earlier {
			if old, err := os.Lstat(filepath.Join(f.name, name)); err == nil && os.SameFile(old, info) {
				return NameError(fmt.Sprintf("--split %s would replace %s, which this command uses: split into another folder", f.name, name))
			}
		}
	}
	return nil
}

func (f *Folder) replaces(folder fs.FileInfo, path string) bool {
	dir, base := filepath.Split(path)
	parent, err := os.Stat(dir + ".")
	return f.isOurs(base) && err == nil && os.SameFile(parent, folder)
}

// earlier lists the files of an earlier run.
func (f *Folder) earlier() (names []string, err error) {
	entries, err := os.ReadDir(f.name)
	for _, entry := range entries {
		if f.isOurs(entry.Name()) {
			if entry.IsDir() {
				return nil, fmt.Errorf("its %s is a folder", entry.Name())
			}
			names = append(names, entry.Name())
		}
	}
	return names, err
}

// Append opens the file for each write, so that there may be more files than a process may have open.
func (f *Folder) Append(name string, p []byte) error {
	defer lockDisk()()
	file, err := os.OpenFile(filepath.Join(f.hidden, name), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err == nil {
		f.files[name] = true
		_, err = file.Write(p)
		err = cmp.Or(err, file.Close())
	}
	return f.describe(err)
}

// LeaveOut keeps a file from being committed.
func (f *Folder) LeaveOut(name string) { delete(f.files, name) }

// Commit puts the folder's files in place, and then out. If any of that fails, it moves everything back.
func (f *Folder) Commit(out *File) error {
	if err := f.syncIfReplacing(); err != nil {
		return f.describe(err)
	}
	return commit(f, []*File{out})
}

// syncsAtOnce lets the file system flush several files in one wait for the disk.
const syncsAtOnce = 8

// syncIfReplacing flushes this run's files to the disk if an earlier run's will make way for them.
// A wait for each of thousands of files is worth it only where a crash could lose something.
func (f *Folder) syncIfReplacing() error {
	if earlier, err := f.earlier(); len(earlier) == 0 {
		return err
	}
	names := slices.Collect(maps.Keys(f.files))
	return parallel.Ordered(context.Background(), syncsAtOnce, len(names),
		func(_, task int, _ *struct{}) error {
			file, err := os.OpenFile(filepath.Join(f.hidden, names[task]), os.O_WRONLY, 0)
			if err != nil {
				return err
			}
			return cmp.Or(f.sync(file), file.Close())
		},
		func(int, *struct{}) error { return nil })
}

type move struct{ from, to string }

// moveIn sets the earlier run's files aside, and moves this run's in. It returns the moves that it has made.
func (f *Folder) moveIn() (moves []move, err error) {
	release(f.hidden) // until settle, it may hold the only copy of those files
	earlier, err := f.earlier()
	if err != nil {
		return nil, f.describe(err)
	}
	for _, name := range earlier {
		moves = append(moves, move{filepath.Join(f.name, name), filepath.Join(f.hidden, "earlier-"+name)})
	}
	for name := range f.files {
		moves = append(moves, move{filepath.Join(f.hidden, name), filepath.Join(f.name, name)})
	}
	for i, m := range moves {
		if err := os.Rename(m.from, m.to); err != nil {
			return moves[:i], f.describe(err)
		}
	}
	return moves, nil
}

// settle keeps the folder, or after a failure undoes the moves.
func (f *Folder) settle(moves []move, failure error) error {
	if failure == nil {
		release(f.name)
		moves = nil
	}
	for _, m := range slices.Backward(moves) {
		if os.Rename(m.to, m.from) != nil {
			return fmt.Errorf("%w; the earlier files are in %s", failure, f.hidden)
		}
	}
	hold(temporary{path: f.hidden})
	return failure
}

// Discard removes the hidden folder, and the folder itself if it is new and was not committed.
func (f *Folder) Discard() {
	drop(f.hidden)
	drop(f.name)
}

func (f *Folder) describe(err error) error { return cannotWrite("in "+f.name, err) }
