// Command wad-variants finds the sequences that were in each sample.
package main

import (
	"bufio"
	"cmp"
	"context"
	"slices"

	"wad/cmd/internal/cli"
	"wad/cmd/internal/cli/memory"
	"wad/cmd/internal/formats/seqio"
	"wad/cmd/internal/input/readset"
	"wad/cmd/internal/input/samples"
	"wad/cmd/internal/output"
	"wad/cmd/internal/output/plots"
	"wad/cmd/internal/output/results"
)

var tool = cli.Tool{
	Name: "wad-variants",
	Summary: "Find each sample's alleles, species or strains in its reads, spelt without their errors. " +
		"It needs no reference, and learns the errors from the data. It tells the samples by their barcodes, read groups or files.",
	Examples: `
wad-variants run/fastq_pass > variants.tsv                      # a row for each variant in each sample
wad-variants --regions repeats.bed --plot alleles.pdf *.bam     # the alleles of aligned reads, drawn
wad-variants --fasta asv.fa --counts asv.tsv run/*.fq.gz        # also for biom, QIIME 2 or phyloseq
wad-variants --primers GTGYCAGCMGCCGCGGTAA,GGACTACNVGGGTWTCTAAT reads.fq
wad-variants --reads reads.tsv reads.fq > variants.tsv          # what became of each read
wad-variants --merge monday.tsv tuesday.tsv > all.tsv           # join earlier results`,
	LessMemory: readset.InParts,
	Hidden:     []string{"text"},
}

type command struct {
	Files []string `arg:"" optional:"" name:"file" help:"Files of reads, compressed or not, or folders of them; with --merge, tables. None, or -, is standard input."`

	Primers      string  `placeholder:"FWD,REV|FILE" group:"Variants:" help:"Cut each variant to what lies between these primers, in IUPAC codes; or between a pair in this FASTA file."`
	MinReads     int64   `default:"3" placeholder:"N" group:"Variants:" help:"Leave out a variant in each sample where it has fewer than N reads (default: ${default})."`
	MinShare     float64 `placeholder:"F" group:"Variants:" help:"Or less than this share, from 0 to 1, of its group's reads (default: 0)."`
	KeepChimeras bool    `group:"Variants:" help:"Count chimeras in --fasta, --counts and --reads. The main table always lists them."`
	Clusters     string  `short:"c" placeholder:"FILE" group:"Variants:" help:"Take the groups from this table of wad-group or wad-cluster."`
	Merge        bool    `group:"Variants:" help:"Join earlier main tables, given in place of reads, into one."`

	Samples samples.Flags  `embed:"" group:"Samples (by auto, unless told):"`
	Input   seqio.RunFlags `embed:"" group:"Input:"`

	ListSamples bool      `group:"A run in parts, for --merge to join:" help:"Only print each file's sample and mate. With no file, take those of --samples."`
	SampleName  string    `placeholder:"NAME" group:"A run in parts, for --merge to join:" help:"Take all the input for one sample of this name. A file that holds several is an error."`
	Shard       cli.Shard `placeholder:"I/N" group:"A run in parts, for --merge to join:" help:"Take only part I of N of the regions."`

	Fasta   string `placeholder:"FILE" group:"Output:" help:"Write each variant's sequence to FILE."`
	Counts  string `placeholder:"FILE" group:"Output:" help:"Write each variant's reads in each sample to FILE, as biom takes them."`
	Reads   string `placeholder:"FILE" group:"Output:" help:"Write each read's variant to FILE, as wad-extract takes it."`
	Plot    string `placeholder:"FILE" group:"Output:" help:"Draw each sample's alleles or species in FILE: .png or .svg for the largest groups, .pdf for a page each."`
	HashIDs bool   `name:"hash-ids" group:"Output:" help:"Name each variant by the MD5 of its sequence, so that runs agree."`
	cli.Flags
}

func main() {
	memory.CollectOften()
	cli.Main(tool, &command{})
}

func (c *command) Run(ctx context.Context) error {
	inSheet := len(c.Files) == 0 && c.ListSamples && c.Samples.Samples != ""
	if len(c.Files) == 0 && !inSheet {
		c.Files = []string{"-"}
	}
	err := c.check()
	if err == nil && inSheet {
		_, c.Files, err = samples.ReadList(c.Samples.Samples, c.Warn)
	}
	if err == nil && !c.Merge {
		c.Files, err = c.Input.Prepare(c.Files, c.Warn, c.Note)
	}
	if err != nil {
		return err
	}
	if c.Shard.N > 0 {
		c.Input.KeepRegions(c.Shard.I, c.Shard.N)
	}
	c.Samples.SampleBy, c.Samples.Name = cmp.Or(c.Samples.SampleBy, samples.ByAuto), c.SampleName
	files, err := results.Create(c.inputs(), results.Names{Table: c.Out, Fasta: c.Fasta, Counts: c.Counts, Reads: c.Reads, Plot: c.Plot})
	if err != nil {
		return err
	}
	defer files.Discard()
	switch {
	case c.Merge:
		return c.merge(ctx, files)
	case c.ListSamples:
		return c.list(files.Table)
	default:
		return c.find(ctx, files)
	}
}

func (c *command) inputs() []string {
	return append([]string{c.Clusters, c.Primers, c.Input.Regions, c.Samples.Samples}, c.Files...)
}

func (c *command) check() error {
	inputs := c.inputs()
	switch stdin := slices.Index(inputs, "-"); {
	case c.Input.Text:
		return cli.Usagef("--text is for the other tools; variants are found only in DNA and RNA")
	case c.MinReads < 1:
		return cli.Usagef("--min-reads must be at least 1, not %d", c.MinReads)
	case c.MinShare < 0 || c.MinShare > 1:
		return cli.Usagef("--min-share must be from 0 to 1, not %v; 5%% is 0.05", c.MinShare)
	case stdin >= 0 && slices.Contains(inputs[stdin+1:], "-"):
		return cli.Usagef("only one input can come from standard input; name the files of the others")
	case c.Merge && c.KeepChimeras && c.Fasta == "" && c.Counts == "":
		return cli.Usagef("with --merge, --keep-chimeras is for --fasta and --counts; the main table always lists chimeras")
	case c.Given("sample-name") && (c.SampleName == "" || c.Given("samples")):
		return cli.Usagef("--sample-name needs a name, and takes the place of --samples")
	case c.Given("shard") && c.Input.Regions == "":
		return cli.Usagef("--shard divides the regions, so it needs --regions; to divide other runs, give each sample to a job of its own")
	case c.ListSamples && c.Samples.Samples == "-":
		return cli.Usagef("with --list-samples, --samples needs a file")
	}
	for _, flag := range []string{"merge", "fasta", "counts", "reads", "plot"} {
		if c.ListSamples && c.Given(flag) {
			return cli.Usagef("--list-samples finds no variants, so it cannot go with --%s", flag)
		}
	}
	for _, flag := range []string{
		"reads", "primers", "clusters", "in-format", "seq-col", "id-col", "label-col", "size-col", "size-suffix", "full-id", "ungap",
		"sample-by", "sample-name", "regions", "flank",
	} {
		if c.Merge && c.Given(flag) {
			return cli.Usagef("--%s is for reads, and --merge takes tables of variants", flag)
		}
	}
	if err := cmp.Or(c.Input.Check(c.Files, c.Given), c.Samples.Check(c.Given)); err != nil {
		return cli.Usagef("%w", err)
	}
	return nil
}

// write writes every file and gives it its name. writeReads is called only with --reads.
func (c *command) write(files *results.Files, picture plots.Variants, writeReads func(*bufio.Writer)) error {
	table := picture.Table
	for _, f := range []struct {
		file  *output.File
		write func(*bufio.Writer)
	}{
		{files.Fasta, table.WriteFASTA},
		{files.Counts, func(out *bufio.Writer) { table.WriteCounts(out, !c.NoHeader) }},
		{files.Reads, writeReads},
		{files.Table, func(out *bufio.Writer) { table.WriteMain(out, !c.NoHeader, c.Digits) }},
	} {
		if f.file == nil {
			continue
		}
		// One at a time, since several may go to standard output, where a failed run should leave no table.
		f.write(f.file.Writer)
		if err := f.file.Finish(); err != nil {
			return err
		}
	}
	return files.Commit(func(file *plots.File) error { return picture.Save(file, c.Warn) })
}
