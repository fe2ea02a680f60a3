package main

import (
	"context"
	"fmt"
	"slices"

	"wad/cmd/internal/groupfile"
	"wad/cmd/internal/results"
	"wad/cmd/internal/seqio"
	"wad/lib/group"
)

// assign places the input in the groups of --ref.
func (c *command) assign(ctx context.Context, files *results.Files) error {
	saved, err := groupfile.Read(c.Ref, c.Warn)
	if err != nil {
		return err
	}
	if c.Input.Text && saved.Alphabet != group.Text && len(saved.Groups) > 0 {
		return fmt.Errorf("%s: these groups were not saved from text; leave out --text", c.Ref)
	}
	c.Input.Text = c.Input.Text || saved.Alphabet == group.Text
	assigner, err := group.NewAssigner(ctx, &saved.Model, c.Threads)
	if err != nil {
		return fmt.Errorf("%s: %w", c.Ref, err)
	}

	// Labels are matched to the ids of the whole input, so with them the rows wait for its end.
	var ids []string
	var places []group.Assignment
	var t tally
	table, used := c.newTable(files.Table, saved), make([]bool, len(saved.Groups))
	in, stop := c.open()
	err = seqio.Batches(in, func(seqio.Record) bool { return true })(func(batch seqio.Batch) error {
		found, err := assigner.Assign(ctx, batch.Seqs)
		if err != nil {
			return err
		}
		for i, place := range found {
			size, err := sizeOf(batch.IDs[i], t.records+1)
			if err != nil {
				return err
			}
			if t.add(place, size); place.Group != group.Noise {
				used[place.Group] = true
			}
			if c.Labels == "" {
				table.write(batch.IDs[i], place, "")
			} else {
				ids, places = append(ids, batch.IDs[i]), append(places, place)
			}
		}
		return files.Table.Flush()
	})
	if stop(); err != nil {
		return err
	}
	if t.truth, err = c.readLabels(ids); err != nil {
		return err
	}
	for i, place := range places {
		table.write(ids[i], place, t.truth[i])
	}

	s, err := c.summarize(saved, &t, places)
	if err != nil {
		return err
	}
	s.method, s.clusters = "saved", len(slices.DeleteFunc(used, func(u bool) bool { return !u }))
	c.writeSummary(files.Summary, s)
	if err := files.Commit(nil); err != nil {
		return err
	}
	c.note(s)
	return nil
}
