package matrixin

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

type kind int

const (
	unknown     kind = iota
	noRecords        // blank lines only: wad-matrix's header with no ids in it
	phylip           // a count, then named rows
	cornered         // a corner cell and the ids, then named rows
	shortHeader      // the ids, then named rows, as R writes them
	unnamedRows      // the ids, then numbers only
	headless         // named rows only
	framedList       // wad-matrix's pairs
	plainList        // any other list of pairs
	identities       // a list of similarities
)

// layout is what the first lines say of the rest.
type layout struct {
	kind kind
	dialect
	header bool // a plain list has one
	mash   bool // a plain list has Mash's five columns
}

// maxTitles is how many lines of other text may stand above the data, comments aside.
const maxTitles = 3

var (
	countLine    = regexp.MustCompile(`^[ \t]*([0-9]+)[ \t]*$`)
	sharedHashes = regexp.MustCompile(`^[0-9]+/[0-9]+$`)
	distanceName = regexp.MustCompile(`(?i)^dist(ance)?$`)
	titleLine    = regexp.MustCompile(`^([^\t,;]|[,;] )+[ \t,;]*$`)
	sequenceLine = regexp.MustCompile(`(?i)^[>@]|(^|[\t,;"]) *(seq(uence)?|[acgtun-]{4,}|[a-z*-]{20,}) *($|[\t,;"])`)
)

// detect drops comments and titles, and leaves the first line of the data to be read.
func detect(in *lines, warn func(string)) (layout, error) {
	var titles []line
	commented := false
	for {
		first, ok := in.peek(0)
		if !ok {
			break
		}
		l := recognise(in)
		switch {
		case l.kind == identities:
			return l, first.errorf("the ANI column holds identities, not distances; write a matrix with skani triangle --distance")
		case l.kind != unknown:
			for _, title := range titles {
				warn(fmt.Sprintf("%s: line %d: skipped %s as a title", in.source.Name(), title.number, quote(title.text)))
			}
			return l, nil
		case first.text[0] == '#':
			commented = true
		case len(titles) < maxTitles && titleLine.Match(first.text):
			titles = append(titles, first)
		default:
			second, _ := in.peek(1)
			return l, notDistances(append(titles, first, second))
		}
		in.next()
	}
	switch {
	case titles != nil:
		return layout{}, notDistances(titles)
	case in.source.LineNumber() == 0:
		return layout{}, errors.New("is empty; did the step that writes it fail?")
	case commented || !in.source.Terminated():
		return layout{}, errors.New("is cut short before any distances")
	}
	return layout{kind: noRecords}, nil
}

func notDistances(start []line) error {
	if slices.ContainsFunc(start, func(l line) bool { return sequenceLine.Match(l.text) }) {
		return errors.New("holds sequences, not distances; pipe them through wad-matrix first")
	}
	return start[0].errorf("%s starts neither a distance matrix nor a list of pairs, or it is cut short; sequences go through wad-matrix first",
		quote(start[0].text))
}

func recognise(in *lines) layout {
	first, _ := in.peek(0)
	if isFrame(first.text) {
		return layout{kind: framedList}
	}
	second, _ := in.peek(1)
	if countLine.Match(first.text) {
		// Mash puts a tab before its count, and so does a square of one record before a numeric id.
		row := tabs.split(second.text)
		if first.text[0] != '\t' || len(row) != 2 || row[0] != string(bytes.TrimSpace(first.text)) {
			return layout{kind: phylip}
		}
	}
	separators := ",; "
	if bytes.ContainsRune(first.text, '\t') {
		separators = "\t"
	}
	_, third := in.peek(2)
	for _, separator := range []byte(separators) {
		d := dialect{separator, separator != '\t' || quotesItsIDs(first.text, second.text)}
		l := d.classify(d.split(first.text), d.split(second.text), third)
		if l.kind == headless || l.kind == plainList && !l.header {
			// An id from wad-matrix --no-header may be in quotes, but a number never is.
			l.quoted = separator != '\t' || bytes.HasSuffix(first.text, []byte(`"`))
			if first.text[0] == '#' && separator != '\t' {
				continue
			}
		}
		if l.kind != unknown {
			return l
		}
	}
	return layout{}
}

// quotesItsIDs tells quotes around the ids of a tab-separated table from quotes in them, which
// wad-matrix writes as they are. R quotes every cell of the header. pandas quotes an id only to
// double a quote in it, and unlike wad-matrix writes zero as 0.0.
func quotesItsIDs(header, row []byte) bool {
	if header[0] == '"' {
		return true
	}
	cells := tabs.split(row)
	if len(cells) < 2 || cells[1] == "0" {
		return false
	}
	return !slices.ContainsFunc(tabs.split(header), func(id string) bool {
		doubled := len(id) >= 4 && id[0] == '"' && id[len(id)-1] == '"' && strings.Contains(id[1:len(id)-1], `""`)
		return strings.Contains(id, `"`) && !doubled
	})
}

// classify judges the cells of the first two lines, and whether a third follows. Three columns can
// be a list or a small matrix, so the order of the cases matters.
func (d dialect) classify(top, next []string, third bool) layout {
	l := layout{dialect: d}
	width := len(top)
	pair := width == 3 && (d.isNumber(top[2]) || top[2] == "NA")
	numbers := func(cells []string) bool {
		return !slices.ContainsFunc(cells, func(cell string) bool { return !d.isNumber(cell) })
	}
	switch {
	case width == 0:
	case width > 1 && (top[0] == "" || top[0] == "#query" || strings.HasPrefix(top[0], "snp-dists ")):
		l.kind = cornered
	case pair && top[0] == top[1] && d.isZero(top[2]):
		l.kind = plainList
	case width == 5 && d.isNumber(top[2]) && sharedHashes.MatchString(top[4]):
		l.kind, l.mash = plainList, true
	case width > 1 && len(next) > 0 && next[0] == top[1] && (!pair || len(next) == 1 || d.isZero(next[1])):
		l.kind = cornered
	case len(next) == width+1 && next[0] == top[0]:
		l.kind = shortHeader
	case width > 2 && slices.Contains(top[2:], "ANI") && (d.separator != ' ' || top[2] == "ANI"):
		l.kind = identities
	case width == 3 && distanceName.MatchString(top[2]) && (len(next) == 3 || len(next) == 0 && d.separator != ' '):
		l.kind, l.header = plainList, true
	case width > 1 && len(next) == width && numbers(next) && d.isZero(next[0]) && (!pair || next[0] == "0.0"):
		l.kind = unnamedRows
	case width > 1 && d.isZero(top[1]) && numbers(top[1:]) && (width > 3 || !third && (next == nil || numbers(next[1:]))):
		l.kind = headless
	case pair && (d.separator != ' ' || len(next) == 3):
		l.kind = plainList
	case width == 3 && len(next) == 3 && d.isNumber(next[2]) && !d.isNumber(next[1]) && d.separator != ' ':
		l.kind, l.header = plainList, true
	}
	return l
}
