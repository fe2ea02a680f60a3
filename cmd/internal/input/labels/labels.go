// Package labels reads true labels and matches them to records by id.
package labels

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"wad/cmd/internal/formats/recordid"
	"wad/cmd/internal/formats/seqtable"
	"wad/cmd/internal/input/infile"
)

type entry struct {
	id, label string
	number    string // its place among the rows, if a matrix may have that as its id
	line      int
	used      bool
}

// Read returns the label that file gives each of ids. Rows for other ids are ignored.
func Read(file string, c seqtable.Columns, ids []string, warn func(string)) ([]string, error) {
	in, err := infile.Open(file, warn)
	if err != nil {
		return nil, err
	}
	defer func() { _ = in.Close() }()
	entries, err := readEntries(in, c, warn)
	if err != nil {
		return nil, err
	}
	labels := make([]string, len(ids))
	var missing []string
	for i, e := range match(ids, entries) {
		switch {
		case e == nil:
			missing = append(missing, ids[i])
		case e.label == "":
			return nil, fmt.Errorf("%s: line %d: the label of %q is empty", in.Name(), e.line, e.id)
		default:
			labels[i] = e.label
		}
	}
	if len(missing) > 0 {
		advice := "it has no rows"
		if len(entries) > 0 {
			advice = fmt.Sprintf("its first id is %q, and --id-col chooses the column", entries[0].id)
		}
		return nil, fmt.Errorf("%s: no label for %q (missing for %d of %d records); %s",
			in.Name(), missing[0], len(missing), len(ids), advice)
	}
	return labels, nil
}

func readEntries(in *infile.Reader, c seqtable.Columns, warn func(string)) ([]*entry, error) {
	rows, err := seqtable.NewReader(infile.NewRewinder(in), seqtable.Options{Columns: c, Want: seqtable.Labels}, warn)
	if err != nil {
		return nil, err
	}
	var entries []*entry
	for {
		row, err := rows.Read()
		if errors.Is(err, io.EOF) {
			return entries, nil
		}
		if err != nil {
			return nil, err
		}
		id := recordid.Append(nil, row.ID, len(entries)+1)
		e := &entry{id: string(id), label: oneCell.Replace(string(row.Label)), line: row.Line}
		if entries = append(entries, e); rows.InferredID() {
			e.number = strconv.Itoa(len(entries))
		}
	}
}

// oneCell keeps a label from breaking the row in which it is printed.
var oneCell = strings.NewReplacer("\t", " ", "\n", " ")

// match gives each id its own entry, or nil. Entries that share an id are taken in order. If no id
// fits, the rows' numbers are tried.
func match(ids []string, entries []*entry) []*entry {
	matched := make([]*entry, len(ids))
	for _, spell := range []func(string) string{func(id string) string { return id }, loosely} {
		waiting := make(map[string][]*entry, len(entries))
		for _, e := range entries {
			if !e.used {
				waiting[spell(e.id)] = append(waiting[spell(e.id)], e)
			}
		}
		take := func(i int, id string) {
			if queue := waiting[id]; matched[i] == nil && len(queue) > 0 {
				matched[i], waiting[id] = queue[0], queue[1:]
				matched[i].used = true
			}
		}
		present := make(map[string]bool, len(ids))
		for i, id := range ids {
			present[spell(id)] = true
			take(i, spell(id))
		}
		// What is left of x_2, x_3, … are copies of x, if there is an x.
		for i, id := range ids {
			if original, ok := recordid.Original(id); ok && present[spell(original)] {
				take(i, spell(original))
			}
		}
	}
	matchWithoutSizes(ids, entries, matched)
	if !slices.ContainsFunc(matched, func(e *entry) bool { return e != nil }) {
		for i, id := range ids {
			if n, err := strconv.Atoi(id); err == nil && 0 < n && n <= len(entries) && entries[n-1].number == id {
				matched[i] = entries[n-1]
			}
		}
	}
	return matched
}

// matchWithoutSizes matches the ids to which --size-col has added an abundance, where just one
// entry fits.
func matchWithoutSizes(ids []string, entries, matched []*entry) {
	if !slices.Contains(matched, nil) {
		return
	}
	byID := make(map[string][]*entry, len(entries))
	for _, e := range entries {
		id := loosely(e.id)
		byID[id] = append(byID[id], e)
	}
	for i, id := range ids {
		if fit := byID[loosely(recordid.WithoutSize(id))]; matched[i] == nil && len(fit) == 1 && !fit[0].used {
			matched[i], fit[0].used = fit[0], true
		}
	}
}

// loosely spells an id without what may differ between a matrix and a table: PHYLIP has no blanks,
// a table cannot tell quotes that belong to an id from quotes around it, and macOS stores an accent
// apart from its letter.
func loosely(id string) string {
	return norm.NFC.String(strings.ReplaceAll(strings.Trim(id, `"`), " ", "_"))
}
