package matrixin

import "strings"

// table reads the rows of a matrix whose cells are separated, one row to a line.
type table struct {
	in *lines
	layout
	columns []string // nil without a header
}

// openTable reads the header.
func openTable(in *lines, l layout) (*matrix, error) {
	first, _ := in.peek(0)
	if !first.ended {
		return nil, first.errorf("the matrix is cut short in its first line")
	}
	t := &table{in: in, layout: l}
	cells := l.split(first.text)
	if l.kind == cornered || l.kind == headless {
		cells = cells[1:]
	}
	m, err := newMatrix(len(cells), l.dialect, t.row)
	if err != nil {
		return nil, first.errorf("%w", err)
	}
	if l.kind == headless {
		return m, nil
	}
	in.next()
	t.columns = cells
	copy(m.ids, cells)
	if top, ok := in.peek(0); ok && l.kind == cornered && len(cells) > 1 {
		switch l.count(top.text) {
		case 1:
			m.shape = lower
		case 2:
			m.shape = lowerAndDiagonal
		}
	}
	return m, nil
}

func (t *table) row(i, _ int) (id string, values line, err error) {
	l, ok := t.in.next()
	switch {
	case !ok:
		return "", l, errNoRow
	case t.kind == unnamedRows:
		return t.columns[i], l, nil
	}
	name, rest := t.cut(l.text)
	id, l.text = string(name), rest
	switch {
	case t.columns == nil || id == t.columns[i]:
		return id, l, nil
	case !l.ended && strings.HasPrefix(t.columns[i], id):
		return "", l, errNoRow
	}
	return "", l, l.errorf("row %d is %s but column %d is %s; the matrix must be square, with the same records in the same order both ways (so not from --ref)",
		i+1, quote(id), i+1, quote(t.columns[i]))
}
