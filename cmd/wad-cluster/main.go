// Command wad-cluster groups records by their distances, with DBSCAN.
package main

import (
	"context"
	"fmt"
	"os"
	"slices"

	"wad/cmd/internal/cli"
	"wad/cmd/internal/cli/memory"
	"wad/cmd/internal/formats/matrixio"
	"wad/cmd/internal/formats/seqtable"
	"wad/cmd/internal/input/labels"
	"wad/cmd/internal/output/results"
	"wad/lib/cluster"
)

var tool = cli.Tool{
	Name:    "wad-cluster",
	Summary: "Cluster records by a distance matrix or a list of pairs, with DBSCAN. The settings that you do not give are tuned.",
	Examples: `
wad-matrix reads.fa | wad-cluster                          # tune and cluster
wad-cluster --eps 0.15 --min-samples 3 matrix.tsv.gz       # fixed settings
wad-matrix --dedup --max-dist 0.3 reads.fq | wad-cluster   # a whole run of reads
wad-cluster shard-*.tsv                                    # the shards of one list
wad-cluster --labels loci.tsv --summary s.tsv matrix.tsv   # compare with the truth
mash triangle -i genomes.fa | wad-cluster --plot map.png   # another tool's matrix`,
}

const (
	minSamplesWithEps = 5
	mostTrials        = 10_000 // TPE's cost grows with their square

	// The fewest bytes that a point takes beyond its distances, whatever the shape of the data.
	dbscanBytes, sweepBytes = 32, 160
)

type command struct {
	Files []string `arg:"" optional:"" name:"file" help:"A matrix, or a list of pairs in one or more files. None, or -, is standard input."`

	Eps        float64 `short:"e" placeholder:"E" group:"Clustering:" help:"Records at distance E or less are neighbours (default: tuned)."`
	MinSamples int     `placeholder:"M" group:"Clustering:" help:"A core record has M neighbours, itself included (default: tuned, or 5 with --eps)."`
	Tune       string  `default:"auto" choices:"auto,paper" placeholder:"HOW" group:"Clustering:" help:"auto (default) tries every eps; paper is the paper's random search."`
	Trials     int     `default:"100" placeholder:"N" group:"Clustering:" help:"Trials of --tune paper (default: ${default})."`
	Seed       int64   `default:"0" placeholder:"N" group:"Clustering:" help:"Seed of --tune paper (default: ${default})."`
	Sizes      bool    `group:"Clustering:" help:"Count a record whose id has ;size=N as N records."`

	Labels  string           `placeholder:"FILE" group:"True labels:" help:"Add the labels in this table of ids and labels, and report ARI and NMI. Tuning never sees them."`
	Columns seqtable.Columns `embed:"" group:"True labels:"`

	Summary string `placeholder:"FILE" group:"Output:" help:"Write the settings and scores to FILE, as one row."`
	Plot    string `placeholder:"FILE" group:"Output:" help:"Draw the matrix and the tuner's scores in FILE (.svg, .png or .pdf)."`
	cli.Flags
}

func main() { cli.Main(tool, &command{}) }

func (c *command) Run(ctx context.Context) error {
	if err := c.check(); err != nil {
		return err
	}
	files, err := results.Create(append([]string{c.Labels}, c.Files...), results.Names{Table: c.Out, Summary: c.Summary, Plot: c.Plot})
	if err != nil {
		return err
	}
	defer files.Discard()
	r := &result{}
	if r.Input, err = c.read(); err != nil {
		return err
	}
	if err := c.checkReach(r.Input); err != nil {
		return err
	}
	if c.Labels != "" {
		if r.truth, err = labels.Read(c.Labels, c.Columns, r.IDs, c.Warn); err != nil {
			return err
		}
	}
	weights, err := r.Weights(c.Sizes, c.Warn)
	if err != nil {
		return err
	}
	c.hintAtSizes(r.IDs)
	if err := c.checkMemory(r.Distances.Len()); err != nil {
		return err
	}
	o := cluster.Options{Weights: weights, Threads: c.Threads}
	if r.tuning, err = c.tune(ctx, r.Distances, o); err != nil {
		return err
	}
	o, stop := c.showProgress(o)
	r.Clustering, err = cluster.DBSCAN(ctx, r.Distances, r.Settings, o)
	stop()
	if err != nil {
		return err
	}
	return c.report(r, files)
}

func (c *command) readsStdin() bool { return len(c.Files) == 0 || slices.Contains(c.Files, "-") }

func (c *command) check() error {
	paper := c.Tune == "paper"
	switch {
	case c.Eps < 0:
		return cli.Usagef("--eps must be 0 or more, not %v", c.Eps)
	case c.Given("min-samples") && c.MinSamples < 1:
		return cli.Usagef("--min-samples must be at least 1, not %d", c.MinSamples)
	case c.Trials < 1 || c.Trials > mostTrials:
		return cli.Usagef("--trials must be from 1 to %d, not %d", mostTrials, c.Trials)
	case !paper && (c.Given("trials") || c.Given("seed")):
		return cli.Usagef("--trials and --seed are for --tune paper")
	case paper && c.Given("eps"):
		return cli.Usagef("--eps leaves --tune paper nothing to tune")
	case c.Labels == "" && c.Columns.Given():
		return cli.Usagef("--seq-col, --id-col and --label-col are for the table of --labels")
	case c.Labels == "-" && c.readsStdin():
		return cli.Usagef("the distances and --labels cannot both come from standard input")
	}
	if err := c.Columns.Check(); err != nil {
		return cli.Usagef("%w", err)
	}
	return nil
}

func (c *command) read() (*matrixio.Input, error) {
	o := matrixio.Options{Threads: c.Threads, Warn: c.Warn, Progress: func(int64) {}}
	// On a pipe the pace is wad-matrix's, and its bar already has the terminal's last line.
	if stdin, err := os.Stdin.Stat(); !c.readsStdin() || err == nil && stdin.Mode().IsRegular() {
		bar := c.Progress("bytes", 0)
		defer bar.Stop()
		o.Progress = bar.Add
	}
	return matrixio.Read(c.Files, o)
}

func (c *command) checkMemory(points int) error {
	if c.Given("eps") && c.Plot == "" {
		return memory.Check(dbscanBytes*int64(points), fmt.Sprintf("clustering %d records", points), "use wad-group, or more memory")
	}
	return memory.Check(sweepBytes*int64(points), fmt.Sprintf("scoring every eps for %d records", points), "give --eps, and no --plot")
}

// checkReach refuses to cluster a list further than it is known to be complete.
func (c *command) checkReach(in *matrixio.Input) error {
	switch {
	case c.Eps > in.MaxDist:
		return fmt.Errorf("--eps %v is above the list's max-dist of %v; lower it, or raise wad-matrix --max-dist", c.Eps, in.MaxDist)
	case in.Doubt == "" || len(in.IDs) == 0:
	case !c.Given("eps"):
		return fmt.Errorf("%s, so eps cannot be tuned on it; give --eps", in.Doubt)
	default:
		c.Warn(in.Doubt + ", and a missing pair may split a cluster")
	}
	return nil
}
