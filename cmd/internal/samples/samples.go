// Package samples tells which sample each record is from, and spells the names for a table.
package samples

import (
	"path/filepath"
	"regexp"
	"strings"

	"wad/cmd/internal/recordid"
)

// A Set numbers the samples from 0, in the order in which the input comes to them.
type Set struct {
	files   []string // the sample of each file
	reached int      // how many files have been begun or passed
	names   []string
	numbers map[string]int
}

// NewSet is for the records of these files, where "-" is standard input.
func NewSet(files []string) *Set {
	return &Set{files: fileNames(files), numbers: map[string]int{}}
}

// Number returns the sample of a record of a file. The record may name its own sample.
func (s *Set) Number(file int, name string) int {
	s.passEmpty(file)
	s.reached = file + 1
	if name == "" {
		name = s.files[file]
	}
	return s.named(name)
}

// passEmpty gives a number to the files before next that had no records: a barcode with no reads is a result.
func (s *Set) passEmpty(next int) {
	for ; s.reached < next; s.reached++ {
		s.named(s.files[s.reached])
	}
}

func (s *Set) named(name string) int {
	number, ok := s.numbers[name]
	if !ok {
		number, name = len(s.names), strings.Clone(name)
		s.numbers[name], s.names = number, append(s.names, name)
	}
	return number
}

var (
	// Quotes and control characters would change where a reader ends the cell.
	breaksCell = regexp.MustCompile(`["\pC]`)
	// A spreadsheet may also start a cell after a comma or a semicolon.
	startsFormula = regexp.MustCompile(`(^|[,;])(\pZ*[-=+@])`)
)

// Names returns the name of each sample, once all the records are read.
func (s *Set) Names() []string {
	s.passEmpty(len(s.files))
	return s.names
}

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

// extensions are a format's and a compressor's. Other dots, as in S1.2.fq, are part of the name.
var extensions = regexp.MustCompile(`(?i)^(.+?)(\.[a-z][a-z0-9]*)??(\.(gz|bgz|bgzf|zst|zstd|bz2|xz))?$`)

// fileNames gives each file the shortest of its possible names that no other file could have.
func fileNames(files []string) []string {
	choices, users := make([][]string, len(files)), map[string]int{}
	for i, file := range files {
		choices[i] = possibleNames(file)
		counted := map[string]bool{}
		for _, name := range choices[i] {
			if !counted[name] {
				counted[name] = true
				users[name]++
			}
		}
	}
	names := make([]string, len(files))
	for i := range files {
		names[i] = choices[i][0]
		for _, name := range choices[i] {
			if users[name] == 1 {
				names[i] = name
				break
			}
		}
	}
	recordid.Unique(names) // one file that is given twice
	return names
}

// possibleNames lists a file's name with more and more of its folder, first without its extensions and then with them.
func possibleNames(file string) (names []string) {
	if file == "-" {
		return []string{"stdin"}
	}
	if whole, err := filepath.Abs(file); err == nil {
		file = whole
	}
	parts := strings.Split(filepath.ToSlash(file), "/")
	last := len(parts) - 1
	for _, base := range []string{extensions.ReplaceAllString(parts[last], "$1"), parts[last]} {
		parts[last] = base
		for first := last; first >= 0; first-- {
			names = append(names, strings.Join(parts[first:], "/"))
		}
	}
	return names
}
