package seqtable

import (
	"bytes"
	"slices"

	"wad/cmd/internal/formats/cells"
)

// spacedByR reports whether a line has quoted cells set off by spaces, as R's write.table saves them
// by default.
func spacedByR(line []byte) bool {
	body, quoted := bytes.CutPrefix(line, []byte{'"'})
	end := cells.ClosingQuote(body)
	if !quoted || end < 0 || bytes.IndexByte(line, '\t') >= 0 {
		return false
	}
	rest, spaced := bytes.CutPrefix(body[end+1:], []byte{' '})
	rest = trimSpaces(rest)
	return spaced && len(rest) > 0 && rest[0] != ',' && rest[0] != ';'
}

// nameRowNames mends the header of R's write.table, which has no cell above the row names. The
// header, known or not, is the line widthLine. A table that is merely ragged is left to be refused.
func (r *Reader) nameRowNames() {
	above := r.above
	r.above = r.widthLine
	rows, _ := r.sample(r.anyRow) // whoever reads the rows meets any error again
	r.above = above
	_, lines, _ := r.linesBelow(r.widthLine - 1)
	if len(rows) == 0 || len(lines) < 2 {
		return
	}
	top := splitLine(lines[0], r.Separator)
	if slices.ContainsFunc(top, surelyDNA) || slices.ContainsFunc(rows, func(row [][]byte) bool { return len(row) != len(top)+1 }) ||
		!slices.ContainsFunc(rows, func(row [][]byte) bool { return filled(row) > filled(top) }) {
		return
	}
	top = slices.Insert(top, 0, []byte{})
	h := &header{r.widthLine, r.Separator, top, namesOf(top)}
	// Without quotes, the sequences must be where the mended header has them.
	column := max(0, slices.IndexFunc(h.names, func(name string) bool { return slices.Contains(sequenceNames, name) }))
	quoted := lines[0][0] == '"' && lines[1][0] == '"'
	if quoted || r.Separator == '\t' && mostlyNucleotides(rows, column) {
		r.header, r.above, r.width, r.widest, r.shortHeader = h, h.line, filled(top), len(top), true
	}
}

// hasRowNames reports whether the header leaves the first column unnamed, as R and pandas do.
func (r *Reader) hasRowNames() bool { return r.header != nil && r.header.names[0] == "" }
