package main

import (
	"context"

	"wad/cmd/internal/formats/varianttable"
	"wad/cmd/internal/input/infile"
	"wad/cmd/internal/input/samples"
	"wad/cmd/internal/output/plots"
	"wad/cmd/internal/output/results"
)

// merge joins the tables that were given in place of reads.
func (c *command) merge(ctx context.Context, files *results.Files) error {
	var earlier varianttable.Earlier
	if c.Samples.Samples != "" {
		names, _, err := samples.ReadList(c.Samples.Samples, c.Warn)
		if err != nil {
			return err
		}
		earlier.AddSamples(names)
	}
	for _, name := range c.Files {
		in, err := infile.Open(name, c.Warn)
		if err != nil {
			return err
		}
		err = earlier.Read(in, c.Warn)
		if _ = in.Close(); err != nil {
			return err
		}
	}
	table, err := earlier.Merge(ctx, c.Threads)
	if err != nil {
		return err
	}
	table.HashIDs, table.KeepChimeras = c.HashIDs, c.KeepChimeras
	if !c.Given("min-reads") {
		c.MinReads = 1 // the earlier runs had their own
	}
	rare := table.DropRare(c.MinReads, c.MinShare)
	if err := table.Describe(ctx, c.Threads); err != nil {
		return err
	}
	if err := c.write(files, plots.Variants{Table: table}, nil); err != nil {
		return err
	}
	c.reportMerged(table, rare)
	return nil
}
