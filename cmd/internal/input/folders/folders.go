// Package folders finds the files of reads in a folder, as an instrument leaves it.
package folders

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"wad/cmd/internal/formats/number"
	"wad/cmd/internal/input/infile"
)

var (
	// A file with such a name is read whatever it holds, so that a damaged one is an error.
	ofReads = regexp.MustCompile(`(?i)\.(f(ast)?[aq]|fas|fsa|fna|faa|ffn|[bs]am|cram|gbk?|embl)(\.(gz|bgzf?|zstd?|bz2|xz))?$`)
	// Illumina's index reads are FASTQ, but hold only barcodes.
	ofIndexReads = regexp.MustCompile(`_S\d+(_L\d{3})?_I[12]_\d{3}\.`)
	// MinKNOW, dorado, Illumina and lima give these names to the reads that failed, or are of no sample.
	rejected = regexp.MustCompile(
		`^(fastq|bam)_fail(_|$)|(^|[_.])(fail_reads|unclassified|unbarcoded|unassigned)([_.]|$)|^Undetermined_S0_`)
)

// besides names each folder that is left out only if it has this neighbour.
var besides = map[string]string{"bam_pass": "fastq_pass", "fail": "pass"}

// Expand returns names with each folder replaced by the files of reads beneath it, and whether there was one.
func Expand(names []string, note func(string)) (files []string, hadFolder bool, err error) {
	for _, name := range names {
		info, err := os.Stat(name)
		if name == "-" || err != nil || !info.IsDir() {
			files = append(files, name) // whoever opens it reports any error
			continue
		}
		var w walk
		if err := w.folder(name, []fs.FileInfo{info}); err != nil {
			return nil, false, err
		}
		switch {
		case w.files == nil && w.leftOut != nil:
			return nil, false, fmt.Errorf("%s: the folder has no files of reads but %s, which are read only if named", name, number.List(w.leftOut))
		case w.files == nil:
			return nil, false, fmt.Errorf("%s: the folder has no files of reads (FASTQ, FASTA, BAM or SAM)", name)
		case w.leftOut != nil:
			note(fmt.Sprintf("left out %s; name them if you want their reads", number.List(w.leftOut)))
		}
		files, hadFolder = append(files, w.files...), true
	}
	return files, hadFolder, nil
}

type walk struct{ files, leftOut []string }

// folder follows links, but not to one of the folders above, which are those on the way to it.
func (w *walk) folder(path string, above []fs.FileInfo) error {
	entries, err := os.ReadDir(path)
	if err != nil {
		return err
	}
	slices.SortFunc(entries, func(a, b fs.DirEntry) int { return Compare(a.Name(), b.Name()) })
	// Whoever names a folder of rejected reads wants them, though their files say what they are too.
	named := len(above) == 1 && rejected.MatchString(above[0].Name())
	for _, entry := range entries {
		name, child := entry.Name(), filepath.Join(path, entry.Name())
		info, err := os.Stat(child)
		isFolder := err == nil && info.IsDir()
		switch {
		case strings.HasPrefix(name, "."), ofIndexReads.MatchString(name):
		case !isFolder && !ofReads.MatchString(name) && (err != nil || !info.Mode().IsRegular() || !startsAsReads(child)):
		case !named && rejected.MatchString(name),
			isFolder && slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return e.Name() == besides[name] }):
			w.leftOut = append(w.leftOut, child)
		case !isFolder:
			w.files = append(w.files, child)
		case !slices.ContainsFunc(above, func(other fs.FileInfo) bool { return os.SameFile(info, other) }):
			if err := w.folder(child, append(above, info)); err != nil {
				return err
			}
		}
	}
	return nil
}

// startsAsReads reports whether a file starts as FASTA, FASTQ or BAM does.
func startsAsReads(path string) bool {
	in, err := infile.Open(path, nil)
	if err != nil {
		return false
	}
	defer func() { _ = in.Close() }()
	var marks []byte
	for range 3 {
		if line, err := in.Line(); err == nil && len(line) > 0 {
			marks = append(marks, line[0])
		}
	}
	isLetter := len(marks) > 1 && bytes.ContainsAny(bytes.ToUpper(marks[1:2]), "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
	return in.BAM() != nil || isLetter && (marks[0] == '>' || marks[0] == '@' && marks[len(marks)-1] == '+')
}
