package matrixio

import (
	"regexp"
	"slices"
	"strings"
)

// sample is the cells of the first lines, in one dialect.
type sample struct {
	dialect
	rows      [][]string // up to sampleLines of them
	top, next []string   // the first two; next is nil if there is only one
}

// sampleLines is enough to see that a header and three rows are all there is.
const sampleLines = 5

// A guess tells one layout from a sample.
type guess struct {
	kind    kind
	example string
	fits    func(s sample) bool
}

// guesses are tried in order. Lines of three cells can be a list or a small matrix, and ids can be
// numbers, so the surest signs come first. A test checks that each example reaches its own guess.
var guesses = []guess{
	// A header that names a column for the distance, above a row of a list.
	{headedList, `
		,id1,id2,distance
		0,a,b,0.5`,
		func(s sample) bool { return s.listColumns() != nil }},
	// A corner that is empty, or is Mash's or snp-dists's.
	{cornered, `
		,a,b
		a,0,0.5`,
		func(s sample) bool {
			return len(s.top) > 1 && (s.top[0] == "" || s.top[0] == "#query" || strings.HasPrefix(s.top[0], "snp-dists "))
		}},
	// Mash's shared hashes.
	{mashList, `
		b a 0.1 0 65/1000`,
		func(s sample) bool {
			return len(s.top) == 5 && s.isNumber(s.top[2]) && sharedHashes.MatchString(s.top[4])
		}},
	// Numbers only, and the first column mirrors the first row. Read as ids, they would cost a record.
	{bare, `
		0 0.1 0.2 0.3
		0.1 0 0.4 0.5`,
		sample.startsBareMatrix},
	// A record against itself.
	{plainList, `
		a a 0
		a b 0.5`,
		func(s sample) bool { return s.isPair() && s.top[0] == s.top[1] && s.isZero(s.top[2]) }},
	// A named corner: the first row has the name of the first column.
	{cornered, `
		name,a,b
		a,0,0.5`,
		func(s sample) bool {
			return len(s.top) > 1 && len(s.next) > 0 && s.next[0] == s.top[1] &&
				(!s.isPair() || len(s.next) == 1 || s.isZero(s.next[1]) && !s.isZero(s.top[0]))
		}},
	// No corner, so the header is a cell short. R may have made up the columns' names.
	{shortHeader, `
		"a" "b"
		"a" 0 0.5`,
		func(s sample) bool {
			return len(s.next) == len(s.top)+1 &&
				(namesRow(s.top[0], s.next[0]) || s.isZero(s.next[1]) && madeUpByR(s.top))
		}},
	// A column that is named for a similarity.
	{identities, `
		Ref_file,Query_file,ANI
		a,b,98.5`,
		func(s sample) bool { return s.identityColumn() != "" }},
	// The usual header of a list, whatever is under it.
	{headedList, `
		from,to,distance`,
		func(s sample) bool {
			return len(s.top) == 3 && distanceName.MatchString(s.top[2]) &&
				(len(s.next) == 3 || s.Separator != ' ')
		}},
	// Ids above numbers, the first of which is on the diagonal.
	{unnamedRows, `
		a,b
		0,0.5`,
		func(s sample) bool {
			return len(s.top) > 1 && len(s.next) == len(s.top) && s.allNumbers(s.next) && s.isZero(s.next[0]) && s.top[0] != "#" &&
				(!s.isPair() || s.next[0] == "0.0" || s.isThreeByThree(s.rows[1:]))
		}},
	// An id before numbers, the first of which is on the diagonal.
	{headless, `
		a 0 0.5 0.7
		b 0.5 0 0.2`,
		func(s sample) bool {
			return len(s.top) > 1 && s.isZero(s.top[1]) && s.allNumbers(s.top[1:]) &&
				(len(s.top) > 3 || len(s.rows) < 3 && (s.next == nil || s.allNumbers(s.next[1:])))
		}},
	// Two ids and a number. With blanks between them it could be a title, so it takes two such lines.
	{plainList, `
		a,b,0.5`,
		func(s sample) bool { return s.isPair() && (s.Separator != ' ' || len(s.next) == 3) }},
	// Any three names above two ids and a number.
	{headedList, `
		x,y,snps
		a,b,12`,
		func(s sample) bool {
			return len(s.top) == 3 && len(s.next) == 3 && s.isNumber(s.next[2]) && !s.isNumber(s.next[1]) && s.Separator != ' '
		}},
	// Other numbers. They are no distance matrix, and reading them as one will say why.
	{bare, `
		0 1 2 3
		4 5 6 7`,
		func(s sample) bool {
			return len(s.top) > 1 && len(s.next) == len(s.top) && s.allNumbers(s.top) && s.allNumbers(s.next)
		}},
}

var (
	sharedHashes = regexp.MustCompile(`^[0-9]+/[0-9]+$`)
	distanceName = regexp.MustCompile(`(?i)^dist(ance)?$`)
	identityName = regexp.MustCompile(`(?i)^([pf]ident|(percent|perc|pct|%)?[ _.]?identity|similarity)$`)
)

// firstGuess returns the index of the first guess that fits, or -1.
func (s sample) firstGuess() int {
	return slices.IndexFunc(guesses, func(g guess) bool { return len(s.top) > 0 && g.fits(s) })
}

// isPair reports whether the first line could be two ids and their distance.
func (s sample) isPair() bool { return len(s.top) == 3 && (s.isNumber(s.top[2]) || s.top[2] == "NA") }

// listColumns returns the places of the two ids and the distance, if a header names them other than
// as its only three columns in that order. The ids are id1 and id2, or else the only other names.
func (s sample) listColumns() []int {
	distance := slices.IndexFunc(s.top, distanceName.MatchString)
	switch {
	case distance < 0, s.Separator == ' ', len(s.top) == 3 && distance == 2, slices.ContainsFunc(s.top, s.isNumber):
		return nil
	case len(s.top) < 3, len(s.next) <= distance, len(s.next) > len(s.top), s.next[0] == s.top[1], !s.isNumber(s.next[distance]):
		return nil
	}
	var others []int
	for i, name := range s.top {
		if name != "" && i != distance {
			others = append(others, i)
		}
	}
	if id1, id2 := slices.Index(s.top, "id1"), slices.Index(s.top, "id2"); id1 >= 0 && id2 >= 0 {
		others = []int{id1, id2}
	}
	if len(others) != 2 {
		return nil
	}
	return append(others, distance)
}

func (s sample) identityColumn() string {
	switch {
	case len(s.top) < 3:
	case s.top[2] == "ANI" || s.Separator != ' ' && slices.Contains(s.top[2:], "ANI"):
		return "ANI"
	case identityName.MatchString(s.top[2]) && len(s.next) == len(s.top) && s.isNumber(s.next[2]) && !s.isNumber(s.next[0]):
		return s.top[2]
	}
	return ""
}

func (s sample) startsBareMatrix() bool {
	top, next := s.top, s.next
	switch {
	case !s.isZero(top[0]):
		return false
	case len(top) == 1:
		return len(s.rows) == 1
	case !s.isNumber(top[1]):
		return false
	case len(top) == 3 && wholeNumber(top[0]) >= 0 && wholeNumber(top[1]) >= 0:
		return s.isThreeByThree(s.rows) // or else a list whose ids are numbers
	case len(next) < 2:
		return top[0] != "0" || !s.isZero(top[1]) // "0 0" is also a record named 0, without a header
	}
	return s.mirrors(top[1], next[0]) && s.isZero(next[1])
}

// isThreeByThree reports whether rows are all of a distance matrix of three records.
func (s sample) isThreeByThree(rows [][]string) bool {
	if len(rows) != 3 || slices.ContainsFunc(rows, func(row []string) bool { return len(row) != 3 }) {
		return false
	}
	for i, row := range rows {
		if j := (i + 1) % 3; !s.isZero(row[i]) || !s.mirrors(row[j], rows[j][i]) {
			return false
		}
	}
	return true
}

func (d dialect) mirrors(a, b string) bool {
	x, okX := d.number([]byte(a))
	y, okY := d.number([]byte(b))
	return okX && okY && !differ(x, y)
}

func (d dialect) allNumbers(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return !d.isNumber(cell) })
}
