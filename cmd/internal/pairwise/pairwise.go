// Package pairwise streams pairs of sequences through all threads, for wad-pair and wad-thetas.
package pairwise

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"sync"

	"wad/cmd/internal/cli"
	"wad/cmd/internal/ordered"
	"wad/cmd/internal/output"
	"wad/cmd/internal/seqio"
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
	for _, name := range []string{"in-format", "seq-col", "id-col", "label-col", "full-id"} {
		if f.Strings && common.Given(name) {
			return cli.Usagef("--%s is for files, not for the strings of -s", name)
		}
	}
	return nil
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
	Rows func(c *distance.Comparer, pair *Pair, piece *ordered.Piece) error
	// Finish, if not nil, is called after the last pair and before the output is committed.
	Finish func(pairs int) error
}

// Run writes the header and every pair's rows, in input order.
func (f *Flags) Run(common *cli.Flags, job Job) error {
	comparers := make([]*distance.Comparer, common.Threads)
	for i := range comparers {
		var err error
		if comparers[i], err = distance.NewComparer(job.Options); err != nil {
			return err
		}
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

	count, err := stream(pairs, out, common, func(pair *Pair, piece *ordered.Piece) error {
		return job.Rows(comparers[piece.Worker], pair, piece)
	})
	if err == nil && job.Finish != nil {
		err = job.Finish(count)
	}
	if err != nil {
		return err
	}
	return out.Commit()
}

// stream returns the number of pairs. The rows of those before a bad one are still written.
func stream(pairs reader, out ordered.Output, common *cli.Flags, rows func(*Pair, *ordered.Piece) error) (int, error) {
	bar := common.Progress("pairs", 0)
	defer bar.Stop()
	writer := ordered.NewWriter(out, common.Threads)
	batches := sync.Pool{New: func() any { return new(batch) }}
	count := 0
	var readErr, writeErr error
	for readErr == nil && writeErr == nil {
		b, _ := batches.Get().(*batch)
		readErr = b.fill(pairs, count)
		count += len(b.pairs)
		writeErr = writer.Go(func(piece *ordered.Piece) error {
			defer batches.Put(b)
			for i := range b.pairs {
				pair := &b.pairs[i]
				if err := rows(pair, piece); err != nil {
					return fmt.Errorf("pair %d (%s and %s): %w", pair.Number+1, pair.A.ID, pair.B.ID, err)
				}
			}
			bar.Add(int64(len(b.pairs)))
			return nil
		})
	}
	if errors.Is(readErr, io.EOF) {
		readErr = nil
	}
	return count, cmp.Or(writer.Flush(), readErr)
}
