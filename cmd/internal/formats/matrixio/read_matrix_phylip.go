package matrixio

import (
	"bytes"
	"regexp"
	"strconv"
)

// strictName is the width of a name in strict PHYLIP.
const strictName = 10

// valuesInName finds a decimal, or two numbers, after a name's first word.
var valuesInName = regexp.MustCompile(`\S +[0-9]+(\.| +[0-9])`)

// phylipRows reads the rows under a count. A name ends at a tab if the rows have tabs (Mash and
// skani, whose names may hold spaces), and else at a blank or after ten characters, whichever leaves
// the row the right number of values. Without tabs a row may wrap.
type phylipRows struct {
	in       *lines
	tabbed   bool
	strict   bool // some name has had to be read as ten characters, so all the later ones are
	relaxed  bool // some row has not had its name in the first ten columns
	indented bool // names are, so an indented line need not continue a row
	joined   []byte
}

// openPhylip reads the count, and tells the shape from the first row.
func openPhylip(in *lines) (*denseMatrix, error) {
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
	if p.tabbed {
		m.dialect = tabs
	}
	m.shape = p.shape(top.text, second.text, n)
	return m, nil
}

// shape judges by the first two rows. Where their names are strict, "Sample 1" is no diagonal of 1.
func (p *phylipRows) shape(top, second []byte, n int) shape {
	alone, single := p.divide(top, 0), p.divide(top, 1)
	diagonal := single.fits && blanks.isZero(string(bytes.TrimSpace(single.values)))
	if next := p.divide(second, 2); diagonal && alone.strict && next.fits {
		// "Sample 0" is a name if the next row then has the same name, or no 0 on its diagonal.
		diagonal = !bytes.Equal(next.name, single.name) && blanks.isZero(blanks.Split(next.values)[1])
	}
	switch {
	case p.divide(top, n).fits || p.continues(second):
		return square
	case alone.fits && !diagonal && (!alone.strict || n == 1 || p.divide(second, 1).fits):
		return lower
	case single.fits:
		return lowerAndDiagonal
	}
	return square
}

func (p *phylipRows) row(_, want int) (id string, values line, err error) {
	l, ok := p.in.next()
	if !ok {
		return "", l, errNoRow
	}
	if !p.tabbed {
		l = p.unwrap(l, want)
	}
	r := p.divide(l.text, want)
	p.relaxed = p.relaxed || !bytes.Equal(r.name, bytes.TrimSpace(l.text[:min(strictName, len(l.text))]))
	l.text, p.strict = r.values, r.strict
	return string(r.name), l, nil
}

// unwrap joins to a row the lines of numbers that continue it: all that are indented, and others
// while it is short of values.
func (p *phylipRows) unwrap(l line, want int) line {
	p.joined = append(p.joined[:0], l.text...)
	for cells := countWords(l.text); ; {
		next, ok := p.in.peek(0)
		// A row has a word more than it has values, unless its name runs into the first.
		short := cells < want || cells == want && !p.divide(p.joined, want).fits
		if !ok || !p.continues(next.text) && (!short || !allNumbers(next.text)) {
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

func (p *phylipRows) continues(text []byte) bool {
	return !p.tabbed && !p.indented && isIndented(text) && allNumbers(text)
}

// division is a row parted into its name and its values.
type division struct {
	name, values []byte
	strict       bool
	fits         bool // there are as many values as wanted
}

func (p *phylipRows) divide(text []byte, want int) division {
	if p.tabbed {
		name, values := tabs.Cut(skipBlanks(text))
		// Only the shape hangs on the fit, and a square is what remains when no triangle fits.
		return division{name: name, values: values, fits: want < 2 && len(tabs.Split(values)) == want}
	}
	fits := func(values []byte) bool {
		first, _ := blanks.Cut(values)
		return countWords(values) == want && (want == 0 || blanks.isNumber(string(first)))
	}
	name, values := blanks.Cut(text)
	relaxed := division{name: name, values: values, fits: !p.strict && fits(values)}
	if relaxed.fits {
		return relaxed
	}
	width := min(strictName, len(text))
	strict := division{name: bytes.TrimSpace(text[:width]), values: text[width:], strict: true}
	strict.fits = len(strict.name) > 0 && !p.mayHideValues(text[:width], strict.values) && fits(strict.values)
	if strict.fits || p.strict && len(strict.name) > 0 {
		return strict
	}
	return relaxed
}

// mayHideValues reports whether the numbers in ten columns may be values that their row has too many of. They are
// a part of a name such as "Strain 0.1" only if all rows keep to those columns, and the values are written otherwise.
func (p *phylipRows) mayHideValues(name, values []byte) bool {
	if !valuesInName.Match(name) {
		return false
	}
	decimals := func(number []byte) int {
		_, after, _ := bytes.Cut(number, []byte{'.'})
		return len(after)
	}
	words := bytes.Fields(name)
	first, _ := blanks.Cut(values)
	runsOn := len(values) > 0 && values[0] != ' ' && name[len(name)-1] != ' '
	return p.relaxed || runsOn || len(first) > 0 && decimals(first) == decimals(words[len(words)-1])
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
