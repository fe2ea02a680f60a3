package table

import (
	"fmt"
	"slices"
)

// none stands for a column that the table lacks.
const none = -1

// widestGuess is the most columns among which the sequence is guessed.
const widestGuess = 3

// A layout holds the index of each role's column.
type layout struct{ seq, id, label, seq2, id2 int }

// layOut gives each role its column: by the flags, then by the header, then by the content.
func (r *Reader) layOut() error {
	if r.Want == Pairs && r.SeqCol == "" && r.header != nil && r.header.names.pairs() {
		return r.pairColumns()
	}
	if err := r.namedColumns(); err != nil {
		return err
	}
	if r.Want == Labels {
		return r.labelColumns()
	}
	if !r.sequenceIsNamed() {
		return r.guessSequences()
	}
	if r.id == none && len(r.unclaimed()) > 0 {
		r.say("no column is named sample_id, id or name, so the records are numbered; --id-col chooses one")
	}
	return nil
}

func (r *Reader) sequenceIsNamed() bool {
	_, isNumber := r.roles()[0].number()
	return r.seq != none && !isNumber
}

func (r *Reader) pairColumns() (err error) {
	if r.IDCol != "" {
		return r.errorf("--id-col does not apply to a table of pairs, whose ids are in the columns id1 and id2")
	}
	columns := []*int{&r.seq, &r.seq2, &r.id, &r.id2}
	for i, name := range []string{"seq1", "seq2", "id1", "id2"} {
		if *columns[i], err = r.onlyColumn(name, "rename one"); err != nil {
			return err
		}
	}
	return nil
}

// namedColumns sets the columns that the flags choose, and then those that the header names.
func (r *Reader) namedColumns() (err error) {
	columns := [...]*int{&r.seq, &r.id, &r.label}
	for i, role := range r.roles() {
		if role.choice != "" {
			if *columns[i], err = r.chosenColumn(role); err != nil {
				return err
			}
		}
	}
	for i, role := range r.roles() {
		if role.choice == "" && r.header != nil {
			if *columns[i], err = r.usualColumn(role); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *Reader) chosenColumn(role role) (int, error) {
	if n, isNumber := role.number(); isNumber {
		if n < 1 || n > r.widest {
			return none, r.errorf("%s %d, but the table has %s", role.flag, n, counted(r.width, "column"))
		}
		r.width = max(r.width, n)
		return n - 1, nil
	}
	if r.header != nil && r.header.names.has(fold(role.choice)) {
		return r.onlyColumn(fold(role.choice), "give "+role.flag+" a number")
	}
	r.in.Rewind(r.widthLine - 1)
	cells, _, err := r.anyRow()
	if err != nil {
		return none, err
	}
	return none, r.errorf("%s %s, but no column has that name; line %d holds %s",
		role.flag, role.choice, r.widthLine, listed(cells))
}

// usualColumn returns the column with the best of the role's names, unless a flag has taken it.
func (r *Reader) usualColumn(role role) (int, error) {
	found := slices.DeleteFunc(slices.Clone(role.names), func(name string) bool {
		return !slices.Contains(r.unclaimed(), r.header.column(name))
	})
	if len(found) == 0 {
		return none, nil
	}
	if len(found) > 1 {
		r.say("using the column %s and not %s; %s chooses", found[0], found[1], role.flag)
	}
	return r.onlyColumn(found[0], "give "+role.flag+" a number")
}

// onlyColumn returns the column of the given name, or none, and refuses a name that two have.
func (r *Reader) onlyColumn(name, advice string) (int, error) {
	column := r.header.column(name)
	if r.header.names[column+1:].has(name) {
		return none, r.in.Errorf(r.header.line, "two columns are named %s; %s", name, advice)
	}
	return column, nil
}

// unclaimed returns the columns that have no role yet.
func (r *Reader) unclaimed() (columns []int) {
	for column := range r.width {
		if column != r.seq && column != r.id && column != r.label {
			columns = append(columns, column)
		}
	}
	return columns
}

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
			return r.errorf("cannot tell which of the %s holds the sequences; pass --seq-col, and --id-col or --label-col if it has those, each with a name or a number from 1",
				counted(r.width, "column"))
		}
		if err := r.refuseWords(rows); err != nil {
			return err
		}
	}
	if r.guessID() || r.SeqCol == "" || !hadHeader {
		r.say("%s: reading column %d as the sequence and %s; --seq-col and --id-col choose others",
			r.headerGuess(hadHeader), r.seq+1, r.idGuess())
	}
	if r.header == nil && len(rows[0][r.seq]) == 0 {
		r.say("line %d has no sequence, and is read as an empty record; if it is a title, start it with \"# \"", r.above+1)
	}
	return nil
}

// guessID takes the column before the sequence in a narrow table, and reports whether the id was
// left to it.
func (r *Reader) guessID() bool {
	if r.id != none {
		return false
	}
	if r.width <= widestGuess && slices.Contains(r.unclaimed(), r.seq-1) {
		r.id = r.seq - 1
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
			r.guessID()
		}
	}
	if rest := r.unclaimed(); r.label == none && len(rest) == 1 && r.id != none {
		r.label = rest[0]
	}
	if r.label == none || r.id == none && r.seq == none {
		return r.errorf("cannot tell the id and the label in a table of %s; pass --id-col and --label-col, each with a name or a number from 1",
			counted(r.width, "column"))
	}
	r.say("%s: reading column %d as the label and %s; --label-col and --id-col choose others",
		r.headerGuess(hadHeader), r.label+1, r.idGuess())
	return nil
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
	return fmt.Sprintf("column %d as the id", r.id+1)
}
