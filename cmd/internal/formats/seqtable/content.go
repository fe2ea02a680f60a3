package seqtable

import (
	"bytes"
	"slices"
	"unicode"

	"wad/cmd/internal/formats/brackets"
)

// codeWords are column names that happen to be spelt in nucleotide codes.
var codeWords = []string{"dna", "rna", "cdna", "mrna", "rrna", "grna", "sgrna", "cds", "asv", "data"}

// body returns a sample of the rows. If there is no header yet and the first row alone has no
// sequence where the others do, that row becomes the header.
func (r *Reader) body() ([][][]byte, error) {
	rows, err := r.sample(r.row)
	if err != nil || r.header != nil || r.Text || len(rows) < 2 {
		return rows, err
	}
	first, rest := rows[:1], rows[1:]
	column := r.seq
	if column == none {
		column = r.likeliestSequence(rest)
	}
	if column == none {
		return rows, nil
	}
	if !r.standsOut(first[0], rest, column) {
		return rows, nil
	}
	r.in.Rewind(r.above)
	_, line, err := r.row()
	r.header, r.above = &header{line, r.Separator, first[0], namesOf(first[0])}, r.in.LineNumber()
	return rest, err
}

// standsOut reports whether the first row is a header, to judge by the column of the sequences.
func (r *Reader) standsOut(first [][]byte, rest [][][]byte, column int) bool {
	const longestHeading = 12 // beyond that, a stray letter among bases makes no name
	cell, amongDNA := first[column], mostlyNucleotides(rest, column)
	switch {
	case slices.Contains(codeWords, namesOf(first)[column]):
		return nucleotides(rest, column) || amongDNA
	case isDNA(cell), namedDNA(cell) && r.width == 1, len(cell) > longestHeading && !isWord(cell):
		return false
	case !iupac.holds(cell) && (nucleotides(rest, column) || amongDNA):
		return true
	case len(cell) <= longestHeading && hasLower(cell) && !iupac.holds(cell) && r.letters(rest, column) > 0:
		// Above proteins, a name shows by its small letters.
		if !slices.ContainsFunc(rest, func(cells [][]byte) bool { return hasLower(cells[column]) }) {
			return true
		}
	case len(cell) == 0 && amongDNA:
		// R and pandas leave the cell above the row names empty. Here those are the sequences.
		return column == 0 && (r.width > 2 || r.width == 2 && counts(rest, 1) && !isCount(first[1]))
	}
	return r.width > 1 && r.letters(rest, column) > 0 && r.letters([][][]byte{first}, column) < 0
}

// likeliestSequence returns the column of the sequences among those that have no role, or none. In
// a narrow table that is the longest that holds only letters, unless it is words beside a column of
// nucleotides. A wide table must have exactly one column of nucleotides.
func (r *Reader) likeliestSequence(rows [][][]byte) int {
	best, longest := none, 0
	var dna []int
	for _, column := range r.unclaimed() {
		if r.width == 1 {
			return column
		}
		if length := r.letters(rows, column); r.width <= widestGuess && length > longest {
			best, longest = column, length
		}
		if !r.Text && mostlyNucleotides(rows, column) {
			dna = append(dna, column)
		}
	}
	if len(dna) == 1 && (best == none || longestCell(rows, dna[0]) > 2 && wordsNotProteins(rows, best)) {
		return dna[0]
	}
	return best
}

func longestCell(rows [][][]byte, column int) (length int) {
	for _, cells := range rows {
		length = max(length, len(cells[column]))
	}
	return length
}

// wordsNotProteins reports whether a column of letters holds words: they are short, and have small
// letters or capitals that stand for no amino acid.
func wordsNotProteins(rows [][][]byte, column int) bool {
	const longestWord = 30
	words := 0
	for _, cells := range rows {
		if hasLower(cells[column]) || bytes.ContainsAny(cells[column], "BJOUZ") {
			words++
		}
	}
	return 2*words > len(rows) && longestCell(rows, column) <= longestWord
}

func hasLower(cell []byte) bool { return bytes.ContainsFunc(cell, unicode.IsLower) }

// likePairs reports whether both columns hold only letters, unless they are the names and the DNA
// of seqkit fx2tab, which ends each row in an empty cell.
func (r *Reader) likePairs(rows [][][]byte) bool {
	hasDNA := func(column int) bool {
		return slices.ContainsFunc(rows, func(cells [][]byte) bool { return surelyDNA(cells[column]) })
	}
	fx2tab := len(rows) > 0 && len(rows[0]) == 3 && hasDNA(1) && !hasDNA(0)
	return !fx2tab && r.letters(rows, 0) >= 0 && r.letters(rows, 1) >= 0
}

// letters returns the length of a column that holds only letters and marks, or bracket notation, else -1.
func (r *Reader) letters(rows [][][]byte, column int) (length int) {
	other := func(c rune) bool {
		letter := unicode.IsLetter(c) && (r.Text || c <= unicode.MaxASCII)
		return !letter && !bytes.ContainsRune([]byte(marks), c)
	}
	for _, cells := range rows {
		if bytes.ContainsFunc(cells[column], other) && (r.Text || brackets.Parse(cells[column]) == nil) {
			return -1
		}
		length += len(cells[column])
	}
	return length
}

// nucleotides reports whether a column holds nucleotides and nothing else.
func nucleotides(rows [][][]byte, column int) bool {
	some := false
	for _, cells := range rows {
		if !iupac.holds(cells[column]) {
			return false
		}
		some = some || len(cells[column]) > 0
	}
	return some
}

// likeWords reports whether a cell with spaces in it is more than a sequence in blocks: it has
// digits, or a name before DNA.
func likeWords(cell []byte) bool {
	spaced := bytes.IndexByte(cell, ' ') >= 0
	return spaced && bytes.ContainsAny(cell, "0123456789") && brackets.Parse(cell) == nil || namedDNA(cell)
}

// namedDNA reports whether a cell is a name, a space and DNA. A name such as "human" or "cat" is
// spelt in nucleotide codes, and shows by being in another case than the DNA.
func namedDNA(cell []byte) bool {
	name, rest, _ := bytes.Cut(cell, []byte{' '})
	rest = bytes.ReplaceAll(rest, []byte{' '}, nil)
	if len(rest) < shortestDNA || !isDNA(rest) || brackets.Parse(cell) != nil {
		return false
	}
	otherCase := hasLower(name) && !hasLower(rest)
	return !iupac.holds(name) || otherCase && (!isDNA(name) || len(name) < shortestDNA)
}

// hasDNAWord reports whether any word of a cell is DNA.
func hasDNAWord(cell []byte) bool {
	return slices.ContainsFunc(bytes.Fields(cell), func(word []byte) bool { return len(word) >= shortestDNA && isDNA(word) })
}

// shortestDNA is the length below which a word of bases may well be a name.
const shortestDNA = 4

// surelyDNA reports whether a cell is too much like DNA to be a name such as "tag" or "gc".
func surelyDNA(cell []byte) bool {
	cell = bytes.TrimSpace(cell)
	return len(cell) >= shortestDNA && bases.holds(cell)
}
