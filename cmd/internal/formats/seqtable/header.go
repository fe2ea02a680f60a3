package seqtable

import (
	"bytes"
	"slices"

	"wad/cmd/internal/input/infile"
)

// titleRows is how many rows of title may stand above a header, beside comments and blank lines.
const titleRows = 20

// A header is a line that holds column names.
type header struct {
	line      int
	separator byte
	cells     [][]byte
	names     names
}

// HasHeader reports whether in has a header that names a sequence column. It rewinds in.
func HasHeader(in *infile.Rewinder, text bool) bool {
	h := findHeader(in, Options{Text: text})
	in.Rewind(0)
	return h != nil && h.names.sequences()
}

// LikeHeader reports whether the first of lines is short names, set off by commas or semicolons,
// and every other has as many cells.
func LikeHeader(lines [][]byte) bool {
	const longestWords, longest = 2, 24
	for _, separator := range []byte(",;") {
		top := splitLine(lines[0], separator)
		if len(lines) > 1 && len(top) > 1 &&
			!slices.ContainsFunc(top, func(cell []byte) bool {
				return len(cell) > longest || len(bytes.Fields(cell)) > longestWords || isCount(cell)
			}) &&
			!slices.ContainsFunc(lines, func(line []byte) bool { return !blank(line) && len(splitLine(line, separator)) != len(top) }) {
			return true
		}
	}
	return false
}

// findHeader looks above the first sequence for a line of known names, and returns nil if there is
// none. The further a line is from where a header belongs, the more it takes to convince.
func findHeader(in *infile.Rewinder, o Options) *header {
	var commented, weak *header
	in.Rewind(0)
	for row := 0; row <= titleRows && !in.Enough(); {
		line, err := in.Line()
		if err != nil {
			break // whoever reads the rows meets the error again
		}
		if blank(line) {
			continue
		}
		h := readAsHeader(line, in.LineNumber(), o)
		known, chosen := h.names.known(), h.chosen(o)
		convincing := chosen > 0 || known > 1
		if comment(line) {
			// seqkit fx2tab -H and UCSC's Table Browser put a # before the header.
			if filled(h.cells) > 1 && (convincing || h.names.sequences()) {
				commented = h
			}
			continue
		}
		if row == 0 && commented != nil && !commented.fits(line) {
			commented = nil
		}
		switch {
		case convincing:
			return h
		case slices.ContainsFunc(h.cells, surelyDNA):
			row = titleRows // this is data, whatever its id
		case h.names.sequences() && (row == 0 || !o.Text):
			return h
		case row == 0 && known > 0:
			weak = h // unless a better one follows: "Name, Ada" may be part of a title
		}
		row++
	}
	if commented != nil {
		return commented
	}
	return weak
}

// readAsHeader splits a line at tabs if it has any, else at whichever separator shows more names.
func readAsHeader(line []byte, number int, o Options) *header {
	at := func(separator byte) *header {
		cells := splitLine(line, separator)
		return &header{number, separator, cells, namesOf(cells)}
	}
	if bytes.IndexByte(line, '\t') >= 0 {
		return at('\t')
	}
	if !o.Text && spacedByR(line) {
		return at(' ')
	}
	commas, semicolons := at(','), at(';')
	if semicolons.names.known()+semicolons.chosen(o) > commas.names.known()+commas.chosen(o) {
		return semicolons
	}
	return commas
}

// chosen counts the names given by flags that the header has.
func (h *header) chosen(o Options) (count int) {
	for _, r := range o.roles() {
		if r.named() && h.names.has(fold(r.choice)) {
			count++
		}
	}
	return count
}

// fits reports whether line has as many cells as the header.
func (h *header) fits(line []byte) bool {
	cells := splitLine(line, h.separator)
	return len(cells) >= filled(h.cells) && filled(cells) <= len(h.cells)
}

// column returns the index of the given name, or none.
func (h *header) column(name string) int { return slices.Index(h.names, name) }

// repeatedBy reports whether every name of the header is among the cells.
func (h *header) repeatedBy(cells [][]byte) bool {
	// This runs on every row, and nearly all fail on the first name.
	for _, name := range h.cells[:filled(h.cells)] {
		name = bytes.TrimSpace(name)
		if !slices.ContainsFunc(cells, func(cell []byte) bool { return bytes.EqualFold(bytes.TrimSpace(cell), name) }) {
			return false
		}
	}
	return true
}
