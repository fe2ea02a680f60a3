package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"wad/cmd/internal/cli"
	"wad/cmd/internal/cli/memory"
	"wad/cmd/internal/formats/clustertable"
	"wad/cmd/internal/formats/seqio"
	"wad/cmd/internal/formats/varianttable"
	"wad/cmd/internal/input/infile"
	"wad/cmd/internal/input/readset"
	"wad/cmd/internal/input/samples"
	"wad/cmd/internal/output/plots"
	"wad/cmd/internal/output/results"
	"wad/lib/variant"
)

// find takes the input from reads to variants.
func (c *command) find(ctx context.Context, files *results.Files) error {
	primers, err := c.primers()
	if err != nil {
		return err
	}
	names, err := samples.New(c.Samples, c.Files, c.Warn)
	if err != nil {
		return err
	}
	options := variant.Options{
		Grouped: c.Clusters != "", Regions: c.Clusters == "" && c.Input.Regions != "",
		Primers: primers, MinReads: c.MinReads, MinShare: c.MinShare, KeepChimeras: c.KeepChimeras, Threads: c.Threads,
		Reserve: func(bytes int64) error { return memory.Check(bytes, "the next step", readset.InParts) },
	}
	resolve := c.resolveWhole
	if options.Regions {
		resolve = c.resolveByRegion
	}
	var examples *readset.Examples
	if files.Plot != nil {
		examples = readset.NewExamples(files.Plot.MostGroups(), plots.MostReads)
		defer examples.Close()
	}
	found, err := resolve(ctx, names, options, examples)
	if err != nil {
		return c.explain(err)
	}
	table := &varianttable.Table{
		Variants: found.Variants, Samples: samples.Spell(found.Samples), Groups: found.Groups,
		Primers: primers != nil, HashIDs: c.HashIDs, KeepChimeras: c.KeepChimeras,
	}
	if err := table.Describe(ctx, c.Threads); err != nil {
		return err
	}
	c.makeUnique(found.Rows)
	err = c.write(files, plots.Variants{Table: table, Reads: examples.Of}, func(out *bufio.Writer) { table.WriteReads(out, !c.NoHeader, found.Rows) })
	if err == nil && (found.Reads > 0 || options.Regions) {
		c.reportFound(table, found)
	}
	return err
}

func (c *command) makeUnique(rows []varianttable.Read) {
	ids := make([]string, len(rows))
	for i := range rows {
		ids[i] = rows[i].ID
	}
	seqio.MakeUnique(ids, c.Warn)
	for i := range rows {
		rows[i].ID = ids[i]
	}
}

// primers takes the value of --primers for a file if there is one of that name.
func (c *command) primers() ([]variant.PrimerPair, error) {
	if c.Primers == "" {
		return nil, nil
	}
	_, err := os.Stat(c.Primers)
	if err == nil || errors.Is(err, fs.ErrPermission) || c.Primers == "-" ||
		!strings.Contains(c.Primers, ",") && strings.ContainsAny(c.Primers, "./") {
		return readset.ReadPrimers(c.Primers, c.Warn)
	}
	pair, err := readset.ParsePrimers(c.Primers)
	if err != nil {
		return nil, cli.Usagef("--primers: %w", err)
	}
	return []variant.PrimerPair{pair}, nil
}

func (c *command) read(names *samples.Set) (*readset.Set, error) {
	in := readset.Input{Reads: seqio.NewReader(c.Files, c.Input.Flags, c.Warn), Files: c.Files, Samples: names, KeepIDs: c.Reads != ""}
	in.Reads.RefuseMates = true
	defer func() { _ = in.Reads.Close() }()
	bar := c.Progress("bytes", infile.TotalSize(c.Files))
	defer bar.Stop()
	in.Reads.OnBytes = bar.Add
	if c.Clusters != "" {
		file, err := infile.Open(c.Clusters, c.Warn)
		if err != nil {
			return nil, err
		}
		defer func() { _ = file.Close() }()
		in.Table = clustertable.New(file)
	}
	return readset.Read(in)
}

func (c *command) resolveWhole(ctx context.Context, names *samples.Set, o variant.Options, examples *readset.Examples) (*readset.Outcome, error) {
	reads, err := c.read(names)
	if err != nil {
		return nil, err
	}
	defer reads.Close()
	bar := c.Progress("records", int64(len(reads.Records)))
	defer bar.Stop()
	o.Progress = bar.Reach
	result, err := variant.Find(ctx, reads, reads.Records, o)
	if err == nil {
		err = examples.Choose(reads, result)
	}
	if err != nil {
		return nil, err
	}
	return reads.Outcome(result), nil
}

func (c *command) resolveByRegion(ctx context.Context, names *samples.Set, o variant.Options, examples *readset.Examples) (*readset.Outcome, error) {
	bar := c.Progress("bytes", infile.TotalSize(c.Files))
	defer bar.Stop()
	job := readset.ByRegion{
		Reads: seqio.NewRegionReader(c.Files, c.Input.Flags, c.Warn), Samples: names,
		KeepIDs: c.Reads != "", BatchBases: readset.BatchBases, Examples: examples,
		Find: func(src variant.Source, records []variant.Record) (*variant.Result, error) {
			return variant.Find(ctx, src, records, o)
		},
	}
	job.Reads.OnBytes = bar.Add
	return job.Run()
}

// explain adds what to do about an error of the library.
func (c *command) explain(err error) error {
	switch {
	case errors.Is(err, variant.ErrNotDNA):
		err = fmt.Errorf("%s: %w; wad-group sorts proteins and text into groups", c.inputName(), err)
	case errors.Is(err, variant.ErrTooLarge):
		err = fmt.Errorf("%s: %w; %s", c.inputName(), err, readset.InParts)
	}
	return err
}

func (c *command) inputName() string {
	switch {
	case len(c.Files) > 1:
		return c.Files[0] + " and the other files"
	case c.Files[0] == "-":
		return "standard input"
	}
	return c.Files[0]
}
