package samples

import (
	"regexp"
	"slices"
	"strings"

	"wad/cmd/internal/formats/recordid"
)

var (
	// Quotes and control characters would change where a reader ends the cell.
	breaksCell = regexp.MustCompile(`["\pC]`)
	// A spreadsheet may also start a cell after a comma or a semicolon.
	startsFormula = regexp.MustCompile(`(^|[,;])(\pZ*[-=+@])`)
)

// Cell returns a name that no reader of a table takes for more than text. It leaves its own results as they are.
func Cell(name string) string {
	name = breaksCell.ReplaceAllString(strings.ToValidUTF8(name, "_"), "_")
	// The usual apostrophe would open a quotation in R's read.table.
	return startsFormula.ReplaceAllString(name, "${1}_${2}")
}

// Header returns the first line of a table of counts: corner, and then a distinct cell for each name.
func Header(corner string, names []string) []string {
	header := []string{corner}
	for _, name := range names {
		header = append(header, Cell(name))
	}
	recordid.Unique(header)
	return header
}

// OTUCorner is the first cell of a table of counts, by which biom knows it.
const OTUCorner = "#OTU ID"

var edgeBlank = regexp.MustCompile(`^\pZ|\pZ$`)

// Spell returns distinct names that every file and its readers can hold unchanged.
func Spell(names []string) []string {
	names = slices.Clone(names)
	for i, name := range names {
		names[i] = edgeBlank.ReplaceAllString(name, "_") // biom and --merge drop the blanks around a cell
	}
	return Header(OTUCorner, names)[1:]
}
