package main

import (
	"wad/cmd/internal/chart"
	"wad/cmd/internal/cli"
	"wad/cmd/internal/output"
)

// outputs are opened before the work, so that a bad name costs nothing. Those not asked for are nil.
type outputs struct {
	table, summary *output.File
	plot           *chart.File
}

func (f *outputs) create(c *command) (err error) {
	if output.Clash(c.Out, c.Summary, c.Plot) {
		return cli.Usagef("--out, --summary and --plot must name different files")
	}
	if c.Plot != "" {
		if f.plot, err = chart.Create(c.Plot); err != nil {
			return err
		}
	}
	if c.Summary != "" {
		if f.summary, err = output.Create(c.Summary); err != nil {
			return err
		}
	}
	f.table, err = output.Create(c.Out)
	return err
}

func (f *outputs) discard() {
	for _, file := range []*output.File{f.table, f.summary} {
		if file != nil {
			file.Discard()
		}
	}
	if f.plot != nil {
		f.plot.Discard()
	}
}
