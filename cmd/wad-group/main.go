// Command wad-group sorts reads into groups, with nothing to choose.
package main

import (
	"context"
	"slices"

	"wad/cmd/internal/cli"
	"wad/cmd/internal/cli/memory"
	"wad/cmd/internal/formats/seqio"
	"wad/cmd/internal/output/results"
)

var tool = cli.Tool{
	Name:    "wad-group",
	Summary: "Sort reads into groups, such as their loci or amplicons. It finds the strands, the errors and the cut from the data, and takes runs of millions.",
	Examples: `
wad-group run/*.fq.gz > groups.tsv                # a row for each read
wad-extract run/*.fq.gz < groups.tsv > medoids.fa # and then a read for each group
wad-group --similarity 0.9 reads.fq               # finer groups
wad-group --plot groups.png reads.fq              # look at them
wad-group --save groups.fa first.fq > first.tsv   # keep the groups,
wad-group --ref groups.fa second.fq > second.tsv  # and assign other reads to them`,
}

type command struct {
	Files []string `arg:"" optional:"" name:"file" help:"Files of reads or other sequences, compressed or not, or folders of them. None, or -, is standard input."`

	Similarity float64 `placeholder:"T" group:"Grouping:" help:"Cut at this similarity, above 0 and up to 1; higher is finer (default: tuned)."`
	Strand     string  `default:"auto" choices:"auto,both,plus" placeholder:"HOW" group:"Grouping:" help:"Compare reads on both strands, or on the plus strand only; auto (default) tells from the data."`
	MinSize    int64   `default:"2" placeholder:"N" group:"Grouping:" help:"Groups of fewer than N reads are noise (default: ${default})."`
	Save       string  `placeholder:"FILE" group:"Grouping:" help:"Save the groups in FILE, for --ref."`
	Ref        string  `placeholder:"FILE" group:"Grouping:" help:"Assign the reads to the groups saved in FILE, as they stream in."`

	Input seqio.RunFlags `embed:"" group:"Input:"`

	Labels  string `placeholder:"FILE" group:"Output:" help:"Add the true labels in this table of ids and labels, and report ARI and NMI. Grouping never sees them; --save keeps the commonest of each group."`
	Summary string `placeholder:"FILE" group:"Output:" help:"Write the settings and scores to FILE, as one row."`
	Plot    string `placeholder:"FILE" group:"Output:" help:"Draw the groups, their sizes and the score of each cut in FILE (.svg, .png or .pdf)."`
	cli.Flags
}

func main() {
	memory.CollectOften()
	cli.Main(tool, &command{})
}

func (c *command) Run(ctx context.Context) error {
	if err := c.check(); err != nil {
		return err
	}
	var err error
	c.Files, err = c.Input.Prepare(c.Files, c.Warn, c.Note)
	if err != nil {
		return err
	}
	files, err := results.Create(append([]string{c.Labels, c.Ref, c.Input.Regions}, c.Files...),
		results.Names{Table: c.Out, Summary: c.Summary, Saved: c.Save, Plot: c.Plot})
	if err != nil {
		return err
	}
	defer files.Discard()
	if c.Ref != "" {
		return c.assign(ctx, files)
	}
	return c.find(ctx, files)
}

func (c *command) check() error {
	stdins := 0
	for _, reads := range []bool{len(c.Files) == 0 || slices.Contains(c.Files, "-"), c.Labels == "-", c.Ref == "-", c.Input.Regions == "-"} {
		if reads {
			stdins++
		}
	}
	switch {
	case c.Given("similarity") && !(c.Similarity > 0 && c.Similarity <= 1):
		return cli.Usagef("--similarity must be above 0 and at most 1, not %v", c.Similarity)
	case c.MinSize < 1:
		return cli.Usagef("--min-size must be at least 1, not %d", c.MinSize)
	case c.Strand == "both" && c.Input.Text:
		return cli.Usagef("--strand both is for DNA; text has one strand")
	case stdins > 1:
		return cli.Usagef("only one of the reads, --labels, --ref and --regions can come from standard input")
	case c.Given("ref") && c.Ref == "" || c.Given("save") && c.Save == "":
		return cli.Usagef("--ref and --save need the name of a file")
	}
	for _, flag := range []string{"similarity", "min-size", "save", "plot"} {
		if c.Ref != "" && c.Given(flag) {
			return cli.Usagef("--%s is for finding groups, and with --ref they have been found", flag)
		}
	}
	if err := c.Input.Check(c.Files, c.Given); err != nil {
		return cli.Usagef("%w", err)
	}
	return nil
}
