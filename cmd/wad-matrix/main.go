// Command wad-matrix prints the distances between all sequences, or between them and references.
package main

import (
	"cmp"
	"context"

	"wad/cmd/internal/cli"
	"wad/cmd/internal/formats/matrixio"
	"wad/cmd/internal/formats/seqio"
	"wad/cmd/internal/input/seqcheck"
	"wad/cmd/internal/output"
	"wad/lib/distance"
	"wad/lib/matrix"
)

func main() { cli.Main(tool, &command{}) }

// job is a run whose indexed records are read: the input's, or those of --ref.
type job struct {
	*command
	options distance.Options
	out     *output.File
	ids     []string
	seqs    [][]byte
	index   *matrix.Index
	lean    bool // memory is too short to keep a triangle of distances
}

func (c *command) Run(ctx context.Context) error {
	options, err := c.Distance.Options(&c.Flags, c.Input.Text)
	if err := cmp.Or(c.check(), err); err != nil {
		return err
	}
	c.Files, err = c.Input.Prepare(c.Files, c.Warn, c.Note)
	if err != nil {
		return err
	}
	j := &job{command: c, options: options}
	if err := output.Check(append([]string{c.Ref, c.Input.Regions}, c.Files...), c.Out); err != nil {
		return err
	}
	if j.out, err = output.Create(c.Out); err != nil {
		return err
	}
	defer j.out.Discard()
	switch npy := c.Format == "npy"; {
	case npy && j.out.IsTerminal():
		return cli.Usagef("--format npy is binary, and would garble the terminal: name a file with --out, or redirect it")
	case !npy && output.Extension(c.Out) == ".npy":
		c.Warn(c.Out + " will hold text, which numpy.load cannot read: for a NumPy file pass --format npy")
	}
	if err := j.load(ctx); err != nil {
		return err
	}

	switch list := c.Format == "pairs"; {
	case c.Ref != "" && list:
		err = j.listQueries(ctx)
	case c.Ref != "":
		err = j.writeRectangle(ctx)
	case list:
		err = j.listRecords(ctx)
	default:
		err = j.writeMatrix(ctx)
	}
	if err != nil {
		return c.Distance.Advise(err)
	}
	return j.out.Commit()
}

func (j *job) load(ctx context.Context) (err error) {
	files, flags := j.Files, j.Input.Flags
	if j.Ref != "" {
		files, flags = []string{j.Ref}, flags.Whole()
	}
	if j.ids, j.seqs, err = seqio.ReadAll(files, flags, matrix.MaxSymbols, j.Warn); err != nil {
		return err
	}
	if err := j.checkSize(j.ids); err != nil {
		return err
	}
	if err := j.fitMemory(); err != nil {
		return err
	}
	if j.Ref == "" {
		j.inspect(seqio.Batch{})
	}
	j.index, err = matrix.New(ctx, j.seqs, j.options, j.Threads)
	return err
}

// inspect warns of what would mislead in the indexed records and a batch of queries.
func (j *job) inspect(queries seqio.Batch) {
	if j.Quiet || j.Input.Text {
		return
	}
	sample := append(seqcheck.Sample(j.ids, j.seqs), seqcheck.Sample(queries.IDs, queries.Seqs)...)
	for _, warning := range seqcheck.Warnings(sample, j.options.BothStrands) {
		j.Warn(warning)
	}
}

func (j *job) style() matrixio.Style {
	return matrixio.Style{Digits: j.Digits, NoHeader: j.NoHeader, Threads: j.Threads}
}

func (j *job) newPairs() *matrixio.Pairs {
	return matrixio.NewPairs(j.out, j.ids, matrixio.Frame{
		Options: j.options, Ungap: j.Input.Ungap, Ref: j.Ref != "",
		MaxDist: j.MaxDist, Nearest: j.Nearest, Dedup: j.Dedup, Shard: j.Shard.I, Shards: j.Shard.N,
	}, j.style())
}
