// Package pairstream streams pairs of sequences through all threads, for wad-pair and wad-thetas.
package pairstream

import (
	"wad/cmd/internal/cli"
	"wad/cmd/internal/formats/seqio"
	"wad/cmd/internal/output"
	"wad/internal/parallel"
	"wad/lib/distance"
)

// Flags say where the pairs come from.
type Flags struct {
	Inputs  []string `arg:"" optional:"" name:"file" help:"Two files to pair record by record, or one whose records or rows make pairs (default: standard input)."`
	Strings bool     `short:"s" group:"Input:" help:"Compare the two arguments themselves. Put -- before one that starts with a dash."`

	seqio.Flags `group:"Input:"`
}

// Check refuses flags and arguments that do not go together.
func (f *Flags) Check(common *cli.Flags) error {
	if err := f.Flags.Check(); err != nil {
		return cli.Usagef("%w", err)
	}
	switch n := len(f.Inputs); {
	case f.Strings && n != 2:
		return cli.Usagef("-s takes two strings, not %d", n)
	case n > 2:
		return cli.Usagef("pairs come from one file or two, not %d; for all against all use wad-matrix", n)
	case !f.Strings && n == 2 && f.Inputs[0] == "-" && f.Inputs[1] == "-":
		return cli.Usagef("only one of the two files can be standard input")
	}
	for _, name := range []string{"in-format", "seq-col", "id-col", "label-col", "size-col", "size-suffix", "full-id"} {
		if f.Strings && common.Given(name) {
			return cli.Usagef("--%s is for files, not for the strings of -s", name)
		}
	}
	return nil
}

// Files returns the names of the files that are read.
func (f *Flags) Files() []string {
	if f.Strings {
		return nil
	}
	return f.Inputs
}

// Pair is two records, valid during the call that is given them.
type Pair struct {
	A, B   seqio.Record
	Number int // from 0
}

// AppendIDs starts a row with the two ids, and a tab after each.
func (p *Pair) AppendIDs(row []byte) []byte {
	return append(append(append(append(row, p.A.ID...), '\t'), p.B.ID...), '\t')
}

// Job is what to do with the pairs.
type Job struct {
	Options distance.Options
	Header  string
	// Rows appends a pair's rows to piece.Text. It runs on many threads, each with its own Comparer.
	Rows func(c *distance.Comparer, pair *Pair, piece *parallel.Piece) error
	// Finish, if not nil, is called once the rows are safely written, and before their file gets its name.
	Finish func(pairs int) error
}

// Run writes the header and every pair's rows, in input order.
func (f *Flags) Run(common *cli.Flags, job Job) error {
	if err := job.Options.Validate(); err != nil {
		return err
	}
	out, err := output.Create(common.Out)
	if err != nil {
		return err
	}
	defer out.Discard()
	if !common.NoHeader {
		_, _ = out.WriteString(job.Header + "\n") // Commit reports a failure
	}
	pairs, err := f.open(common.Warn)
	if err != nil {
		return err
	}
	defer func() { _ = pairs.Close() }()

	count, err := stream(pairs, out, common, job)
	if err == nil {
		err = out.Finish()
	}
	if err == nil && job.Finish != nil {
		err = job.Finish(count)
	}
	if err != nil {
		return err
	}
	return out.Commit()
}
