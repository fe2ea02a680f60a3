package table

import (
	"bytes"
	"slices"
	"unicode"
)

// iupac holds the nucleotide codes and the marks that a sequence may have among them.
const iupac = "ACGTUNRYSWKMBDHVacgtunryswkmbdhv" + marks

const marks = "-.*"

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
	name := namesOf(first[0])
	aloneNotDNA := nucleotides(rest, column) && (!only(first[0][column], iupac+" ") || slices.Contains(codeWords, name[column]))
	aloneNotLetters := r.width > 1 && r.letters(rest, column) > 0 && r.letters(first, column) < 0
	if !aloneNotDNA && !aloneNotLetters {
		return rows, nil
	}
	r.in.Rewind(r.above)
	_, line, err := r.row()
	r.header, r.above = &header{line, r.separator, first[0], name}, r.in.LineNumber()
	return rest, err
}

// likeliestSequence returns the only column, or in a narrow table the longest of those that have
// no role and hold only letters, or none.
func (r *Reader) likeliestSequence(rows [][][]byte) int {
	best, longest := none, 0
	for _, column := range r.unclaimed() {
		if r.width == 1 {
			return column
		}
		if length := r.letters(rows, column); r.width <= widestGuess && length > longest {
			best, longest = column, length
		}
	}
	return best
}

// likePairs reports whether both columns hold only letters, unless they are the names and the DNA
// of seqkit fx2tab, which ends each row in an empty cell.
func (r *Reader) likePairs(rows [][][]byte) bool {
	hasDNA := func(column int) bool {
		return slices.ContainsFunc(rows, func(cells [][]byte) bool { return surelyDNA(cells[column]) })
	}
	fx2tab := len(rows) > 0 && len(rows[0]) == 3 && hasDNA(1) && !hasDNA(0)
	return !fx2tab && r.letters(rows, 0) >= 0 && r.letters(rows, 1) >= 0
}

// letters returns the length of a column that holds only letters and marks, else -1.
func (r *Reader) letters(rows [][][]byte, column int) (length int) {
	other := func(c rune) bool {
		letter := unicode.IsLetter(c) && (r.Text || c <= unicode.MaxASCII)
		return !letter && !bytes.ContainsRune([]byte(marks), c)
	}
	for _, cells := range rows {
		if bytes.ContainsFunc(cells[column], other) {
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
		if !only(cells[column], iupac+" ") {
			return false
		}
		some = some || len(cells[column]) > 0
	}
	return some
}

// likeWords reports whether a cell with spaces in it is more than a sequence in blocks: it has
// digits, or a name before DNA.
func likeWords(cell []byte) bool {
	first, rest, spaced := bytes.Cut(cell, []byte{' '})
	return spaced && (bytes.ContainsAny(cell, "0123456789") || !only(first, iupac) && surelyDNA(rest))
}

// surelyDNA reports whether a cell is too much like DNA to be a name such as "tag" or "gc".
func surelyDNA(cell []byte) bool {
	cell = bytes.TrimSpace(cell)
	return len(cell) >= 4 && only(cell, "ACGTUNacgtun")
}

func only(cell []byte, alphabet string) bool { return len(bytes.TrimLeft(cell, alphabet)) == 0 }
