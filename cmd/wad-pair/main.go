// Command wad-pair prints the distance of each pair of sequences.
package main

import (
	"cmp"
	"context"
	"strconv"

	"wad/cmd/internal/cli"
	"wad/cmd/internal/cli/distflags"
	"wad/cmd/internal/input/pairstream"
	"wad/cmd/internal/output"
	"wad/internal/parallel"
	"wad/lib/distance"
)

var tool = cli.Tool{
	Name:    "wad-pair",
	Summary: "Print the distance of each pair of sequences.",
	Examples: `
wad-pair -s abababab ababab             # two strings
wad-pair a.fa b.fa                      # record i against record i, or one against each
wad-pair < pairs.fa                     # records 1 and 2, 3 and 4, ...
wad-pair --rho 0.2,0.6,1 a.fa b.fa      # a row for each rho
wad-pair --periodic ref -s AGCAGCAG CAG # a read against the endless repeat of a motif`,
	LessMemory: pairstream.LessMemory,
}

type command struct {
	Distance distflags.Flags  `embed:"" set:"rho_list= A list, as in 0.2,0.6,1, gives a row for each."`
	Input    pairstream.Flags `embed:""`
	cli.Flags
}

func main() { cli.Main(tool, &command{}) }

func (c *command) Run(context.Context) error {
	options, err := c.Distance.Options(&c.Flags, c.Input.Text)
	if err != nil {
		return err
	}
	if err := cmp.Or(c.Input.Check(&c.Flags), output.Check(c.Input.Files(), c.Out)); err != nil {
		return err
	}
	job := pairstream.Job{Options: options, Header: "id1\tid2\tdistance", Rows: c.row}
	if len(c.Distance.Rho) > 1 {
		job.Header, job.Rows = "id1\tid2\trho\tdistance", c.rowForEachRho()
	}
	return c.Distance.Advise(c.Input.Run(&c.Flags, job))
}

func (c *command) row(comparer *distance.Comparer, pair *pairstream.Pair, piece *parallel.Piece) error {
	d, err := comparer.Distance(pair.A.Seq, pair.B.Seq)
	if err == nil {
		piece.Text = append(c.Digits.Append(pair.AppendIDs(piece.Text), d), '\n')
	}
	return err
}

func (c *command) rowForEachRho() func(*distance.Comparer, *pairstream.Pair, *parallel.Piece) error {
	rhos := c.Distance.Rho
	cells := make([]string, len(rhos))
	for i, rho := range rhos {
		cells[i] = strconv.FormatFloat(rho, 'g', -1, 64) + "\t" // a name, which --digits must not round
	}
	results := make([][]float64, c.Threads)
	for worker := range results {
		results[worker] = make([]float64, len(rhos))
	}
	return func(comparer *distance.Comparer, pair *pairstream.Pair, piece *parallel.Piece) error {
		distances := results[piece.Worker]
		if err := comparer.Sweep(pair.A.Seq, pair.B.Seq, rhos, distances); err != nil {
			return err
		}
		for i, d := range distances {
			piece.Text = append(pair.AppendIDs(piece.Text), cells[i]...)
			piece.Text = append(c.Digits.Append(piece.Text, d), '\n')
		}
		piece.Spill()
		return nil
	}
}
