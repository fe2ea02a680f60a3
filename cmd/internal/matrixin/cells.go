package matrixin

import "bytes"

// dialect is how a line is divided into cells.
type dialect struct {
	separator byte // a space stands for any run of spaces and tabs
	quoted    bool
}

var (
	tabs   = dialect{separator: '\t'}
	blanks = dialect{separator: ' '}
)

// cut returns the first cell, without quotes or blanks around it, and the text after its separator.
// The rest is nil after the last cell.
func (d dialect) cut(text []byte) (cell, rest []byte) {
	if d.separator == ' ' {
		text = skipBlanks(text)
	}
	text = trimLeadingSpaces(text)
	if d.quoted && len(text) > 0 && text[0] == '"' {
		if cell, after, closed := d.unquote(text); closed {
			if end := d.cellEnd(after); len(skipBlanks(after[:end])) == 0 {
				return cell, d.after(after, end)
			}
		}
	}
	end := d.cellEnd(text)
	cell = text[:end]
	for len(cell) > 0 && cell[len(cell)-1] == ' ' {
		cell = cell[:len(cell)-1]
	}
	return cell, d.after(text, end)
}

func trimLeadingSpaces(text []byte) []byte {
	for len(text) > 0 && text[0] == ' ' {
		text = text[1:]
	}
	return text
}

func (d dialect) cellEnd(text []byte) int {
	for i, c := range text {
		if c == d.separator || c == '\t' && d.separator == ' ' {
			return i
		}
	}
	return len(text)
}

func (d dialect) after(text []byte, end int) []byte {
	if end == len(text) || d.separator == ' ' && len(skipBlanks(text[end:])) == 0 {
		return nil
	}
	return text[end+1:]
}

// unquote reads a quoted cell. An inner quote is doubled, or after a backslash in R's write.table.
func (d dialect) unquote(text []byte) (cell, after []byte, closed bool) {
	backslashes := d.separator == ' ' || d.separator == '\t'
	for i := 1; i < len(text) && text[i] != '\t'; i++ {
		escapes := text[i] == '"' || text[i] == '\\' && backslashes
		switch {
		case escapes && i+1 < len(text) && text[i+1] == '"':
			i++
		case text[i] == '"':
			return cell, text[i+1:], true
		}
		cell = append(cell, text[i])
	}
	return nil, nil, false
}

// split returns a line's cells, less the empty ones at its end.
func (d dialect) split(text []byte) []string {
	var cells []string
	for text = bytes.TrimRight(text, " "+string(d.separator)); len(text) > 0; {
		var cell []byte
		cell, text = d.cut(text)
		cells = append(cells, string(cell))
	}
	return cells
}

// count returns the number of cells, empty ones too.
func (d dialect) count(text []byte) (cells int) {
	if d.separator == ' ' && len(skipBlanks(text)) == 0 {
		return 0
	}
	for ; text != nil; cells++ {
		_, text = d.cut(text)
	}
	return cells
}

// exhausted reports whether nothing but empty cells is left.
func (d dialect) exhausted(text []byte) bool {
	return len(text) == 0 || len(bytes.TrimLeft(text, " \t"+string(d.separator))) == 0
}
