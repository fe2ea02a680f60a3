package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"

	"wad/cmd/internal/formats/groupfile"
	"wad/cmd/internal/formats/seqio"
	"wad/cmd/internal/output/results"
	"wad/lib/group"
)

// noiseKept is about how many bytes of noise are kept, to tell its alphabet.
const noiseKept = 1 << 20

// An assignment is what has been seen of the input so far.
type assignment struct {
	tally
	table    *table
	used     []bool // by group
	reversed bool   // some read was on the other strand

	someNoise  [][]byte
	noiseBytes int

	// Labels are matched to the ids of the whole input, so with them the rows wait for its end.
	waits  bool
	ids    []string
	places []group.Assignment
}

// assign places the input in the groups of --ref.
func (c *command) assign(ctx context.Context, files *results.Files) error {
	saved, assigner, err := c.readSaved(ctx)
	if err != nil {
		return err
	}
	a := &assignment{table: c.newTable(files.Table, saved), used: make([]bool, len(saved.Groups)), waits: c.Labels != ""}
	in, stop := c.open()
	err = seqio.Batches(in, func(seqio.Record) bool { return true })(func(batch seqio.Batch) error {
		found, err := assigner.Assign(ctx, batch.Seqs)
		if err != nil {
			return err
		}
		for i, place := range found {
			if err := a.add(batch.IDs[i], batch.Seqs[i], place); err != nil {
				return err
			}
		}
		return files.Table.Flush()
	})
	stop()
	if err != nil {
		return err
	}
	a.truth, err = c.readLabels(a.ids)
	if err != nil {
		return err
	}
	for i, place := range a.places {
		a.table.write(a.ids[i], place, a.truth[i])
	}

	saved.BothStrands = c.Strand == "both" || c.Strand == "auto" && (saved.BothStrands || a.reversed)
	s, err := c.summarize(saved, &a.tally, a.places)
	if err != nil {
		return err
	}
	s.method, s.clusters = "saved", len(slices.DeleteFunc(a.used, func(u bool) bool { return !u }))
	c.writeSummary(files.Summary, s)
	if err := files.Commit(nil); err != nil {
		return err
	}
	c.warnOfNoise(a, saved.Alphabet)
	c.note(s)
	return nil
}

// readSaved reads the groups, and takes over the flags that they were saved with.
func (c *command) readSaved(ctx context.Context) (groupfile.Saved, *group.Assigner, error) {
	saved, err := groupfile.Read(c.Ref, c.Warn)
	if err != nil {
		return saved, nil, err
	}
	if c.Input.Text && saved.Alphabet != group.Text && len(saved.Groups) > 0 {
		return saved, nil, fmt.Errorf("%s: these groups were not saved from text; leave out --text", c.Ref)
	}
	c.Input.Text = c.Input.Text || saved.Alphabet == group.Text
	if saved.PlusOnly && !c.Given("strand") {
		c.Strand = "plus"
	}
	assigner, err := group.NewAssignerOn(ctx, &saved.Model, strands[c.Strand], c.Threads)
	if errors.Is(err, group.ErrOneStrand) {
		err = fmt.Errorf("%w; leave out --strand both", err)
	}
	if err != nil {
		return saved, nil, fmt.Errorf("%s: %w", c.Ref, err)
	}
	return saved, assigner, nil
}

func (a *assignment) add(id string, seq []byte, place group.Assignment) error {
	size, err := sizeOf(id, a.records+1)
	if err != nil {
		return err
	}
	if size > mostReads-a.reads {
		return fmt.Errorf("record %d has size %d; sizes may add up to 2^62", a.records+1, size)
	}
	a.count(place, size)
	switch {
	case place.Group != group.Noise:
		a.used[place.Group], a.reversed = true, a.reversed || place.Reverse
	case a.noiseBytes < noiseKept && len(seq) > 0:
		a.someNoise, a.noiseBytes = append(a.someNoise, bytes.Clone(seq)), a.noiseBytes+len(seq)
	}
	if a.waits {
		a.ids, a.places = append(a.ids, id), append(a.places, place)
	} else {
		a.table.write(id, place, "")
	}
	return nil
}

// warnOfNoise says when most reads fit no group, with the likeliest cause.
func (c *command) warnOfNoise(a *assignment, saved group.Alphabet) {
	if a.noiseReads <= a.reads/2 {
		return
	}
	names := map[group.Alphabet]string{group.DNA: "DNA", group.Protein: "protein", group.Text: "text"}
	cause := "are they of the same loci?"
	switch found := group.AlphabetOf(a.someNoise); {
	case len(a.used) == 0:
		cause = "it has none"
	case len(a.someNoise) > 0 && saved != found && (saved != group.Text || found == group.DNA):
		cause = fmt.Sprintf("they look like %s, and the groups are of %s", names[found], names[saved])
	case c.Strand == "plus" && saved == group.DNA:
		cause = "only their plus strand was tried, and --strand auto tries both"
	}
	c.Warn(fmt.Sprintf("%d of %d reads fit none of the groups in %s; %s", a.noiseReads, a.reads, c.Ref, cause))
}
