package matrixio

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"wad/cmd/internal/formats/cells"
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
	bare             // numbers only
	emboss           // the upper triangle of EMBOSS distmat
	framedList       // wad-matrix's pairs
	plainList        // lines of two ids and a distance
	headedList       // the same under a header
	mashList         // the same with Mash's two further columns
	identities       // a list of similarities
)

// layout is what the first lines say of the rest.
type layout struct {
	kind kind
	dialect
	columns    []int  // of a list's ids and distance, if they are not its only three
	similarity string // the name of the column of identities
}

func (l layout) isUnframedList() bool {
	return l.kind == plainList || l.kind == headedList || l.kind == mashList
}

// maxTitles is how many lines of other text may stand above the data, comments aside.
const maxTitles = 3

var (
	countLine    = regexp.MustCompile(`^[ \t]*([0-9]+)[ \t]*$`)
	titleLine    = regexp.MustCompile(`^([^\t,;]|[,;] )+[ \t,;]*$`)
	sequenceLine = regexp.MustCompile(`(?i)^[>@]|(^|[\t,;"]) *(seq(uence)?|[acgtun-]{4,}|[a-z*-]{20,}) *($|[\t,;"])`)
)

var errCutEarly = errors.New("is cut short before any distances")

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
		case l.kind == identities && l.similarity != "ANI":
			return l, first.errorf("the %s column holds similarities, not distances; subtract each from the largest possible, 1 or 100", l.similarity)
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
		return layout{}, errCutEarly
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
	if isEmboss(first, second) {
		return layout{kind: emboss}
	}
	if countLine.Match(first.text) {
		// Mash puts a tab before its count, and so does a square of one record before a numeric id.
		row := tabs.Split(second.text)
		if first.text[0] != '\t' || len(row) != 2 || row[0] != string(bytes.TrimSpace(first.text)) {
			return layout{kind: phylip}
		}
	}
	separators := ",; "
	if bytes.ContainsRune(first.text, '\t') {
		separators = "\t"
	}
	for _, separator := range []byte(separators) {
		s := newSample(in, dialect{cells.Dialect{Separator: separator, Quoted: separator != '\t' || quotesItsIDs(first.text, second.text)}})
		k := s.firstGuess()
		if k < 0 {
			continue
		}
		l := layout{kind: guesses[k].kind, dialect: s.dialect, columns: s.listColumns(), similarity: s.identityColumn()}
		if l.kind == headless || l.kind == plainList || l.kind == mashList || l.kind == bare {
			// An id from wad-matrix --no-header may be in quotes, but a number never is.
			l.Quoted = separator != '\t' || bytes.HasSuffix(first.text, []byte(`"`))
			if first.text[0] == '#' && separator != '\t' {
				continue
			}
		}
		return l
	}
	return layout{}
}

func newSample(in *lines, d dialect) sample {
	s := sample{dialect: d}
	for k := range sampleLines {
		if l, ok := in.peek(k); ok {
			s.rows = append(s.rows, d.Split(l.text))
		}
	}
	if s.top = s.rows[0]; len(s.rows) > 1 {
		s.next = s.rows[1]
	}
	return s
}

// quotesItsIDs tells quotes around the ids of a tab-separated table from quotes in them, which
// wad-matrix writes as they are. R quotes every cell of the header. pandas quotes an id only to
// double a quote in it, and unlike wad-matrix writes zero as 0.0.
func quotesItsIDs(header, row []byte) bool {
	if header[0] == '"' {
		return true
	}
	if first := tabs.Split(row); len(first) < 2 || first[1] == "0" {
		return false
	}
	return !slices.ContainsFunc(tabs.Split(header), func(id string) bool {
		doubled := len(id) >= 4 && id[0] == '"' && id[len(id)-1] == '"' && strings.Contains(id[1:len(id)-1], `""`)
		return strings.Contains(id, `"`) && !doubled
	})
}
