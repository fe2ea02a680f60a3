// Package extract joins a table of clusters to the reads that it was made from, and writes each
// cluster's medoid, counts and reads.
//
// The table and the reads are streamed side by side, so row i meets record i. The ids only check
// that pairing and are never looked up, which is why memory does not grow with the reads.
package extract

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"wad/cmd/internal/recordid"
	"wad/cmd/internal/seqio"
)

const sameInput = "give the files that the table was made from, in the same order and with the same input flags"

// A Job is one pass over a table and its reads.
type Job struct {
	Table   *Table
	Reads   *seqio.Reader
	Files   []string      // what Reads reads; "-" is standard input
	Folder  *Folder       // takes every read, unless it is nil
	Counts  bool          // count by sample, in place of keeping the medoids
	OnReads func(n int64) // is told of the progress
}

// Run reads both inputs to their ends, and closes Reads.
func (j Job) Run() (*Clusters, error) {
	const reportEvery = 1 << 10
	reads := startReading(j.Reads)
	defer reads.stop()
	clusters := newClusters(j.Files, j.Counts)
	for {
		row, record, err := j.next(reads)
		if record == nil {
			return clusters, err
		}
		if row.reversed && (j.Folder != nil || bytes.Equal(row.id, row.medoid)) {
			record.reverse()
		}
		if err := clusters.add(row, record); err != nil {
			return nil, j.Table.errorf("%w", err)
		}
		if j.Folder != nil {
			if err := j.Folder.add(row.cluster, record.read); err != nil {
				return nil, err
			}
		}
		if j.Table.rows%reportEvery == 0 {
			j.OnReads(reportEvery)
		}
	}
}

// next returns a row and its record. The record is nil after an error, and when both inputs have ended.
func (j Job) next(reads *readAhead) (*row, *record, error) {
	table := j.Table
	row, err := table.next()
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, nil, err
	}
	record, err := reads.next()
	switch {
	case err != nil && !errors.Is(err, io.EOF):
	case row == nil && record == nil:
		err = nil
	case row == nil && table.width == 0:
		err = fmt.Errorf("%s: the table is empty; did the step before fail?", table.in.Name())
	case row == nil:
		err = fmt.Errorf("%s: the table ends after row %d, but the reads go on with %.80q, in %s; %s",
			table.in.Name(), table.rows, record.id, j.fileOf(record), sameInput)
	case record == nil:
		err = table.errorf("row %d is of %.80q, but the reads end before it; %s", table.rows, row.id, sameInput)
	case !names(row.id, record.id):
		err = table.errorf("row %d is of %.80q, but read %d is %.80q, in %s; %s",
			table.rows, row.id, table.rows, record.id, j.fileOf(record), sameInput)
	case table.medoid == absent && !j.Counts:
		err = fmt.Errorf("%s: the table has no column medoid, so it can give only --counts", table.in.Name())
	default:
		return row, record, nil
	}
	return nil, nil, err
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

func (j Job) fileOf(r *record) string {
	if name := j.Files[r.file]; name != "-" {
		return name
	}
	return "standard input"
}
