package extract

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
	"sync"

	"wad/cmd/internal/output"
	"wad/internal/parallel"
)

// A Folder is the files of --split. They are written in a hidden folder inside it, and take the
// place of all an earlier run's files only in Commit. Its other files are left alone.
type Folder struct {
	name  string
	parts map[part]*recordWriter
	err   error // of the latest write that failed

	syncFile func(*os.File) error // output.Sync, but in tests

	disk    sync.Mutex // held while the disk is changed, so that an interrupt finds it in order
	made    bool       // the folder was not there before
	staging string     // the hidden folder, or "" if there is none
}

// NewFolder returns a folder that is not yet touched. Call Create, and defer Discard.
func NewFolder(name string) *Folder {
	return &Folder{name: name, parts: map[part]*recordWriter{}, syncFile: output.Sync}
}

// Check refuses a folder in which Commit would replace or remove an input, or the main output.
func (f *Folder) Check(inputs []string, out string) error {
	used := slices.Concat(inputs, []string{out})
	folder, _ := os.Stat(f.name)
	for _, name := range used {
		if target, err := filepath.EvalSymlinks(name); err == nil && f.replaces(folder, target) || f.replaces(folder, name) {
			return output.NameError(fmt.Sprintf("--split %s would replace %s: split into another folder", f.name, name))
		}
	}
	earlier, _ := f.earlier() // Create has read it
	for _, stream := range []*os.File{os.Stdin, os.Stdout} {
		info, err := stream.Stat()
		if err != nil || !info.Mode().IsRegular() {
			continue
		}
		for _, name := range earlier {
			if old, err := os.Lstat(filepath.Join(f.name, name)); err == nil && os.SameFile(old, info) {
				return output.NameError(fmt.Sprintf("--split %s would replace %s, which this command uses: split into another folder", f.name, name))
			}
		}
	}
	return nil
}

func (f *Folder) replaces(folder fs.FileInfo, path string) bool {
	dir, base := filepath.Split(path)
	parent, err := os.Stat(dir + ".")
	return partName.MatchString(base) && err == nil && os.SameFile(parent, folder)
}

// earlier lists the files of an earlier run.
func (f *Folder) earlier() (names []string, err error) {
	entries, err := os.ReadDir(f.name)
	for _, entry := range entries {
		if partName.MatchString(entry.Name()) {
			if entry.IsDir() {
				return nil, fmt.Errorf("its %s is a folder", entry.Name())
			}
			names = append(names, entry.Name())
		}
	}
	return names, err
}

// Create makes the folder if it is not there, and the hidden one inside it.
func (f *Folder) Create() error {
	f.disk.Lock()
	defer f.disk.Unlock()
	err := os.Mkdir(f.name, 0o777)
	if f.made = err == nil; !f.made && !errors.Is(err, fs.ErrExist) {
		return f.describe(err)
	}
	if f.staging, err = os.MkdirTemp(f.name, ".wad-*.tmp"); err == nil {
		_, err = f.earlier()
	}
	return f.describe(err)
}

func (f *Folder) appendTo(name string, p []byte) error {
	f.disk.Lock()
	defer f.disk.Unlock()
	file, err := os.OpenFile(filepath.Join(f.staging, name), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return f.describe(err)
	}
	if _, err := file.Write(p); err != nil {
		_ = file.Close()
		return f.describe(err)
	}
	return f.describe(file.Close())
}

// syncsAtOnce lets the file system flush several files in one wait for the disk.
const syncsAtOnce = 8

// syncIfReplacing flushes this run's files to the disk if an earlier run's will make way for them.
// A wait for each of thousands of files is worth it only where a crash could lose something.
func (f *Folder) syncIfReplacing() error {
	earlier, err := f.earlier()
	if len(earlier) == 0 {
		return f.describe(err)
	}
	parts := slices.Collect(maps.Keys(f.parts))
	return f.describe(parallel.Ordered(context.Background(), syncsAtOnce, len(parts),
		func(_, task int, _ *struct{}) error {
			file, err := os.OpenFile(filepath.Join(f.staging, parts[task].name()), os.O_WRONLY, 0)
			if err != nil {
				return err
			}
			return cmp.Or(f.syncFile(file), file.Close())
		},
		func(int, *struct{}) error { return nil }))
}

// Commit sets the earlier run's files aside, moves this run's in, and calls also. If any of that
// fails, it moves everything back.
func (f *Folder) Commit(also func() error) (err error) {
	f.disk.Lock()
	defer f.disk.Unlock()
	earlier, err := f.earlier()
	if err != nil {
		return f.describe(err)
	}
	var moves [][2]string
	for _, name := range earlier {
		moves = append(moves, [2]string{filepath.Join(f.name, name), filepath.Join(f.staging, "earlier-"+name)})
	}
	for p := range f.parts {
		moves = append(moves, [2]string{filepath.Join(f.staging, p.name()), filepath.Join(f.name, p.name())})
	}
	done := 0
	for done < len(moves) && err == nil {
		if err = f.describe(os.Rename(moves[done][0], moves[done][1])); err == nil {
			done++
		}
	}
	if err == nil {
		err = also()
	}
	if err == nil {
		f.made = false
		return nil
	}
	for _, move := range slices.Backward(moves[:done]) {
		if os.Rename(move[1], move[0]) != nil {
			err, f.staging = fmt.Errorf("%w; the earlier files are in %s", err, f.staging), ""
			break
		}
	}
	return err
}

// Discard removes the hidden folder, and the folder itself if it is new and was not committed.
func (f *Folder) Discard() {
	f.disk.Lock()
	defer f.disk.Unlock()
	f.remove()
}

// DiscardOnInterrupt has a signal remove what was written to the folder and to out.
func (f *Folder) DiscardOnInterrupt(out *output.File) {
	output.OnInterrupt(func() {
		f.disk.Lock() // for good
		out.Discard() // first, since it may be inside the folder
		f.remove()
	})
}

func (f *Folder) remove() {
	_ = os.RemoveAll(f.staging)
	if f.made {
		_ = os.Remove(f.name)
	}
}

// describe names the folder as the user did, in place of the hidden one and the system call.
func (f *Folder) describe(err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("cannot write in %s: %w", f.name, err)
}
