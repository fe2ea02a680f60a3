package infile

import (
	"bytes"
	"fmt"
	"unicode/utf8"
)

// A Rewinder lets a parser look at the first lines of a pipe, as often as it likes, before it
// decides how to read them.
type Rewinder struct {
	// RequireUTF8 makes a line that is not UTF-8 an error.
	RequireUTF8 bool

	in        *Reader
	kept      [][]byte
	keptBytes int
	committed bool
	line      int
}

// NewRewinder reads from r, which must be at its start.
func NewRewinder(r *Reader) *Rewinder { return &Rewinder{in: r} }

// Line is as Reader.Line, but until Commit the line stays valid and must not be changed.
func (r *Rewinder) Line() ([]byte, error) {
	if r.line < len(r.kept) {
		line := r.kept[r.line]
		if r.committed {
			r.kept[r.line] = nil
		}
		r.line++
		return line, nil
	}
	line, err := r.in.Line()
	if err != nil {
		return nil, err
	}
	if r.RequireUTF8 && !utf8.Valid(line) {
		r.in.stop(r.Errorf(r.line+1, "the text is not UTF-8; save it as UTF-8, or convert it with iconv"))
		return nil, r.in.err
	}
	r.line++
	if !r.committed {
		const overhead = 32
		line = bytes.Clone(line)
		r.kept = append(r.kept, line)
		r.keptBytes += len(line) + overhead
	}
	return line, nil
}

// LineNumber returns the number, from 1, of the line that Line last returned.
func (r *Rewinder) LineNumber() int { return r.line }

// Unterminated reports whether the line that Line last returned ends the input without a line end.
func (r *Rewinder) Unterminated() bool { return r.line == r.in.line && !r.in.terminated }

// Name returns what messages call the input.
func (r *Rewinder) Name() string { return r.in.name }

// Rewind goes back to just after the given line, or for 0 to the start. A read error is met again
// where it was.
func (r *Rewinder) Rewind(line int) { r.line = line }

// Commit ends the look ahead: no more lines are kept, and Rewind may not be called.
func (r *Rewinder) Commit() { r.committed = true }

// Enough reports that another line would take the look ahead past its share of memory.
func (r *Rewinder) Enough() bool {
	const share = 64 << 20
	return r.line == len(r.kept) && r.keptBytes > share
}

// Errorf returns an error that names the file and the line.
func (r *Rewinder) Errorf(line int, format string, args ...any) error {
	return fmt.Errorf("%s: line %d: %w", r.in.name, line, fmt.Errorf(format, args...))
}
