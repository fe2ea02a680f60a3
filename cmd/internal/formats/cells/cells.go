// Package cells cuts the lines of a table into cells. Unlike encoding/csv it allocates nothing for a
// row, and it takes a quote that does not enclose a whole cell as part of the text, which
// tab-separated files need.
package cells

import "bytes"

// A Dialect is how a line is divided into cells.
type Dialect struct {
	Separator byte // a space stands for any run of spaces and tabs
	Quoted    bool // a cell may be in double quotes
}

// Cut returns the first cell, without quotes or spaces around it, and the text after its separator.
// The rest is nil after the last cell. No cell holds a tab between quotes, so that two ids with one
// stray quote each stay two.
func (d Dialect) Cut(text []byte) (cell, rest []byte) {
	if text = d.trimLeft(text); d.Quoted && len(text) > 0 && text[0] == '"' {
		beforeTab, _, _ := bytes.Cut(text, []byte{'\t'})
		if cell, size, _ := d.unquote(nil, beforeTab); size > 0 {
			_, rest = d.cutPlain(text[size:])
			return cell, rest
		}
	}
	cell, rest = d.cutPlain(text)
	for len(cell) > 0 && cell[len(cell)-1] == ' ' {
		cell = cell[:len(cell)-1]
	}
	return cell, rest
}

// Split returns a line's cells as Cut gives them, less the empty ones at its end.
func (d Dialect) Split(text []byte) []string {
	var cells []string
	for text = bytes.TrimRight(text, " "+string(d.Separator)); len(text) > 0; {
		var cell []byte
		cell, text = d.Cut(text)
		cells = append(cells, string(cell))
	}
	return cells
}

// Count returns the number of cells, empty ones too.
func (d Dialect) Count(text []byte) (cells int) {
	if d.Separator == ' ' && len(d.trimLeft(text)) == 0 {
		return 0
	}
	for ; text != nil; cells++ {
		_, text = d.Cut(text)
	}
	return cells
}

// Exhausted reports whether nothing but empty cells is left.
func (d Dialect) Exhausted(text []byte) bool {
	return len(text) == 0 || len(bytes.TrimLeft(text, " \t"+string(d.Separator))) == 0
}

// A Splitter cuts whole rows and reuses its memory. Its cells may be text, so unlike Cut it keeps
// the spaces around a cell that has no quotes, and allows anything between quotes.
type Splitter struct {
	Separator byte // as in a Dialect

	cells    [][]byte
	unquoted []byte // holds the quoted cells of the row
}

// Split returns the cells of a row, valid until the next call, and whether one of them opens a
// quote that the row never closes. It leaves the row unchanged.
func (s *Splitter) Split(row []byte) (cells [][]byte, open bool) {
	d := Dialect{Separator: s.Separator}
	s.cells, s.unquoted = s.cells[:0], s.unquoted[:0]
	for {
		var cell []byte
		text, start, size := d.trimLeft(row), len(s.unquoted), 0
		if len(text) > 0 && text[0] == '"' {
			var unclosed bool
			s.unquoted, size, unclosed = d.unquote(s.unquoted, text)
			open = open || unclosed
		}
		switch {
		case size > 0:
			cell = s.unquoted[start:len(s.unquoted):len(s.unquoted)]
			_, row = d.cutPlain(text[size:])
		case s.Separator == ' ':
			cell, row = d.cutPlain(text)
		default:
			cell, row = d.cutPlain(row)
		}
		if s.cells = append(s.cells, cell); row == nil {
			return s.cells, open
		}
	}
}

func (d Dialect) separates(c byte) bool {
	return c == d.Separator || c == '\t' && d.Separator == ' '
}

func (d Dialect) trimLeft(text []byte) []byte {
	for len(text) > 0 && (text[0] == ' ' || text[0] == '\t' && d.Separator == ' ') {
		text = text[1:]
	}
	return text
}

// cutPlain cuts at the first separator. The rest is nil if no cell follows.
func (d Dialect) cutPlain(text []byte) (cell, rest []byte) {
	if d.Separator != ' ' {
		cell, rest, _ = bytes.Cut(text, []byte{d.Separator})
		return cell, rest
	}
	end := 0
	for end < len(text) && !d.separates(text[end]) {
		end++
	}
	if len(d.trimLeft(text[end:])) == 0 {
		return text[:end], nil
	}
	return text[:end], text[end+1:]
}

// unquote appends to dst the cell whose opening quote starts text, and returns its size with the
// quotes. The size is 0 if they do not enclose a whole cell, and open tells that none closes. A quote
// inside is doubled or, as R's write.table has it, follows a backslash.
func (d Dialect) unquote(dst, text []byte) (extended []byte, size int, open bool) {
	escapes := [][]byte{[]byte(`""`), []byte(`\"`)}
	switch d.Separator {
	case '\t':
	case ' ':
		escapes[0], escapes[1] = escapes[1], escapes[0] // only R quotes cells between spaces
	default:
		escapes = escapes[:1]
	}
	body := text[1:]
	for i, escape := range escapes {
		end := closingQuote(body, escape)
		if end < 0 {
			open = open || i == 0
		} else if d.endsCell(body[end+1:]) {
			for body = body[:end]; len(body) > 0; {
				part, rest, escaped := bytes.Cut(body, escape)
				if dst, body = append(dst, part...), rest; escaped {
					dst = append(dst, '"')
				}
			}
			return dst, end + len(`""`), false
		}
	}
	return dst, 0, open
}

func (d Dialect) endsCell(after []byte) bool {
	if d.Separator != ' ' {
		after = d.trimLeft(after)
	}
	return len(after) == 0 || d.separates(after[0])
}

// ClosingQuote returns the index of the first quote that is not doubled, or -1.
func ClosingQuote(text []byte) int { return closingQuote(text, []byte(`""`)) }

func closingQuote(text, escape []byte) int {
	for at := 0; ; {
		i := bytes.IndexByte(text[at:], '"')
		switch {
		case i < 0:
			return -1
		case bytes.HasPrefix(text[at+i:], escape):
			at += i + len(escape)
		case i > 0 && bytes.HasPrefix(text[at+i-1:], escape):
			at += i + 1
		default:
			return at + i
		}
	}
}
