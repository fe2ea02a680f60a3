// Command wad-thetas shows where a distance comes from: its angle at each n-gram length.
package main

import (
	"cmp"
	"context"
	"strconv"

	"wad/cmd/internal/cli"
	"wad/cmd/internal/cli/distflags"
	"wad/cmd/internal/input/pairstream"
	"wad/cmd/internal/output"
	"wad/cmd/internal/output/plots"
	"wad/internal/parallel"
	"wad/lib/distance"
)

var tool = cli.Tool{
	Name:    "wad-thetas",
	Summary: "Show where the distance of each pair comes from: the angle at each n-gram length n.",
	Examples: `
wad-thetas -s abababab ababab           # two strings
wad-thetas --max-n 20 a.fa b.fa         # the first 20 levels of each pair
wad-thetas --plot thetas.svg < pairs.fa # the angles and their shares, as a picture`,
	LessMemory: pairstream.LessMemory,
}

type command struct {
	Distance distflags.WADFlags `embed:""`
	Input    pairstream.Flags   `embed:""`
	Plot     string             `placeholder:"FILE" group:"Output:" help:"Draw the angles and their shares of the distance. FILE ends in .svg, .png or .pdf."`
	cli.Flags

	plot *plots.Thetas
}

func main() { cli.Main(tool, &command{}) }

func (c *command) Run(context.Context) error {
	options, err := c.Distance.Options(&c.Flags, c.Input.Text)
	if err := cmp.Or(c.Distance.OneRho(), err, c.Input.Check(&c.Flags), output.Check(c.Input.Files(), c.Out, c.Plot)); err != nil {
		return err
	}
	job := pairstream.Job{
		Options: options,
		Header:  "id1\tid2\tn\ttheta\tweight\tcumulative\ta1\ta2\tb",
		Rows:    c.rows,
	}
	if c.Plot != "" {
		if c.plot, err = plots.CreateThetas(c.Plot); err != nil {
			return err
		}
		defer c.plot.Discard()
		job.Finish = func(pairs int) error { return c.plot.Save(pairs, c.Warn) }
	}
	return c.Distance.Advise(c.Input.Run(&c.Flags, job))
}

func (c *command) rows(comparer *distance.Comparer, pair *pairstream.Pair, piece *parallel.Piece) error {
	curve := c.plot.Curve(pair.Number, pair.A.ID, pair.B.ID)
	return comparer.Levels(pair.A.Seq, pair.B.Seq, func(level distance.Level) bool {
		curve.Add(level)
		row := strconv.AppendInt(pair.AppendIDs(piece.Text), int64(level.N), 10)
		row = c.Digits.AppendCells(row, '\t', []float64{level.Theta, level.Weight, level.Cumulative})
		row = strconv.AppendUint(append(row, '\t'), level.A1, 10)
		row = strconv.AppendUint(append(row, '\t'), level.A2, 10)
		if c.Distance.Counts == "sqrt" {
			row = c.Digits.Append(append(row, '\t'), level.SqrtB)
		} else {
			row = strconv.AppendUint(append(row, '\t'), level.B, 10)
		}
		row = append(row, '\n')
		piece.Text = row
		return piece.Spill()
	})
}
