// Package extract joins a table of clusters to the reads that it was made from, and writes each
// cluster's medoid, counts and reads.
package extract

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"wad/cmd/internal/formats/clustertable"
	"wad/cmd/internal/formats/samtags"
	"wad/cmd/internal/formats/seqio"
	"wad/cmd/internal/input/samples"
)

// A Job is one pass over a table and its reads.
type Job struct {
	Table   *clustertable.Table
	Reads   *seqio.Reader
	Files   []string      // what Reads reads; "-" is standard input
	Split   *Split        // takes every read, unless it is nil
	Samples *samples.Set  // if set, the reads are counted by sample, in place of keeping the medoids
	OnReads func(n int64) // is told of the progress
}

// Run reads both inputs to their ends, and closes Reads.
func (j Job) Run() (*Clusters, error) {
	const reportEvery = 1 << 10
	reads := startReading(j.Reads, j.Samples)
	defer reads.Stop()
	clusters := &Clusters{fullIDs: j.Reads.FullID, byNumber: map[int]*tally{}}
	for {
		row, record, err := j.next(reads)
		if record == nil && err == nil && j.Samples != nil {
			clusters.samples, clusters.places, err = j.Samples.Finish(j.Reads.FirstReadGroup)
		}
		if record == nil {
			return clusters, err
		}
		if row.Reversed && (j.Split != nil || bytes.Equal(row.ID, row.Medoid)) {
			record.reverse()
		}
		if err := clusters.add(row, record); err != nil {
			return nil, j.Table.Errorf("%w", err)
		}
		if j.Split != nil {
			if row.Reversed {
				record.header = samtags.DropStranded(record.header, clusters.noteTag)
			}
			if err := j.Split.add(row.Cluster, record.read); err != nil {
				return nil, err
			}
		}
		if j.Table.Rows()%reportEvery == 0 {
			j.OnReads(reportEvery)
		}
	}
}

// next returns a row and its record. The record is nil after an error, and when both inputs have ended.
func (j Job) next(reads *records) (*clustertable.Row, *record, error) {
	row, err := j.Table.Next()
	if err != nil {
		return nil, nil, err
	}
	record, err := reads.next()
	if errors.Is(err, io.EOF) {
		return nil, nil, j.Table.Match(row, nil, "")
	}
	if err == nil {
		err = j.Table.Match(row, record.id, j.Files[record.file])
	}
	if err == nil && !j.Table.HasMedoids() && j.Samples == nil {
		err = fmt.Errorf("%s: the table has no column medoid, so it can give only --counts", j.Table.Name())
	}
	if err != nil {
		return nil, nil, err
	}
	return row, record, nil
}
