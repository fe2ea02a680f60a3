package matrixin

import (
	"bytes"
	"strconv"
)

// strictName is the width of a name in strict PHYLIP.
const strictName = 10

// phylipRows reads the rows under a count. A name ends at a tab if the rows have tabs (Mash and
// skani, whose names may hold spaces), and else at a blank or after ten characters, whichever leaves
// the row the right number of values. Without tabs a row may wrap.
type phylipRows struct {
	in       *lines
	tabbed   bool
	strict   bool // some name has had to be read as ten characters
	indented bool // names are, so an indented line need not continue a row
	joined   []byte
}

// openPhylip reads the count, and tells the shape from the first row.
func openPhylip(in *lines) (*matrix, error) {
	first, _ := in.next()
	if !first.ended {
		return nil, first.errorf("the matrix is cut short in its first line")
	}
	n, _ := strconv.Atoi(string(bytes.TrimSpace(first.text))) // too many digits give the largest int
	top, _ := in.peek(0)
	second, _ := in.peek(1)
	hasTab := func(l line) bool { return bytes.ContainsRune(skipBlanks(l.text), '\t') }
	p := &phylipRows{in: in, indented: isIndented(top.text)}
	p.tabbed = hasTab(top) || hasTab(second) || first.text[0] == '\t' && n == 1
	m, err := newMatrix(n, blanks, p.row)
	if err != nil {
		return nil, first.errorf("%w", err)
	}
	fits := func(want int) bool {
		_, values, ok := p.divide(top.text, want)
		return ok && (want != 1 || blanks.isZero(string(bytes.TrimSpace(values))))
	}
	if p.tabbed {
		m.dialect = tabs
	}
	switch {
	case fits(n) || p.continues(second.text):
	case fits(1):
		m.shape = lowerAndDiagonal
	case fits(0):
		m.shape = lower
	}
	return m, nil
}

func (p *phylipRows) row(_, want int) (id string, values line, err error) {
	l, ok := p.in.next()
	if !ok {
		return "", l, errNoRow
	}
	if !p.tabbed {
		l = p.unwrap(l, want)
	}
	name, rest, _ := p.divide(l.text, want)
	l.text = rest
	return string(name), l, nil
}

// unwrap joins to a row the lines of numbers that continue it: all that are indented, and others
// while it is short of values.
func (p *phylipRows) unwrap(l line, want int) line {
	p.joined = append(p.joined[:0], l.text...)
	for cells := countWords(l.text); ; {
		next, ok := p.in.peek(0)
		if !ok || !p.continues(next.text) && (cells > want || !allNumbers(next.text) || p.whole(p.joined, cells, want)) {
			break
		}
		p.in.next()
		p.joined = append(append(p.joined, ' '), next.text...)
		cells += countWords(next.text)
		l.ended = next.ended
	}
	l.text = p.joined
	return l
}

// whole reports whether a row has all its values although it has no more words than that, because
// its name runs into the first.
func (p *phylipRows) whole(text []byte, words, want int) bool {
	if words != want {
		return false
	}
	_, _, ok := p.divide(text, want)
	return ok
}

func (p *phylipRows) continues(text []byte) bool {
	return !p.tabbed && !p.indented && isIndented(text) && allNumbers(text)
}

// divide parts a row into its name and its values, and reports whether there are as many as wanted.
func (p *phylipRows) divide(text []byte, want int) (name, values []byte, ok bool) {
	if p.tabbed {
		name, values = tabs.cut(skipBlanks(text))
		return name, values, want < 2 && len(tabs.split(values)) == want
	}
	fits := func(values []byte) bool {
		first, _ := blanks.cut(values)
		return countWords(values) == want && (want == 0 || blanks.isNumber(string(first)))
	}
	name, values = blanks.cut(text)
	if !p.strict && fits(values) {
		return name, values, true
	}
	width := min(strictName, len(text))
	if fits(text[width:]) {
		p.strict = want > 0
		return bytes.TrimSpace(text[:width]), text[width:], true
	}
	return name, values, fits(values)
}

func isIndented(text []byte) bool { return len(skipBlanks(text)) < len(text) }

func allNumbers(text []byte) bool {
	for word := range bytes.FieldsSeq(text) {
		if _, ok := blanks.number(word); !ok {
			return false
		}
	}
	return true
}

func countWords(text []byte) (words int) {
	blank := 1
	for _, c := range text {
		was := blank
		blank = 0
		if c <= ' ' {
			blank = 1
		}
		words += was &^ blank
	}
	return words
}
