package seqtable

import (
	"bytes"
	"errors"
	"io"
	"slices"
)

// measure finds the separator, the first row and the width, which stays 0 if there is no table.
func (r *Reader) measure() error {
	if h := r.header; h != nil {
		r.Separator, r.above, r.widthLine = h.separator, h.line, h.line
		r.width, r.widest = filled(h.cells), len(h.cells)
		if r.widest > 1 {
			r.nameRowNames()
			return nil
		}
		// A lone name shows no separator. Text may hold commas; a sequence with one is two cells.
		_, rows, err := r.linesBelow(h.line)
		if r.Separator = '\t'; !r.Text {
			r.Separator = r.separatorOf(rows)
			r.nameRowNames()
		}
		return err
	}
	comments, rows, err := r.linesBelow(0)
	if r.above = len(comments); err != nil || len(rows) == 0 {
		return err
	}
	r.Separator = r.separatorOf(rows)
	if err := r.skipTitle(rows[len(rows)-1]); err != nil {
		return err
	}
	titled := r.above > len(comments)
	r.widthLine = r.above + 1
	if r.nameRowNames(); r.header != nil {
		return nil
	}
	sample, err := r.sample(r.anyRow)
	if err != nil || len(sample) == 0 {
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
		if cells, _ := r.Split(line); titled || r.width == 1 || filled(cells) != r.width || bytes.HasPrefix(line, []byte("# ")) {
			break
		}
		r.above--
	}
	return nil
}

// skipTitle passes over lines of words above a table that has several columns, as its row shows.
func (r *Reader) skipTitle(row []byte) error {
	if cells, _ := r.Split(row); filled(cells) < 2 {
		return nil
	}
	for r.in.Rewind(r.above); ; r.above++ {
		line, err := r.in.Line()
		if err != nil {
			return err
		}
		cells, _ := r.Split(line)
		words := bytes.Fields(cells[0])
		if !blank(line) && (filled(cells) > 1 || len(words) < 2 || slices.ContainsFunc(words, surelyDNA)) {
			return nil
		}
	}
}

// linesBelow returns the comments and blank lines that follow the given line, and a sample of the
// lines after those.
func (r *Reader) linesBelow(number int) (comments, rows [][]byte, err error) {
	r.in.Rewind(number)
	for len(rows) < sampleRows && (len(rows) == 0 || !r.in.Enough()) {
		line, err := r.in.Line()
		switch {
		case errors.Is(err, io.EOF):
			return comments, rows, nil
		case err != nil:
			return nil, nil, err
		case len(rows) == 0 && (blank(line) || comment(line)):
			comments = append(comments, line)
		case !blank(line):
			rows = append(rows, line)
		}
	}
	return comments, rows, nil
}

// separatorOf returns a tab if any line has one, a space for R's default, else the separator that more lines have.
func (r *Reader) separatorOf(lines [][]byte) byte {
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
	case !r.Text && len(lines) > 0 && spacedByR(lines[len(lines)-1]):
		return ' '
	case having(';') > having(','):
		return ';'
	}
	return ','
}
