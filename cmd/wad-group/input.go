package main

import (
	"fmt"
	"slices"

	"wad/cmd/internal/formats/recordid"
	"wad/cmd/internal/formats/seqio"
	"wad/cmd/internal/formats/seqtable"
	"wad/cmd/internal/input/infile"
	"wad/cmd/internal/input/labels"
)

// reads yields the records of the input, with no sequence for a table's cell that holds none.
type reads struct{ *seqio.Reader }

func (r reads) Read() (seqio.Record, error) {
	record, err := r.Reader.Read()
	if record.Placeholder {
		record.Seq = nil
	}
	return record, err
}

// open returns the input, and the function that takes its progress bar away.
func (c *command) open() (_ reads, stop func()) {
	flags := c.Input.Flags
	if !c.labelsAreInInput() {
		flags.LabelCol = ""
	}
	r, bar := seqio.NewReader(c.Files, flags, c.Warn), c.Progress("bytes", infile.TotalSize(c.Files))
	r.OnBytes = bar.Add
	return reads{r}, bar.Stop
}

// sizeOf returns the number of reads that record number n (from 1) stands for.
func sizeOf(id string, n int) (int64, error) {
	size, ok, err := recordid.Size(id)
	if err != nil {
		return 0, fmt.Errorf("record %d: %w", n, err)
	}
	if !ok {
		return 1, nil
	}
	return size, nil
}

func (c *command) labelsAreInInput() bool {
	return c.Labels == "" || slices.Contains(c.Files, c.Labels)
}

// readLabels returns nil without --labels. A table other than the input has its own columns, of
// which only that of the labels can be named.
func (c *command) readLabels(ids []string) ([]string, error) {
	if c.Labels == "" {
		return nil, nil
	}
	columns := c.Input.Columns
	if !c.labelsAreInInput() {
		columns = seqtable.Columns{LabelCol: columns.LabelCol}
	}
	return labels.Read(c.Labels, columns, ids, c.Warn)
}
