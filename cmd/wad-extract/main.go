// Command wad-extract turns a table of clusters into medoids, counts by sample and a file for each cluster.
package main

import (
	"cmp"
	"context"
	"os"
	"slices"

	"golang.org/x/term"

	"wad/cmd/internal/cli"
	"wad/cmd/internal/formats/clustertable"
	"wad/cmd/internal/formats/number"
	"wad/cmd/internal/formats/seqio"
	"wad/cmd/internal/input/infile"
	"wad/cmd/internal/input/samples"
	"wad/cmd/internal/output"
	"wad/cmd/internal/output/extract"
)

var tool = cli.Tool{
	Name: "wad-extract",
	Summary: "Print the medoid of each cluster, or its count in each sample, and write its reads to a file. " +
		"Takes the table of wad-group, wad-cluster or wad-variants --reads on standard input, and the reads as arguments.",
	Examples: `
wad-group run/*.fq.gz > groups.tsv
wad-extract run/*.fq.gz < groups.tsv > medoids.fa              # one read for each cluster
wad-extract --counts run/*.fq.gz < groups.tsv > counts.tsv     # clusters by samples
wad-extract --counts --otu fastq_pass < groups.tsv > otus.tsv  # by barcodes, for QIIME 2
wad-extract --split out run/*.fq.gz < groups.tsv > medoids.fa  # also out/cluster0.fastq, ...`,
}

type command struct {
	Files    []string       `arg:"" optional:"" name:"file" help:"The files or folders that the table was made from, in the same order."`
	Clusters string         `short:"c" placeholder:"FILE" help:"Read the table from FILE, not from standard input."`
	Counts   bool           `group:"Output:" help:"Print each cluster's number of reads in each sample, in place of the medoids."`
	Split    string         `placeholder:"DIR" group:"Output:" help:"Also write each cluster's reads to a file in DIR, all on the strand of its medoid."`
	MinSize  int            `default:"1" placeholder:"N" group:"Output:" help:"Leave out the clusters of fewer than N reads."`
	OTU      bool           `name:"otu" group:"Output:" help:"Name the medoids and the rows of counts alike, and leave out noise, as biom, QIIME 2 and phyloseq need."`
	Samples  samples.Flags  `embed:"" group:"Samples, for --counts (by file, or under a folder by auto):"`
	Input    seqio.RunFlags `embed:"" group:"Input, as when the table was made:"`
	cli.Flags
}

func main() { cli.Main(tool, &command{}) }

// check fills in "-" for what comes from standard input, and refuses a command line that cannot work.
func (c *command) check() error {
	if c.Clusters == "" {
		c.Clusters = "-"
	}
	if len(c.Files) == 0 {
		c.Files = []string{"-"}
	}
	switch {
	case c.Clusters == "-" && slices.Contains(c.Files, "-"):
		return cli.Usagef("standard input cannot hold both the table and the reads: name the files of reads, or the table with --clusters")
	case c.Clusters == "-" && !c.Given("clusters") && term.IsTerminal(int(os.Stdin.Fd())):
		return cli.Usagef("no table: give that of wad-group or wad-cluster on standard input, or as --clusters FILE")
	case c.MinSize < 1:
		return cli.Usagef("--min-size must be at least 1, not %d", c.MinSize)
	case c.Split == "-":
		return cli.Usagef("--split needs a folder, not standard output")
	case !c.Counts && (c.Given("sample-by") || c.Given("samples")):
		return cli.Usagef("--sample-by and --samples name the columns of --counts, so give that too")
	case c.Clusters == "-" && c.Input.Regions == "-", c.Samples.Samples == "-":
		return cli.Usagef("--regions and --samples need files, since standard input holds the table or the reads")
	}
	err := cmp.Or(c.Input.Check(c.Files, c.Given), c.Samples.Check(c.Given))
	if err != nil {
		return cli.Usagef("%w", err)
	}
	c.Files, err = c.Input.Prepare(c.Files, c.Warn, c.Note)
	if err != nil {
		return err
	}
	return output.Check(c.inputs(), c.Out)
}

func (c *command) inputs() []string {
	return append([]string{c.Clusters, c.Input.Regions, c.Samples.Samples}, c.Files...)
}

func (c *command) Run(context.Context) error {
	if err := c.check(); err != nil {
		return err
	}
	var folder *extract.Split
	if c.Split != "" { // first, since --out may be inside it
		var err error
		if folder, err = extract.CreateSplit(c.Split); err != nil {
			return err
		}
		defer folder.Discard()
		if err := folder.Check(c.inputs(), c.Out); err != nil {
			return err
		}
	}
	out, err := output.Create(c.Out)
	if err != nil {
		return err
	}
	defer out.Discard()

	clusters, err := c.read(folder)
	if err != nil {
		return err
	}
	small, reads := clusters.DropSmall(int64(c.MinSize))
	var noise int64
	if c.OTU {
		noise = clusters.DropNoise()
	}
	if err := c.write(clusters, small, out, folder); err != nil {
		return err
	}
	if noise > 0 {
		c.Notef("--otu leaves out the noise, which is %s", number.Count(int(noise), "read"))
	}
	if clusters.DroppedTags != nil {
		c.Notef("the reads that were turned over have lost the tags %s, which are of their other strand; "+
			"to keep those, give only the table's first three columns, and no read is turned", number.List(clusters.DroppedTags))
	}
	if c.Given("min-size") {
		c.Notef("--min-size %d leaves out %d of the clusters and %d of the reads", c.MinSize, len(small), reads)
	}
	return nil
}

func (c *command) read(folder *extract.Split) (*extract.Clusters, error) {
	bar := c.Progress("reads", 0)
	defer bar.Stop()
	table, err := infile.Open(c.Clusters, c.Warn)
	if err != nil {
		return nil, err
	}
	defer func() { _ = table.Close() }()
	job := extract.Job{
		Table: clustertable.New(table), Reads: seqio.NewReader(c.Files, c.Input.Flags, c.Warn), Files: c.Files,
		Split: folder, OnReads: bar.Add,
	}
	if c.Counts {
		// A sheet names barcodes, which only auto knows.
		if c.Input.HadFolder || c.Samples.Samples != "" {
			c.Samples.SampleBy = cmp.Or(c.Samples.SampleBy, samples.ByAuto)
		}
		c.Samples.SampleBy = cmp.Or(c.Samples.SampleBy, samples.ByFile)
		job.Samples, err = samples.New(c.Samples, c.Files, c.Warn)
		if err != nil {
			return nil, err
		}
	}
	return job.Run()
}

// write finishes every file before it gives any its name, so that a failure replaces none.
func (c *command) write(clusters *extract.Clusters, leftOut []int, out *output.File, folder *extract.Split) error {
	if folder != nil {
		if err := folder.Finish(leftOut); err != nil {
			return err
		}
	}
	if c.Counts {
		clusters.WriteCounts(out.Writer, !c.NoHeader, c.OTU)
	} else if err := clusters.WriteMedoids(out.Writer, c.OTU); err != nil {
		return err
	}
	if folder == nil {
		return out.Commit()
	}
	if folder.Mixed() {
		c.Warn("only some reads have qualities, so a cluster may have both a .fastq and a .fasta file")
	}
	return folder.Commit(out)
}
