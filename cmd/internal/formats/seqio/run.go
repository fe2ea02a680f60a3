package seqio

import (
	"errors"
	"slices"

	"wad/cmd/internal/formats/regions"
	"wad/cmd/internal/input/folders"
)

// RunFlags are the input flags of the tools that take a whole run: any number of files and folders.
type RunFlags struct {
	Flags
	Regions string `name:"regions" placeholder:"BED" help:"Of aligned BAM or SAM, take only the reads that cover a region in this BED file, cut to it."`
	Flank   int    `name:"flank" default:"50" placeholder:"N" help:"With --regions, keep N bases on each side of a region (default: ${default})."`

	// HadFolder is set by Prepare.
	HadFolder bool `kong:"-"`
}

// Check refuses flags that clash or would do nothing. It is told which flags were given.
func (f *RunFlags) Check(files []string, given func(flag string) bool) error {
	switch {
	case given("regions") && f.Regions == "":
		return errors.New("--regions needs the name of a BED file")
	case given("flank") && f.Regions == "":
		return errors.New("--flank is for --regions")
	case f.Flank < 0 || f.Flank > 1e9:
		return errors.New("--flank must be from 0 to 1000000000")
	case f.Regions != "" && (f.Text || f.InFormat != "" || f.Given() || f.SizeCol != "" || f.SizeSuffix):
		return errors.New("--regions is for BAM and SAM, which need no flags for text, formats, columns or abundances")
	case f.Regions == "-" && (len(files) == 0 || slices.Contains(files, "-")):
		return errors.New("--regions and the reads cannot both be standard input")
	}
	return f.Flags.Check()
}

// Prepare returns the files, with those of each folder in its place, and reads the regions.
func (f *RunFlags) Prepare(names []string, warn, note func(string)) (files []string, err error) {
	files, f.HadFolder, err = folders.Expand(names, note)
	if err == nil && f.Regions != "" {
		f.flank = f.Flank
		f.regions, err = regions.Read(f.Regions, warn)
	}
	return files, err
}

// Whole returns the flags without the regions, for other files than those of the run.
func (f Flags) Whole() Flags {
	f.regions = nil
	return f
}

// KeepRegions keeps part i of n of the regions that Prepare has read.
func (f *RunFlags) KeepRegions(i, n int) { f.regions.KeepPart(i, n) }
