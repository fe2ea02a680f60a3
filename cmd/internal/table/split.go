package table

import (
	"bytes"
	"errors"
	"io"

	"wad/cmd/internal/source"
)

// A splitter cuts lines into cells. Unlike encoding/csv it allocates nothing for a row, and takes a
// quote that does not enclose a whole cell as part of the text, which tab-separated files need.
type splitter struct {
	separator byte
	cells     [][]byte
	unquoted  []byte // holds the quoted cells of the row
	joined    []byte // holds a row of several lines
}

// split returns the cells of a row, valid until the next call, and whether one of them opens a
// quote that the row never closes. It leaves the row unchanged.
func (s *splitter) split(row []byte) (cells [][]byte, open bool) {
	s.cells, s.unquoted = s.cells[:0], s.unquoted[:0]
	for more := true; more; {
		if body, quoted := bytes.CutPrefix(trimSpaces(row), []byte{'"'}); quoted {
			end := closingQuote(body)
			if end < 0 {
				open = true
			} else if rest := trimSpaces(body[end+1:]); len(rest) == 0 || rest[0] == s.separator {
				s.cells = append(s.cells, s.unquote(body[:end]))
				row, more = rest[min(1, len(rest)):], len(rest) > 0
				continue
			}
		}
		var cell []byte
		cell, row, more = bytes.Cut(row, []byte{s.separator})
		s.cells = append(s.cells, cell)
	}
	return s.cells, open
}

func trimSpaces(text []byte) []byte { return bytes.TrimLeft(text, " ") }

// closingQuote returns the index of the first quote that is not doubled, or -1.
func closingQuote(text []byte) int {
	for at := 0; ; at += 2 {
		i := bytes.IndexByte(text[at:], '"')
		if i < 0 {
			return -1
		}
		if at += i; at+1 == len(text) || text[at+1] != '"' {
			return at
		}
	}
}

func (s *splitter) unquote(body []byte) []byte {
	start := len(s.unquoted)
	for len(body) > 0 {
		part, rest, doubled := bytes.Cut(body, []byte(`""`))
		s.unquoted, body = append(s.unquoted, part...), rest
		if doubled {
			s.unquoted = append(s.unquoted, '"')
		}
	}
	return s.unquoted[start:]
}

// finish splits the row that begins with line, reading on while a quoted cell holds line ends. With
// tabs none does: there a lone quote is far more often part of an id.
func (s *splitter) finish(line []byte, in *source.Rewinder) ([][]byte, error) {
	cells, open := s.split(line)
	if !open || s.separator == '\t' {
		return cells, nil
	}
	first := in.LineNumber()
	s.joined = append(s.joined[:0], line...)
	for open {
		line, err := in.Line()
		if errors.Is(err, io.EOF) || len(s.joined)+len(line) > source.MaxLine {
			return nil, in.Errorf(first, "a quote opens a cell and is never closed")
		}
		if err != nil {
			return nil, err
		}
		s.joined = append(append(s.joined, '\n'), line...)
		if end := closingQuote(line); end >= 0 {
			rest := trimSpaces(line[end+1:])
			if len(rest) > 0 && rest[0] != s.separator {
				return nil, in.Errorf(first, "a quote opens a cell and is never closed")
			}
			_, open = s.split(rest)
		}
	}
	cells, _ = s.split(s.joined)
	return cells, nil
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

func comment(line []byte) bool { return bytes.HasPrefix(trimSpaces(line), []byte{'#'}) }
