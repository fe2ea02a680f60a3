package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"wad/cmd/internal/cli"
	"wad/cmd/internal/cli/distflags"
	"wad/cmd/internal/formats/seqio"
	"wad/lib/matrix"
)

var tool = cli.Tool{
	Name:    "wad-matrix",
	Summary: "Print the distances between all sequences, or between them and a set of references.",
	Examples: `
wad-matrix reads.fa | wad-cluster                     # a square matrix, clustered
wad-matrix -f npy -o reads.npy reads.fq.gz            # for SciPy
wad-matrix --dedup --max-dist 0.15 many.fq.gz         # only the near pairs
wad-matrix --ref alleles.fa --nearest 1 reads.fa      # each read's nearest reference
wad-matrix -d 0.15 --shard 3/8 -o part3.tsv.zst in.fa # one of eight jobs`,
	LessMemory: lessMemory,
}

type command struct {
	Files    []string        `arg:"" optional:"" name:"file" help:"FASTA, FASTQ or tables, compressed or not, or folders of reads (default: standard input)."`
	Distance distflags.Flags `embed:""`

	Ref     string    `placeholder:"FILE" group:"Pairs:" help:"Measure the input's records against those of FILE, not against each other."`
	MaxDist *float64  `short:"d" placeholder:"D" group:"Pairs:" help:"List only the pairs at distance D or less."`
	Nearest int       `short:"n" placeholder:"K" group:"Pairs:" help:"List only each record's K nearest others."`
	Dedup   bool      `group:"Pairs:" help:"In a list, pair each copy of a sequence only with the first."`
	Shard   cli.Shard `placeholder:"I/N" group:"Pairs:" help:"List only part I of N: records I, I+N, I+2N, ..."`

	Input seqio.RunFlags `embed:"" group:"Input:"`

	Format string `short:"f" choices:"square,phylip,npy,pairs" placeholder:"FORMAT" group:"Output:" help:"Layout of the output: square (default), phylip, npy or pairs. -d, -n and --shard imply pairs."`
	Force  bool   `group:"Output:" help:"Write every pair even of more than 50,000 records."`
	cli.Flags
}

// inShard takes a record's number, counted from 0.
func (c *command) inShard(record int) bool { return c.Shard.N == 0 || record%c.Shard.N == c.Shard.I-1 }

// check settles the format, and refuses flags that clash or would do nothing.
func (c *command) check() error {
	if err := c.Input.Check(c.Files, c.Given); err != nil {
		return cli.Usagef("%w", err)
	}
	for _, name := range []string{"max-dist", "nearest", "shard"} {
		if !c.Given(name) {
			continue
		}
		if c.Format = cmp.Or(c.Format, "pairs"); c.Format != "pairs" {
			return cli.Usagef("--%s makes a list of pairs, which --format %s cannot hold", name, c.Format)
		}
	}
	c.Format = cmp.Or(c.Format, "square")

	ref, npy := c.Ref != "", c.Format == "npy"
	for _, rule := range []struct {
		broken  bool
		message string
	}{
		{c.MaxDist != nil && *c.MaxDist < 0, "--max-dist must be at least 0"},
		{c.Given("nearest") && c.Nearest < 1, "--nearest must be at least 1"},
		{c.Dedup && ref, "--dedup does not work with --ref, whose input streams"},
		{c.Dedup && c.Format != "pairs", "--dedup is for lists: add --max-dist, --nearest or --format pairs"},
		{c.Distance.Periodic == "ref" && !ref, "--periodic ref needs the motifs in --ref FILE"},
		{ref && c.Format == "phylip", "--format phylip holds only square matrices, and --ref makes a rectangle"},
		{c.Ref == "-" && (len(c.Files) == 0 || slices.Contains(c.Files, "-")), "--ref and the input cannot both be standard input"},
		{npy && c.Given("digits"), "--digits does nothing with --format npy, which is exact"},
		{npy && c.NoHeader, "--no-header does not work with --format npy"},
		{c.Force && !c.writesAllPairs(), "--force does nothing with --ref, --max-dist, --nearest, --dedup or --shard, which have no limit"},
	} {
		if rule.broken {
			return cli.Usagef("%s", rule.message)
		}
	}
	return c.Distance.OneRho()
}

func (c *command) writesAllPairs() bool {
	return c.Ref == "" && c.MaxDist == nil && c.Nearest == 0 && !c.Dedup && c.Shard.N == 0
}

// checkSize refuses a matrix that is more likely a mistake than a wish.
func (c *command) checkSize(ids []string) error {
	const mostRecords = 50_000
	if len(ids) <= mostRecords || c.Force || !c.writesAllPairs() {
		return nil
	}
	n, cell := float64(len(ids)), float64(c.Digits+3)
	bytes := n * n * cell
	switch c.Format {
	case "npy":
		bytes = n * (n - 1) / 2 * 8
	case "pairs":
		bytes = n * (n + 1) / 2 * (cell + 2*float64(len(ids[len(ids)/2])+1))
	}
	size := fmt.Sprintf("%.0f GB", bytes/1e9)
	if bytes >= 1e12 {
		size = fmt.Sprintf("%.1f TB", bytes/1e12)
	}
	return fmt.Errorf("all pairs of %d records would take about %s: to group the reads of a whole run use wad-group; otherwise "+
		"list the near pairs with --max-dist or --nearest (adding --dedup or --shard), compare with a few using --ref, or pass --force", len(ids), size)
}

// search returns the search for all records; the caller picks the shard.
func (c *command) search() matrix.Search {
	search := matrix.Search{MaxDist: math.Inf(1), Nearest: c.Nearest, Dedup: c.Dedup}
	if c.MaxDist != nil {
		search.MaxDist = c.Digits.Limit(*c.MaxDist)
	}
	return search
}
