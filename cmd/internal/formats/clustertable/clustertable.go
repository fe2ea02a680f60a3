// Package clustertable reads a table of wad-group or wad-cluster beside the reads that it was made from.
//
// Row i meets record i. The ids only check that pairing and are never looked up, which is why
// memory does not grow with the reads.
package clustertable

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"wad/cmd/internal/formats/owntable"
	"wad/cmd/internal/formats/recordid"
	"wad/cmd/internal/input/infile"
)

// Noise is the cluster of a record that is in none.
const Noise = -1

// absent is the place of a column that the table lacks.
const absent = -1

// A Table yields a row for each record.
type Table struct {
	*owntable.Reader
	row                         Row
	rows                        int // read so far
	id, cluster, medoid, strand int // the columns
}

// A Row is what the table says of one record. Its bytes are valid until the next row.
type Row struct {
	ID, Medoid []byte
	Cluster    int
	Reversed   bool
}

// New reads a table from in.
func New(in *infile.Reader) *Table {
	return &Table{Reader: owntable.NewReader(in, owntable.Format{
		Needed: []string{"id", "cluster"}, Bare: bareColumns,
		Foreign: "this is not a table of wad-group or wad-cluster, which has the columns id and cluster; " +
			"give the table on standard input or as --clusters, and the reads as arguments",
	})}
}

// bareColumns tells which tool printed a table that has no header.
func bareColumns(row [][]byte) []string {
	is := func(column int, values ...string) bool { return slices.Contains(values, string(row[column])) }
	columns := make([]string, len(row))
	switch {
	case len(row) >= 5 && is(3, "+", "-"):
		copy(columns, []string{"id", "cluster", "medoid", "strand"})
	case len(row) >= 4 && is(2, "core", "border", "noise"):
		copy(columns, []string{"id", "cluster", "role", "medoid"})
	default:
		return nil
	}
	return columns
}

// Rows returns how many rows have been read.
func (t *Table) Rows() int { return t.rows }

// HasMedoids reports, once a row has been read, whether the table names medoids.
func (t *Table) HasMedoids() bool { return t.medoid != absent }

// Next returns the next row, or nil after the last.
func (t *Table) Next() (*Row, error) {
	cells, err := t.Reader.Next()
	if errors.Is(err, io.EOF) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	if t.rows++; t.rows == 1 {
		t.id, t.cluster, t.medoid, t.strand = t.Column("id"), t.Column("cluster"), t.Column("medoid"), t.Column("strand")
	}
	r := &t.row
	r.ID = recordid.Unmarked(cells[t.id]) // release 0.2.0 wrote the marks
	if r.Cluster, err = strconv.Atoi(string(bytes.TrimSpace(cells[t.cluster]))); err != nil || r.Cluster < Noise {
		return nil, t.Errorf("the cluster %.40q is not a whole number from -1 up", cells[t.cluster])
	}
	if t.medoid != absent {
		r.Medoid = recordid.Unmarked(cells[t.medoid])
	}
	if t.strand != absent {
		strand := string(bytes.TrimSpace(cells[t.strand]))
		if r.Reversed = strand == "-"; !r.Reversed && strand != "+" {
			return nil, t.Errorf("the strand %.40q is not + or -", cells[t.strand])
		}
	}
	return r, nil
}

// Match checks that the latest row is of the record with this id, from this file. The row is nil
// once the table has ended, and the id once the reads have.
func (t *Table) Match(row *Row, id []byte, file string) error {
	const sameInput = "give the files that the table was made from, in the same order and with the same input flags"
	if file == "-" {
		file = "standard input"
	}
	switch {
	case row == nil && id == nil:
	case row == nil && !t.Begun():
		return fmt.Errorf("%s: the table is empty; did the step before fail?", t.Name())
	case row == nil:
		return fmt.Errorf("%s: the table ends after row %d, but the reads go on with %.80q, in %s; %s", t.Name(), t.rows, id, file, sameInput)
	case id == nil:
		return t.Errorf("row %d is of %.80q, but the reads end before it; %s", t.rows, row.ID, sameInput)
	case !names(row.ID, id):
		return t.Errorf("row %d is of %.80q, but read %d is %.80q, in %s; %s", t.rows, row.ID, t.rows, id, file, sameInput)
	}
	return nil
}

// names reports whether a table may call a record by id: its own, or that with the suffix that a
// later record of the same id gets.
func names(id, record []byte) bool {
	if bytes.Equal(id, record) {
		return true
	}
	original, renamed := recordid.Original(string(id))
	return renamed && original == string(record)
}
