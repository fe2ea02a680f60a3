// Command wad-matrix prints the distances between all sequences, or between them and references.
package main

import (
	"cmp"
	"context"

	"wad/cmd/internal/cli"
	"wad/cmd/internal/matrixout"
	"wad/cmd/internal/output"
	"wad/cmd/internal/seqio"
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
}

func (c *command) Run(ctx context.Context) error {
	options, err := c.Distance.Options(&c.Flags, c.Input.Text)
	if err := cmp.Or(c.check(), err); err != nil {
		return err
	}
	j := &job{command: c, options: options}
	if j.out, err = output.Create(c.Out); err != nil {
		return err
	}
	defer j.out.Discard()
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
	files := j.Files
	if j.Ref != "" {
		files = []string{j.Ref}
	}
	if j.ids, j.seqs, err = seqio.ReadAll(files, j.Input, j.Warn); err != nil {
		return err
	}
	if err := j.checkSize(j.ids); err != nil {
		return err
	}
	j.index, err = matrix.New(ctx, j.seqs, j.options, j.Threads)
	return err
}

func (j *job) style() matrixout.Style {
	return matrixout.Style{Digits: j.Digits, NoHeader: j.NoHeader, Threads: j.Threads}
}

func (j *job) newPairs() *matrixout.Pairs {
	return matrixout.NewPairs(j.out, j.ids, matrixout.Frame{
		Options: j.options, Ungap: j.Input.Ungap, Ref: j.Ref != "",
		MaxDist: j.MaxDist, Nearest: j.Nearest, Dedup: j.Dedup, Shard: j.Shard.i, Shards: j.Shard.n,
	}, j.style())
}
