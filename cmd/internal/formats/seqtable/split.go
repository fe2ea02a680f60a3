package seqtable

import (
	"bytes"
	"errors"
	"io"

	"wad/cmd/internal/formats/cells"
	"wad/cmd/internal/input/infile"
)

// A splitter cuts rows, which may span lines, into cells.
type splitter struct {
	cells.Splitter
	joined []byte // holds a row of several lines
}

// splitLine cuts one line at the given separator.
func splitLine(line []byte, separator byte) [][]byte {
	row, _ := (&cells.Splitter{Separator: separator}).Split(line)
	return row
}

func trimSpaces(text []byte) []byte { return bytes.TrimLeft(text, " ") }

// finish splits the row that begins with line, reading on while a quoted cell holds line ends. With
// tabs none does: there a lone quote is far more often part of an id.
func (s *splitter) finish(line []byte, in *infile.Rewinder) ([][]byte, error) {
	row, open := s.Split(line)
	if !open || s.Separator == '\t' || s.Separator == ' ' {
		return row, nil
	}
	first := in.LineNumber()
	s.joined = append(s.joined[:0], line...)
	for open {
		line, err := in.Line()
		if errors.Is(err, io.EOF) || len(s.joined)+len(line) > infile.MaxLine {
			return nil, in.Errorf(first, "a quote opens a cell and is never closed")
		}
		if err != nil {
			return nil, err
		}
		s.joined = append(append(s.joined, '\n'), line...)
		if end := cells.ClosingQuote(line); end >= 0 {
			rest := trimSpaces(line[end+1:])
			if len(rest) > 0 && rest[0] != s.Separator {
				return nil, in.Errorf(first, "a quote opens a cell and is never closed")
			}
			_, open = s.Split(rest)
		}
	}
	row, _ = s.Split(s.joined)
	return row, nil
}

// filled returns the number of cells up to the last that is not blank.
func filled(cells [][]byte) int {
	n := len(cells)
	for n > 0 && len(bytes.TrimSpace(cells[n-1])) == 0 {
		n--
	}
	return n
}

// blank reports whether a line is empty, or an empty row as spreadsheets write one.
func blank(line []byte) bool {
	line = bytes.TrimSpace(line)
	return len(line) == 0 || (line[0] == ',' || line[0] == ';') && len(bytes.Trim(line, ",; ")) == 0
}

// comment reports whether a line starts with #, or is the sep=; that tells Excel the separator.
func comment(line []byte) bool {
	line = trimSpaces(line)
	return bytes.HasPrefix(line, []byte{'#'}) || len(line) == len("sep=;") && bytes.HasPrefix(line, []byte("sep="))
}
