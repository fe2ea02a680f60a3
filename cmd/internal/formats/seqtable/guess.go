package seqtable

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"wad/cmd/internal/formats/number"
)

// guessSequences lays out a table whose header, if it has one, does not name the sequences.
func (r *Reader) guessSequences() error {
	if r.seq == none && r.header != nil && r.header.names.pairs() {
		return r.errorf("this table of pairs (seq1, seq2) can only be the sole input of wad-pair or wad-thetas; --seq-col reads one column of it")
	}
	hadHeader := r.header != nil
	rows, err := r.body()
	if err != nil {
		return err
	}
	if r.Want == Pairs && !r.Given() && r.width == 2 && len(r.unclaimed()) == 2 && r.likePairs(rows) {
		r.seq, r.seq2 = 0, 1
		r.say("%s, and both columns hold only letters: reading each row as a pair; if column 1 holds ids, pass --seq-col 2",
			r.headerGuess(hadHeader))
		return nil
	}
	if r.seq == none {
		if r.seq = r.likeliestSequence(rows); r.seq == none {
			return r.errorf("cannot tell which of the %s holds the sequences; pass --seq-col, and --id-col or --label-col if it has those, each with a name or a number from 1: %s",
				number.Count(r.width, "column"), r.columnList(rows))
		}
		if err := r.refuseWords(rows); err != nil {
			return err
		}
	}
	if r.guessID(rows) || r.SeqCol == "" || !hadHeader {
		r.say("%s: reading column %d as the sequence and %s; --seq-col and --id-col choose others",
			r.headerGuess(hadHeader), r.seq+1, r.idGuess())
	}
	if r.header == nil && len(rows[0][r.seq]) == 0 {
		r.say("line %d has no sequence, and is read as an empty record; if it is a title, start it with \"# \"", r.above+1)
	}
	return nil
}

// guessID looks for the ids, first in the column before the sequence of a narrow table, and reports
// whether they were left to it.
func (r *Reader) guessID(rows [][][]byte) bool {
	if r.id != none {
		return false
	}
	if r.width <= widestGuess && slices.Contains(r.unclaimed(), r.seq-1) {
		r.id = r.seq - 1
	}
	if r.otherID(); r.id != none || r.SeqCol != "" {
		return true
	}
	if r.width > widestGuess {
		r.wideID(rows)
	}
	return true
}

// refuseWords keeps ids and numbers from being fused into the sequence when a table of one column
// is really something else: columns set off by spaces, GenBank, PHYLIP, a log.
func (r *Reader) refuseWords(rows [][][]byte) error {
	if r.width > 1 || r.Text {
		return nil
	}
	for _, cells := range rows {
		if likeWords(cells[0]) && hasDNAWord(cells[0]) {
			return r.errorf("%s is no sequence; if it is several columns, set them off by tabs or commas, as tr -s ' ' '\\t' does", listed(cells[:1]))
		}
		if likeWords(cells[0]) {
			return r.errorf("not FASTA, FASTQ or a table with tabs, commas or semicolons, and %s is no sequence; if each line is one string, pass --text or --in-format lines",
				listed(cells[:1]))
		}
	}
	return nil
}

// labelColumns finds the id and the label, in a table of just those or in one of sequences, whose
// records must get the ids that they got in the matrix.
func (r *Reader) labelColumns() error {
	if r.label != none && (r.id != none || r.sequenceIsNamed()) {
		r.otherID()
		return nil
	}
	hadHeader := r.header != nil
	if r.width == 2 && r.seq == none {
		if r.id == none {
			r.id = r.unclaimed()[0]
		}
		if !hadHeader && r.label == none {
			r.label = 1 - r.id // the plain form needs no remark
			return nil
		}
	} else if !r.sequenceIsNamed() {
		rows, err := r.body()
		if err != nil {
			return err
		}
		if guess := r.likeliestSequence(rows); r.seq == none && guess != none && (r.label != none || nucleotides(rows, guess)) {
			r.seq = guess
		}
		if r.seq != none {
			r.guessID(rows)
		}
	}
	r.otherID()
	if rest := r.unclaimed(); r.label == none && len(rest) == 1 && r.id != none {
		r.label = rest[0]
	}
	if r.label == none || r.id == none && r.seq == none {
		rows, _ := r.sample(r.row)
		return r.errorf("cannot tell the id and the label in a table of %s; pass --id-col and --label-col, each with a name or a number from 1: %s",
			number.Count(r.width, "column"), r.columnList(rows))
	}
	r.say("%s: reading column %d as the label and %s; --label-col and --id-col choose others",
		r.headerGuess(hadHeader), r.label+1, r.idGuess())
	return nil
}

// columnList numbers the columns for a message, by their names or else their first cells.
func (r *Reader) columnList(rows [][][]byte) string {
	const most = 40
	if r.header != nil {
		rows = [][][]byte{r.header.cells}
	}
	var list []string
	for column := 0; len(rows) > 0 && column < min(r.width, most); column++ {
		list = append(list, fmt.Sprintf("%d %.24q", column+1, bytes.TrimSpace(rows[0][column])))
	}
	if r.width > most {
		list = append(list, "...")
	}
	return strings.Join(list, ", ")
}

func (r *Reader) headerGuess(hadHeader bool) string {
	switch {
	case hadHeader:
		return "the header does not name every column needed"
	case r.header != nil:
		return fmt.Sprintf("line %d (%s) is taken for a header", r.header.line, listed(r.header.cells[:r.width]))
	}
	return "no header"
}

func (r *Reader) idGuess() string {
	if r.id == none {
		return "numbering the records"
	}
	if r.bedPlaces {
		return "columns 1 to 3 as the id"
	}
	return fmt.Sprintf("column %d as the id", r.id+1)
}
