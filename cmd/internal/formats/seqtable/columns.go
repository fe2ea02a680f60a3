package seqtable

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Columns are the flags that choose columns, each by name or by number from 1.
type Columns struct {
	SeqCol   string `name:"seq-col" placeholder:"COL" help:"Table column of the sequences: a name, or a number from 1."`
	IDCol    string `name:"id-col" placeholder:"COL" help:"Table column of the ids."`
	LabelCol string `name:"label-col" placeholder:"COL" help:"Table column of the true labels."`
}

// Given reports whether any column is chosen.
func (c Columns) Given() bool { return c != Columns{} }

// Check refuses a number that no column has.
func (c Columns) Check() error { return Options{Columns: c}.Check() }

// Check refuses a number that no column has.
func (o Options) Check() error {
	for _, r := range o.roles() {
		if n, isNumber := r.number(); isNumber && n < 1 {
			return fmt.Errorf("%s %s: columns are numbered from 1", r.flag, r.choice)
		}
	}
	return nil
}

// A role is what a column can be for.
type role struct {
	flag, choice string
	names        []string // what a header calls it, best first
}

var sequenceNames = []string{"sequence", "seq"}

// roles returns the sequence, the id, the label and the abundance, in that order.
func (o Options) roles() [4]role {
	if o.SizeCol == allColumns {
		o.SizeCol = ""
	}
	return [4]role{
		{"--seq-col", o.SeqCol, sequenceNames},
		{"--id-col", o.IDCol, []string{"sample_id", "id", "name"}},
		{"--label-col", o.LabelCol, []string{"label"}},
		{"--size-col", o.SizeCol, nil},
	}
}

func (r role) number() (int, bool) {
	n, err := strconv.Atoi(r.choice)
	return n, err == nil
}

// named reports whether the flag gives a name.
func (r role) named() bool {
	_, isNumber := r.number()
	return r.choice != "" && !isNumber
}

// longestName keeps long sequences from being copied only to be compared with names.
const longestName = 1000

var asUnderscore = strings.NewReplacer(" ", "_", "-", "_")

// fold makes "Sample ID", "sample-id" and "#sample_id" one name.
func fold(name string) string {
	return asUnderscore.Replace(strings.ToLower(strings.TrimSpace(strings.TrimLeft(name, " #"))))
}

// names is a row read as a header, folded.
type names []string

func namesOf(cells [][]byte) names {
	n := make(names, len(cells))
	for i, cell := range cells {
		n[i] = fold(string(cell[:min(len(cell), longestName)]))
	}
	return n
}

func (n names) has(name string) bool { return slices.Contains(n, name) }

func (n names) pairs() bool { return n.has("seq1") && n.has("seq2") }

func (n names) sequences() bool { return n.pairs() || slices.ContainsFunc(sequenceNames, n.has) }

// known counts the roles that have a column of their name.
func (n names) known() (count int) {
	if n.pairs() {
		count = 2
	}
	for _, r := range (Options{}).roles() {
		if slices.ContainsFunc(r.names, n.has) {
			count++
		}
	}
	return count
}

// listed shows the start of a row in a message.
func listed(cells [][]byte) string {
	const most = 8
	var shown []string
	for _, cell := range cells[:min(len(cells), most)] {
		shown = append(shown, fmt.Sprintf("%.30q", bytes.TrimSpace(cell)))
	}
	if len(cells) > most {
		shown = append(shown, "...")
	}
	return strings.Join(shown, ", ")
}
