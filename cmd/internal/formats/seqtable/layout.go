package seqtable

import (
	"slices"

	"wad/cmd/internal/formats/number"
)

// none stands for a column that the table lacks.
const none = -1

// widestGuess is the most columns among which the sequence is guessed.
const widestGuess = 3

// A layout holds the index of each role's column.
type layout struct{ seq, id, label, size, seq2, id2 int }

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
	if r.otherID(); r.id == none && len(r.unclaimed()) > 0 {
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
	columns := [...]*int{&r.seq, &r.id, &r.label, &r.size}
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
			return none, r.errorf("%s %d, but the table has %s", role.flag, n, number.Count(r.width, "column"))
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
	if role.flag == "--id-col" && r.isAIRR() && r.header.column("sequence_id") != r.label && !slices.Contains(found, "id") {
		found, r.inferredID = []string{"sequence_id"}, true
	}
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
		if column != r.seq && column != r.id && column != r.label && column != r.size {
			columns = append(columns, column)
		}
	}
	return columns
}
