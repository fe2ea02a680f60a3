// Package results holds the files that wad-cluster and wad-group write. They are opened before the
// work, so that a bad name costs nothing, and none is replaced unless all have been written.
package results

import (
	"wad/cmd/internal/output"
	"wad/cmd/internal/plots"
)

// Names are the files to write. An empty Table is standard output, and an empty other is not written.
type Names struct{ Table, Summary, Saved, Plot string }

// Files are open. Those not asked for are nil.
type Files struct {
	Table, Summary, Saved *output.File
	plot                  *plots.File
}

// Create refuses to write over one of the inputs. Defer Discard.
func Create(inputs []string, names Names) (*Files, error) {
	f := &Files{}
	err := output.Check(inputs, names.Table, names.Summary, names.Saved, names.Plot)
	if err == nil && names.Plot != "" {
		f.plot, err = plots.Create(names.Plot)
	}
	if err == nil && names.Summary != "" {
		f.Summary, err = output.Create(names.Summary)
	}
	if err == nil && names.Saved != "" {
		f.Saved, err = output.Create(names.Saved)
	}
	if err == nil {
		f.Table, err = output.Create(names.Table)
	}
	if err != nil {
		f.Discard()
		return nil, err
	}
	return f, nil
}

// Discard removes what has not been committed.
func (f *Files) Discard() {
	f.Table.Discard()
	f.Summary.Discard()
	f.Saved.Discard()
	if f.plot != nil {
		f.plot.Discard()
	}
}

// Commit finishes the files, calls save if a plot was asked for, and gives all their names. The
// plot comes last, since saving it also names it.
func (f *Files) Commit(save func(*plots.File) error) error {
	for _, file := range []*output.File{f.Table, f.Summary, f.Saved} {
		if file != nil {
			if err := file.Finish(); err != nil {
				return err
			}
		}
	}
	if f.plot != nil {
		if err := save(f.plot); err != nil {
			return err
		}
	}
	return output.Commit(f.Table, f.Summary, f.Saved)
}
