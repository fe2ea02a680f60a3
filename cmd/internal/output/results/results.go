// Package results holds the files that wad-cluster, wad-group and wad-variants write. They are opened
// before the work, so that a bad name costs nothing, and none is replaced unless all have been written.
package results

import (
	"wad/cmd/internal/output"
	"wad/cmd/internal/output/plots"
)

// Names are the files to write. An empty Table is standard output, and an empty other is not written.
type Names struct{ Table, Summary, Saved, Fasta, Counts, Reads, Plot string }

// Files are open. Those not asked for are nil.
type Files struct {
	Table, Summary, Saved, Fasta, Counts, Reads *output.File
	Plot                                        *plots.File
}

// Create refuses to write over one of the inputs. Defer Discard.
func Create(inputs []string, names Names) (*Files, error) {
	f := &Files{}
	err := output.Check(inputs, names.Table, names.Summary, names.Saved, names.Fasta, names.Counts, names.Reads, names.Plot)
	if err == nil && names.Plot != "" {
		f.Plot, err = plots.Create(names.Plot)
	}
	create := func(name string) (file *output.File) {
		if err == nil && name != "" {
			file, err = output.Create(name)
		}
		return file
	}
	f.Summary, f.Saved = create(names.Summary), create(names.Saved)
	f.Fasta, f.Counts, f.Reads = create(names.Fasta), create(names.Counts), create(names.Reads)
	if err == nil {
		f.Table, err = output.Create(names.Table)
	}
	if err != nil {
		f.Discard()
		return nil, err
	}
	return f, nil
}

func (f *Files) all() []*output.File {
	return []*output.File{f.Table, f.Summary, f.Saved, f.Fasta, f.Counts, f.Reads}
}

// Discard removes what has not been committed.
func (f *Files) Discard() {
	for _, file := range f.all() {
		file.Discard()
	}
	if f.Plot != nil {
		f.Plot.Discard()
	}
}

// Commit finishes the files, calls save if a plot was asked for, and gives all their names. The
// plot comes last, since saving it also names it.
func (f *Files) Commit(save func(*plots.File) error) error {
	for _, file := range f.all() {
		if file != nil {
			if err := file.Finish(); err != nil {
				return err
			}
		}
	}
	if f.Plot != nil {
		if err := save(f.Plot); err != nil {
			return err
		}
	}
	return output.Commit(f.all()...)
}
