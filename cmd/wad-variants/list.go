package main

import (
	"wad/cmd/internal/input/samples"
	"wad/cmd/internal/output"
)

// list prints each file's sample.
func (c *command) list(out *output.File) error {
	list, err := samples.List(c.Samples, c.Files, c.Input.Flags, c.Warn)
	if err != nil {
		return err
	}
	samples.WriteList(out.Writer, !c.NoHeader, list)
	return out.Commit()
}
