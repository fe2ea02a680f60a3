package table

import (
	"bytes"
	"errors"
	"io"
	"slices"
)

// measure finds the separator, the first row and the width, which stays 0 if there is no table.
func (r *Reader) measure() error {
	if h := r.header; h != nil {
		r.separator, r.above, r.widthLine = h.separator, h.line, h.line
		r.width, r.widest = filled(h.cells), len(h.cells)
		if r.widest == 1 && r.Text {
			r.separator = '\t' // commas are part of the text
		}
		return nil
	}
	comments, rows, err := r.firstLines()
	if err != nil || len(rows) == 0 {
		return err
	}
	r.separator = separatorOf(rows)
	r.above = r.widthLine - 1
	sample, err := r.sample(r.anyRow)
	if err != nil {
		return err
	}
	// The first row sets the width, less the last columns if they are empty throughout.
	r.width, r.widest = 1, len(sample[0])
	for _, cells := range sample {
		r.width = max(r.width, min(filled(cells), r.widest))
	}
	r.widest = r.width
	// An id may start with #. A comment has a blank after it, or does not have the table's shape.
	for _, line := range slices.Backward(comments) {
		if cells, _ := r.split(line); r.width == 1 || filled(cells) != r.width || bytes.HasPrefix(line, []byte("# ")) {
			break
		}
		r.above--
	}
	return nil
}

// firstLines returns the lines above the first row, and a sample of those from there on.
func (r *Reader) firstLines() (above, rows [][]byte, err error) {
	r.in.Rewind(0)
	for len(rows) < sampleRows && (len(rows) == 0 || !r.in.Enough()) {
		line, err := r.in.Line()
		switch {
		case errors.Is(err, io.EOF):
			return above, rows, nil
		case err != nil:
			return nil, nil, err
		case len(rows) == 0 && (blank(line) || comment(line)):
			above = append(above, line)
			r.above = len(above)
		case !blank(line):
			rows = append(rows, line)
			r.widthLine = len(above) + 1
		}
	}
	return above, rows, nil
}

// separatorOf returns a tab if any line has one, else the separator that more lines have.
func separatorOf(lines [][]byte) byte {
	having := func(separator byte) (count int) {
		for _, line := range lines {
			if bytes.IndexByte(line, separator) >= 0 {
				count++
			}
		}
		return count
	}
	switch {
	case having('\t') > 0:
		return '\t'
	case having(';') > having(','):
		return ';'
	}
	return ','
}
