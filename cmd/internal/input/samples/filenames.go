package samples

import (
	"path/filepath"
	"regexp"
	"strings"

	"wad/cmd/internal/formats/recordid"
)

// extensions are a format's and a compressor's. Other dots, as in S1.2.fq, are part of the name.
var extensions = regexp.MustCompile(`(?i)^(.+?)(\.[a-z][a-z0-9]*)??(\.(gz|bgz|bgzf|zst|zstd|bz2|xz))?$`)

// fileNames gives each file the shortest of its possible names that no other file could have.
func fileNames(files []string) []string {
	choices, users := make([][]string, len(files)), map[string]int{}
	for i, file := range files {
		choices[i] = possibleNames(file)
		counted := map[string]bool{}
		for _, name := range choices[i] {
			if !counted[name] {
				counted[name] = true
				users[name]++
			}
		}
	}
	names := make([]string, len(files))
	for i := range files {
		names[i] = choices[i][0]
		for _, name := range choices[i] {
			if users[name] == 1 {
				names[i] = name
				break
			}
		}
	}
	recordid.Unique(names) // one file that is given twice
	return names
}

// possibleNames lists a file's name with more and more of its folder, first without its extensions and then with them.
func possibleNames(file string) (names []string) {
	if file == "-" {
		return []string{"stdin"}
	}
	parts := strings.Split(filepath.ToSlash(absolute(file)), "/")
	last := len(parts) - 1
	for _, base := range []string{extensions.ReplaceAllString(parts[last], "$1"), parts[last]} {
		parts[last] = base
		for first := last; first >= 0; first-- {
			names = append(names, strings.Join(parts[first:], "/"))
		}
	}
	return names
}
