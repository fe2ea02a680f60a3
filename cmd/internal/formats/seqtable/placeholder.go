package seqtable

import (
	"bytes"
	"slices"

	"wad/cmd/internal/formats/brackets"
)

// missingWords are what programs and people put in a cell that has no value.
var missingWords = []string{"", "NA", "na", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", "None", "none", "-", ".", "?", "*"}

func isMissing(cell []byte) bool {
	return len(cell) <= len("#N/A") && slices.Contains(missingWords, string(cell))
}

// isWord reports whether a cell is no nucleotide sequence, even one with a few stray symbols.
func isWord(cell []byte) bool {
	if iupac.holds(cell) || brackets.Parse(cell) != nil {
		return false
	}
	return 4*bases.count(cell) < 3*(len(cell)-gapsAndSpaces.count(cell))
}

// Placeholder reports whether a cell of the sequence column stands for no sequence: it is empty or
// a word for a missing value, or any word in a column that is mostly nucleotides.
func (r *Reader) Placeholder(cell []byte) bool {
	cell = bytes.TrimSpace(cell)
	return !r.Text && (isMissing(cell) || r.amongDNA && isWord(cell))
}

// mostlyNucleotides reports whether nucleotide sequences are most of a column's values, or make up
// most of their length.
func mostlyNucleotides(rows [][][]byte, column int) bool {
	values, length := 0, 0 // of the nucleotides, less those of the rest
	for _, cells := range rows {
		switch {
		case column >= len(cells) || isMissing(cells[column]):
		case len(cells[column]) == 1: // more often a code, such as N for no
		case isDNA(cells[column]):
			values, length = values+1, length+len(cells[column])
		default:
			values, length = values-1, length-len(cells[column])
		}
	}
	return values > 0 || length > 0
}

// isDNA reports whether a cell is nucleotide codes, and at most a fifth of them ambiguous, or is in
// bracket notation.
func isDNA(cell []byte) bool {
	n := bases.count(cell)
	return n > 0 && iupac.holds(cell) && 5*n >= 4*(len(cell)-gapsAndSpaces.count(cell)) || brackets.Parse(cell) != nil
}
