package samples

import (
	"cmp"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// A file is what the name and the place of a file say of its reads.
type file struct {
	path   string
	sample string
	// own is set if the name has none of an instrument's additions, so that the file is a sample by itself.
	own bool
	// run is the one that its name gives, or Illumina's number of the sample; and folder its folder, below the one that all files share.
	run, folder string
	// twinned is set if another folder has a file with the name of one in this folder.
	twinned  bool
	illumina bool
	hasReads bool
	origin   *origin // the latest that it has given, if any
	number   int     // of that origin's sample
	plain    []Share // those of a read that has no clue and no abundance, once there has been one
}

var (
	// FLOWCELL_pass_ALIAS_PROTOCOL_RUN_CHUNK, of which older releases lack the protocol, and a run with no barcodes the alias.
	minknowName = regexp.MustCompile(
		`^([A-Za-z0-9-]+)_(?:pass|fail|skip)(?:_duplex|_simplex)?_(?:(.+?)_)??(?:[0-9a-f]{8}_)?([0-9a-f]{8})_\d+$`)
	guppyName = regexp.MustCompile(`^(?:fastq|bam)_runid_([0-9a-f]{8})[0-9a-f-]*(?:_\d+)+$`)
	// RUN_KIT_BARCODE, with or without the run.
	doradoName = regexp.MustCompile(`^(?:([0-9a-f]{8})[0-9a-f-]*_)?[A-Z]{3,}-[A-Z0-9-]+_(barcode\d+)$`)
	// SAMPLE_NUMBER_LANE_MATE_001, with or without the lane.
	illuminaName = regexp.MustCompile(`^(.+)_(S\d+)(?:_L\d{3})?_R[12]_\d{3}$`)
)

// describeFiles names each file by a rule.
func describeFiles(paths []string, rule string) []file {
	files, names := make([]file, len(paths)), fileNames(paths)
	folders, homes := relativeFolders(paths), map[string]string{}
	twinned := map[string]bool{}
	for i, path := range paths {
		if home, met := homes[filepath.Base(path)]; met && home != folders[i] {
			twinned[home], twinned[folders[i]] = true, true
		}
		homes[filepath.Base(path)] = folders[i]
	}
	for i, path := range paths {
		f := &files[i]
		*f = file{path: path, sample: names[i], own: true, folder: folders[i], twinned: twinned[folders[i]]}
		switch {
		case path == "-" || rule == ByFile:
		case rule == byFolder:
			f.sample, f.own, f.twinned = folderName(path), false, true
		default:
			f.dropAdditions()
		}
	}
	return files
}

func (f *file) dropAdditions() {
	name := extensions.ReplaceAllString(filepath.Base(f.path), "$1")
	if match := minknowName.FindStringSubmatch(name); match != nil {
		f.sample, f.run, f.own = cmp.Or(match[2], match[1]), match[3], false
	} else if match := guppyName.FindStringSubmatch(name); match != nil {
		f.sample, f.run, f.own = folderName(f.path), match[1], false
	} else if match := doradoName.FindStringSubmatch(name); match != nil {
		f.sample, f.run, f.own = match[2], match[1], false
	} else if match := illuminaName.FindStringSubmatch(name); match != nil {
		f.sample, f.run, f.illumina, f.own = match[1], match[2], true, false
	}
}

// runOf returns what tells the file's run from others, given what one of its reads says.
func (f *file) runOf(ofRead string) string {
	if f.twinned {
		return f.folder
	}
	return cmp.Or(ofRead, f.run, f.folder)
}

func absolute(path string) string {
	if whole, err := filepath.Abs(path); err == nil {
		return whole
	}
	return path
}

func folderName(path string) string { return filepath.Base(filepath.Dir(absolute(path))) }

// relativeFolders returns each file's folder without the start that all have in common, but never empty.
func relativeFolders(paths []string) []string {
	parts, shared := make([][]string, len(paths)), 0
	for i, path := range paths {
		parts[i] = strings.Split(filepath.ToSlash(filepath.Dir(absolute(path))), "/")
		if i == 0 || shared >= len(parts[i]) {
			shared = len(parts[i]) - 1
		}
		for !slices.Equal(parts[i][:shared], parts[0][:shared]) {
			shared--
		}
	}
	folders := make([]string, len(paths))
	for i := range folders {
		folders[i] = strings.Join(parts[i][shared:], "/")
	}
	return folders
}
