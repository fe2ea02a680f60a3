// Command simulate prints seeded, labelled reads. With no flags it prints testdata/reads.fa.
package main

import (
	"cmp"
	"fmt"
	"os"
	"slices"

	"github.com/alecthomas/kong"

	"wad/internal/simulate"
)

type command struct {
	Kind      simulate.Kind   `default:"${kind}" help:"One of str, motifs, families, proteins, cag, variants, homopolymers, logs; or a whole run: deep, wide, community, trio."`
	Seed      uint64          `default:"${seed}" help:"The same seed gives the same reads (default ${default})."`
	Reads     int             `default:"${reads}" help:"Number of reads (default ${default})."`
	Distinct  int             `help:"Make exactly this many of the sequences different (default: by chance)."`
	Loci      int             `default:"${loci}" help:"Number of loci, motifs, families or species (default ${default})."`
	Samples   int             `help:"Spread a community over this many samples, named in the ids."`
	Depth     int             `help:"Reads of each locus of a wide run (default 20)."`
	Length    int             `default:"${length}" help:"Typical length of a read (default ${default})."`
	ErrorRate float64         `default:"${errorRate}" help:"Chance of an error at each symbol (default ${default})."`
	Sort      string          `default:"random" enum:"random,length,locus" help:"Order of the reads: ${enum}."`
	Format    simulate.Format `default:"fasta" enum:"fasta,fastq,table,lines,truth" help:"Output format: ${enum}. The last is the molecules of a whole run."`
}

func (c *command) Run() error {
	reads, err := simulate.Stream(simulate.Config{
		Kind: c.Kind, Seed: c.Seed, Reads: c.Reads, Distinct: c.Distinct, Loci: c.Loci, Samples: c.Samples,
		Depth: c.Depth, Length: c.Length, ErrorRate: c.ErrorRate,
	})
	if err != nil {
		return err
	}
	switch c.Sort {
	case "length":
		reads = slices.Values(slices.SortedStableFunc(reads, func(a, b simulate.Read) int { return cmp.Compare(len(a.Seq), len(b.Seq)) }))
	case "locus":
		reads = slices.Values(slices.SortedStableFunc(reads, func(a, b simulate.Read) int { return cmp.Compare(a.Label, b.Label) }))
	}
	return simulate.Write(os.Stdout, reads, c.Format)
}

func main() {
	demo := simulate.Demo
	ctx := kong.Parse(&command{}, kong.Description("Print simulated reads. Each id starts with the read's true label."), kong.Vars{
		"kind": string(demo.Kind), "seed": fmt.Sprint(demo.Seed), "reads": fmt.Sprint(demo.Reads),
		"loci": fmt.Sprint(demo.Loci), "length": fmt.Sprint(demo.Length), "errorRate": fmt.Sprint(demo.ErrorRate),
	})
	ctx.FatalIfErrorf(ctx.Run())
}
