package output

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

// NameError refuses the name of an output. It is a fault of the command line.
type NameError string

func (e NameError) Error() string { return string(e) }

// Check refuses outputs that are one of the inputs or one another, under whatever names. out is the
// main output, where "" is standard output; among the inputs and the other outputs, "" is a flag
// that was not given. Standard input always counts as an input.
func Check(inputs []string, out string, others ...string) error {
	read := []place{streamPlace(os.Stdin, "standard input")}
	for _, name := range inputs {
		// An input that does not exist has its own error to come.
		if p := locate(name); name != "" && name != "-" && p.file != nil {
			read = append(read, p)
		}
	}
	var written []place
	for i, name := range append([]string{out}, others...) {
		if i > 0 && name == "" {
			continue
		}
		p := streamPlace(os.Stdout, "standard output")
		if !IsStdout(name) {
			p = locate(name)
		}
		for _, input := range read {
			if p.is(input) {
				return NameError(fmt.Sprintf("the output (%s) and the input (%s) are the same file: write to another", p.name, input.name))
			}
		}
		for _, earlier := range written {
			// Streams that the shell has opened follow one another in their file.
			if p.is(earlier) && (!p.stream || !earlier.stream) {
				return NameError(fmt.Sprintf("two outputs (%s and %s) are the same file: give each its own", earlier.name, p.name))
			}
		}
		written = append(written, p)
	}
	return nil
}

// place is where a name leads: to a file, or to a name in a folder that has no such file yet. It has
// neither if nothing can be lost there, as on a terminal or /dev/null.
type place struct {
	name   string
	file   fs.FileInfo
	folder fs.FileInfo
	base   string
	stream bool // an open descriptor, which is never replaced
}

func streamPlace(stream *os.File, name string) place {
	p := place{name: name, stream: true}
	if info, err := stream.Stat(); err == nil && info.Mode().IsRegular() {
		p.file = info
	}
	return p
}

func locate(name string) place {
	target, descriptor := resolve(name)
	p := place{name: name, stream: descriptor}
	switch info, err := os.Stat(name); {
	case err != nil:
		dir, base := filepath.Split(target)
		if runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
			base = strings.ToLower(base) // their file systems usually ignore case
		}
		if folder, err := os.Stat(dir + "."); err == nil {
			p.folder, p.base = folder, base
		}
	case info.Mode().IsRegular(), info.Mode()&fs.ModeNamedPipe != 0 && !descriptor:
		p.file = info
	}
	return p
}

func (p place) is(q place) bool {
	return os.SameFile(p.file, q.file) || p.base == q.base && os.SameFile(p.folder, q.folder)
}
