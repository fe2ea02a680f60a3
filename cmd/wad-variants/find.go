package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strconv"
	"strings"

	"wad/cmd/internal/cli"
	"wad/cmd/internal/clustertable"
	"wad/cmd/internal/infile"
	"wad/cmd/internal/memory"
	"wad/cmd/internal/readset"
	"wad/cmd/internal/results"
	"wad/cmd/internal/seqio"
	"wad/cmd/internal/varianttable"
	"wad/lib/variant"
)

// find takes the input from reads to variants.
func (c *command) find(ctx context.Context, files *results.Files) error {
	primers, err := c.primers()
	if err != nil {
		return err
	}
	reads, err := c.read()
	if err != nil {
		return err
	}
	defer reads.Close()
	result, err := c.resolve(ctx, reads, primers)
	if err != nil {
		return err
	}
	table := &varianttable.Table{
		Variants: result.Variants, Samples: varianttable.SpellSamples(reads.Samples),
		Primers: primers != nil, HashIDs: c.HashIDs, KeepChimeras: c.KeepChimeras,
	}
	for _, number := range reads.Clusters {
		table.Groups = append(table.Groups, strconv.Itoa(number))
	}
	seqio.MakeUnique(reads.IDs, c.Warn)
	err = c.write(files, table, func(out *bufio.Writer) { table.WriteReads(out, !c.NoHeader, reads.IDs, reads.Records, result.Records) })
	if err == nil && reads.Reads > 0 {
		c.reportFound(table, reads, result)
	}
	return err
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

func (c *command) read() (*readset.Set, error) {
	in := readset.Input{Reads: seqio.NewReader(c.Files, c.Input, c.Warn), Files: c.Files, KeepIDs: c.Reads != ""}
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

func (c *command) resolve(ctx context.Context, reads *readset.Set, primers []variant.PrimerPair) (*variant.Result, error) {
	bar := c.Progress("records", int64(len(reads.Records)))
	defer bar.Stop()
	result, err := variant.Find(ctx, reads, reads.Records, variant.Options{
		Grouped: c.Clusters != "", Primers: primers, MinReads: c.MinReads, MinShare: c.MinShare, KeepChimeras: c.KeepChimeras,
		Threads: c.Threads, Progress: bar.Reach,
		Reserve: func(bytes int64) error { return memory.Check(bytes, "the next step", readset.InParts) },
	})
	switch {
	case errors.Is(err, variant.ErrNotDNA):
		err = fmt.Errorf("%s: %w; wad-group sorts proteins and text into groups", c.inputName(), err)
	case errors.Is(err, variant.ErrTooLarge):
		err = fmt.Errorf("%s: %w; %s", c.inputName(), err, readset.InParts)
	}
	return result, err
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
