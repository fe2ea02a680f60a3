// Package owntable reads back a table that one of the tools printed: as it was, with or without its
// header, or as R, pandas or a spreadsheet saved it again.
package owntable

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"wad/cmd/internal/formats/cells"
	"wad/cmd/internal/input/infile"
)

// A Format describes one kind of table.
type Format struct {
	Needed []string // the columns by which a header is known
	// Bare returns the columns of a table that starts with this row and has no header, or nil.
	Bare    func(row [][]byte) []string
	Foreign string // what to say of another kind of file
	// Edited is for a table that people work on. It may have a title, R's row numbers, blanks between
	// the cells and empty ones after them, and a header may start another table, as after cat.
	// In any other table a quote is part of its cell, unless the header shows that cells are quoted.
	Edited bool
}

// A Reader yields the rows of one input.
type Reader struct {
	format   Format
	in       *infile.Reader
	splitter *cells.Splitter // nil if only tabs count
	cells    [][]byte
	columns  []string // in small letters
	headers  int      // read so far
	fresh    bool     // no row has followed the header yet
}

// NewReader reads from in.
func NewReader(in *infile.Reader, format Format) *Reader { return &Reader{format: format, in: in} }

// Name returns what messages call the input.
func (r *Reader) Name() string { return r.in.Name() }

// Line returns the number of the latest row's line.
func (r *Reader) Line() int { return r.in.LineNumber() }

// Errorf returns an error that names the file and that line.
func (r *Reader) Errorf(format string, args ...any) error {
	return fmt.Errorf("%s: line %d: %w", r.Name(), r.Line(), fmt.Errorf(format, args...))
}

// Begun reports whether a header or a row has been read.
func (r *Reader) Begun() bool { return r.columns != nil }

// Headers returns how many headers have been read, and so tells one table from the next.
func (r *Reader) Headers() int { return r.headers }

// Column returns the place of a column in the latest row, or -1.
func (r *Reader) Column(name string) int { return slices.Index(r.columns, name) }

// DecimalComma reports whether a comma in a number can only be its decimal mark.
func (r *Reader) DecimalComma() bool { return r.splitter == nil || r.splitter.Separator != ',' }

// Next returns the cells of the next row, which are valid until the one after, or io.EOF.
func (r *Reader) Next() ([][]byte, error) {
	for {
		line, err := r.line()
		if err != nil {
			return nil, err
		}
		if r.Begun() {
			r.split(line)
		} else if err := r.start(line); err != nil {
			return nil, err
		}
		if r.Begun() && !r.format.Edited || !r.isHeader() {
			return r.row()
		}
		r.takeHeader()
	}
}

// line returns the next line that has a cell.
func (r *Reader) line() ([]byte, error) {
	for {
		if line, err := r.in.Line(); err != nil || len(bytes.Trim(line, " \t,;")) > 0 {
			return line, err
		}
	}
}

// start finds how the cells are separated, and leaves those of the header or of the first row.
func (r *Reader) start(line []byte) error {
	foreign := r.Errorf("%s", r.format.Foreign)
	splitters, mostTitles := []*cells.Splitter{nil, {Separator: '\t'}, {Separator: ','}, {Separator: ';'}}, 0
	bare := splitters[:1]
	if r.format.Edited {
		splitters, mostTitles = append(splitters[1:], &cells.Splitter{Separator: ' '}), 10
		bare = splitters
	}
	if r.findHeader(line, nil, splitters) {
		return nil
	}
	// Without a header there can be no title, since it might be a damaged row.
	for _, r.splitter = range bare {
		r.split(line)
		if r.columns = r.format.Bare(r.cells); r.Begun() {
			return nil
		}
	}
	for titles := [][]byte{}; len(titles) < mostTitles; {
		titles = append(titles, bytes.Clone(line))
		var err error
		if line, err = r.line(); errors.Is(err, io.EOF) {
			break
		} else if err != nil || r.findHeader(line, titles, splitters) {
			return err
		}
	}
	return foreign
}

// findHeader takes the first splitter that makes a header of line, and no row of the lines above it.
func (r *Reader) findHeader(line []byte, above [][]byte, splitters []*cells.Splitter) bool {
	for _, r.splitter = range splitters {
		if !slices.ContainsFunc(above, r.mayBeRow) {
			if r.split(line); r.isHeader() {
				return true
			}
		}
	}
	return false
}

// mayBeRow reports whether a line has too many cells for a title.
func (r *Reader) mayBeRow(line []byte) bool {
	const mostCells = 2
	r.split(line)
	return line[0] != '#' && len(slices.DeleteFunc(r.cells, isEmpty)) > mostCells
}

func isEmpty(cell []byte) bool { return len(bytes.TrimSpace(cell)) == 0 }

func (r *Reader) split(line []byte) {
	if r.splitter != nil {
		r.cells, _ = r.splitter.Split(line) // a quote left open shows in the number of cells, or in one of them
		return
	}
	r.cells = r.cells[:0]
	for end := bytes.IndexByte(line, '\t'); end >= 0; end = bytes.IndexByte(line, '\t') {
		r.cells, line = append(r.cells, line[:end]), line[end+1:]
	}
	r.cells = append(r.cells, line)
}

func (r *Reader) isHeader() bool {
	for _, name := range r.format.Needed {
		if !slices.ContainsFunc(r.cells, func(cell []byte) bool { return bytes.EqualFold(bytes.TrimSpace(cell), []byte(name)) }) {
			return false
		}
	}
	return true
}

func (r *Reader) takeHeader() {
	r.columns, r.headers, r.fresh = nil, r.headers+1, true
	for _, cell := range r.cells {
		r.columns = append(r.columns, strings.ToLower(string(bytes.TrimSpace(cell))))
	}
	for r.format.Edited && r.columns[len(r.columns)-1] == "" {
		r.columns = r.columns[:len(r.columns)-1]
	}
}

func (r *Reader) row() ([][]byte, error) {
	if r.format.Edited {
		r.allowForEdits()
	}
	if r.fresh = false; len(r.cells) != len(r.columns) {
		return nil, r.Errorf("the row has %d cells and the first has %d; is the table cut short?", len(r.cells), len(r.columns))
	}
	return r.cells, nil
}

func (r *Reader) allowForEdits() {
	for len(r.cells) > len(r.columns) && isEmpty(r.cells[len(r.cells)-1]) {
		r.cells = r.cells[:len(r.cells)-1]
	}
	// R's write.table numbers the rows, and gives the numbers no heading.
	if r.fresh && len(r.cells) == len(r.columns)+1 && len(bytes.Trim(r.cells[0], "0123456789")) == 0 {
		r.columns = slices.Insert(r.columns, 0, "")
	}
}
