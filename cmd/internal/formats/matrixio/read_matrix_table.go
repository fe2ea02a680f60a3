package matrixio

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// table reads the rows of a matrix whose cells are separated, one row to a line.
type table struct {
	in *lines
	layout
	columns []string // the ids, or nil if the rows give them
	rowBase int      // the first row's number if rows are numbered in place of names, or else -1
}

// openTable reads the header.
func openTable(in *lines, l layout, warn func(string)) (*denseMatrix, error) {
	first, _ := in.peek(0)
	if !first.ended {
		return nil, first.errorf("the matrix is cut short in its first line")
	}
	t := &table{in: in, layout: l, rowBase: -1}
	cells := l.Split(first.text)
	if l.kind == cornered || l.kind == headless {
		cells = cells[1:]
	}
	m, err := newMatrix(len(cells), l.dialect, t.row)
	if err != nil {
		return nil, first.errorf("%w", err)
	}
	switch l.kind {
	case headless:
		return m, nil
	case bare:
		if len(cells) > 2 && counts(cells, "", 0) {
			warn(in.source.Name() + ": the first line, 0, 1, 2…, was read as distances; if it holds ids, leave its first cell empty")
		}
		for i := range cells {
			cells[i] = strconv.Itoa(i + 1)
		}
	case unnamedRows:
		cells[0] = strings.TrimPrefix(cells[0], "# ") // numpy.savetxt's mark of a header
		in.next()
	default:
		if l.allNumbers(cells) && slices.ContainsFunc(cells, func(id string) bool { return strings.HasPrefix(id, "0.") }) {
			warn(in.source.Name() + ": the decimal numbers of the first line were read as ids; if they are distances, its first cell must be 0")
		}
		in.next()
	}
	t.columns = cells
	copy(m.ids, cells)
	if top, ok := in.peek(0); ok && l.kind != bare && l.kind != unnamedRows {
		if t.matchRows(l.Split(top.text)); t.columns == nil {
			clear(m.ids)
		}
		switch count := l.Count(top.text); {
		case l.kind != cornered || len(cells) < 2:
		case count == 1:
			m.shape = lower
		case count == 2:
			m.shape = lowerAndDiagonal
		}
	}
	return m, nil
}

// matchRows allows for a matrix that was given names on one side only, so that pandas or R has
// numbered the other. The diagonal and the symmetry then vouch for the order.
func (t *table) matchRows(top []string) {
	switch {
	case len(top) < 2 || namesRow(t.columns[0], top[0]) || !t.isZero(top[1]):
	case madeUpByR(t.columns) || counts(t.columns, "", 0):
		t.columns = nil
	case top[0] == "0" || top[0] == "1":
		t.rowBase = wholeNumber(top[0])
	}
}

func (t *table) row(i, _ int) (id string, values line, err error) {
	l, ok := t.in.next()
	switch {
	case !ok:
		return "", l, errNoRow
	case t.kind == unnamedRows || t.kind == bare:
		return t.columns[i], l, nil
	}
	name, rest := t.Cut(l.text)
	id, l.text = string(name), rest
	switch {
	case t.columns == nil || t.rowBase < 0 && namesRow(t.columns[i], id):
		return id, l, nil
	case t.rowBase >= 0 && id == strconv.Itoa(t.rowBase+i):
		return t.columns[i], l, nil
	case !l.ended && strings.HasPrefix(t.columns[i], id):
		return "", l, errNoRow
	}
	return "", l, l.errorf("row %d is %s but column %d is %s; the matrix must be square, with the same records in the same order both ways (so not from --ref)",
		i+1, quote(id), i+1, quote(t.columns[i]))
}

var notInRName = regexp.MustCompile(`[^\pL\pN._]`)

// namesRow reports whether a column has a row's name, perhaps as R's data frames respell it:
// "16S-a" becomes "X16S.a".
func namesRow(column, row string) bool {
	if column == row {
		return true
	}
	respelled := notInRName.ReplaceAllString(row, ".")
	return column == respelled || column == "X"+respelled
}

// madeUpByR reports whether names are those that R gives to columns that have none.
func madeUpByR(names []string) bool { return counts(names, "V", 1) || counts(names, "X", 1) }

// counts reports whether names are consecutive numbers from first, each after a prefix.
func counts(names []string, prefix string, first int) bool {
	for i, name := range names {
		if name != prefix+strconv.Itoa(first+i) {
			return false
		}
	}
	return true
}
