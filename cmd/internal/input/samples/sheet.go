package samples

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"wad/cmd/internal/formats/cells"
	"wad/cmd/internal/formats/number"
	"wad/cmd/internal/input/infile"
)

// A sheet renames or joins samples.
type sheet struct {
	name   string
	rows   []*row
	byName map[string]*row
	byFile map[int]*row
}

// A row gives a sample to a barcode or other name, or to some files.
type row struct {
	line   int
	sample string
	name   string
	files  []string
	used   bool
}

// The names of columns, as fold leaves them. MinKNOW's sample_id is that of the whole pool, so it comes last.
var (
	sampleColumns = []string{"alias", "biosample", "biosamplename", "sample", "samplename", "sampleid", "name"}
	nameColumns   = []string{"barcode", "barcodes", "barcodename"}
	isFileColumn  = regexp.MustCompile(`file|path|folder|^(fastq|fasta|fq|bam|reads?|r)[12]?$`).MatchString
	notLetters    = regexp.MustCompile(`[^a-z0-9]`)
)

func fold(column string) string { return notLetters.ReplaceAllString(strings.ToLower(column), "") }

// layout is the columns of a sheet.
type layout struct {
	sample, name int // name is -1 in a sheet of files
	files        []int
}

// layoutOf returns false if the row is no header.
func layoutOf(header []string) (l layout, ok bool) {
	find := func(names []string) int {
		for _, name := range names {
			if at := slices.IndexFunc(header, func(column string) bool { return fold(column) == name }); at >= 0 {
				return at
			}
		}
		return -1
	}
	l = layout{sample: find(sampleColumns), name: find(nameColumns)}
	for i, column := range header {
		if i != l.sample && i != l.name && (isFileColumn(fold(column)) || len(header) == 2) {
			l.files = append(l.files, i)
		}
	}
	if l.files != nil && l.sample >= 0 && fold(header[l.sample]) != "alias" {
		l.name = -1
	}
	return l, l.sample >= 0 && (l.name >= 0 || l.files != nil)
}

// sheetOfOne gives one sample to so many files.
func sheetOfOne(sample string, files int) *sheet {
	r := &row{sample: sample, used: true}
	s := &sheet{rows: []*row{r}, byFile: map[int]*row{}}
	for i := range files {
		s.byFile[i] = r
	}
	return s
}

func readSheet(name string, warn func(string)) (*sheet, error) {
	in, err := infile.Open(name, warn)
	if err != nil {
		return nil, err
	}
	defer func() { _ = in.Close() }()
	s := &sheet{name: in.Name(), byName: map[string]*row{}, byFile: map[int]*row{}}
	var dialect cells.Dialect
	var l layout
	titles := 0 // lines above the header
	for {
		line, err := in.Line()
		switch {
		case errors.Is(err, io.EOF) && titles > 0 && dialect.Separator == 0:
			return nil, fmt.Errorf("%s: the sheet needs a header with barcode and alias, or with sample and a column of files", s.name)
		case errors.Is(err, io.EOF) && s.rows == nil:
			return nil, fmt.Errorf("%s: the sheet has no samples", s.name)
		case errors.Is(err, io.EOF):
			return s, nil
		case err != nil:
			return nil, err
		case len(bytes.Trim(line, " \t,;`")) == 0 || bytes.HasPrefix(bytes.TrimSpace(line), []byte("#")):
			continue
		}
		if dialect.Separator == 0 {
			dialect = dialectOf(line)
			var isHeader bool
			l, isHeader = layoutOf(dialect.Split(line))
			if isHeader {
				continue
			}
			if first := dialect.Split(line); len(first) < 2 || !isBarcode(withoutKit(first[0])) || titles > 0 {
				titles, dialect = titles+1, cells.Dialect{}
				continue
			}
			l = layout{name: 0, sample: 1}
		}
		if err := s.add(dialect.Split(line), l, dialect, in.LineNumber()); err != nil {
			return nil, err
		}
	}
}

func dialectOf(header []byte) cells.Dialect {
	for _, separator := range []byte{'\t', ',', ';'} {
		if bytes.IndexByte(bytes.TrimSpace(header), separator) >= 0 {
			return cells.Dialect{Separator: separator, Quoted: true}
		}
	}
	return cells.Dialect{Separator: ' ', Quoted: true}
}

func (s *sheet) add(values []string, l layout, dialect cells.Dialect, line int) error {
	at := func(column int) string {
		if column < 0 || column >= len(values) {
			return ""
		}
		return strings.TrimSpace(values[column])
	}
	r := &row{line: line, sample: at(l.sample), name: withoutKit(at(l.name))}
	if dialect.Separator == ' ' && l.sample == 1 && l.name == 0 && l.files == nil && len(values) > 2 {
		return s.errorf(r, "it has more than two cells; put commas between them, if a name holds blanks")
	}
	for _, column := range l.files {
		if l.name < 0 && at(column) != "" {
			r.files = append(r.files, at(column))
		}
	}
	switch earlier := s.byName[r.name]; {
	case r.sample == "" || r.name == "" && r.files == nil:
		return s.errorf(r, "it needs a sample's name, and its barcode or file")
	case earlier != nil:
		return s.errorf(r, "the barcode %.60q is repeated from line %d", r.name, earlier.line)
	case r.name != "":
		s.byName[r.name] = r
	}
	s.rows = append(s.rows, r)
	return nil
}

func (s *sheet) errorf(r *row, format string, args ...any) error {
	return fmt.Errorf("%s: line %d: %s", s.name, r.line, fmt.Sprintf(format, args...))
}

// matchFiles gives each row the inputs that it names, or that lie in a folder that it names. A name is
// taken from here or from the sheet's folder, and else as the end of an input's path.
func (s *sheet) matchFiles(paths []string) error {
	byPath, byEnd := map[string][]int{}, map[string][]int{}
	for i, path := range paths {
		parts := strings.Split(filepath.ToSlash(absolute(path)), "/")
		for end := range parts {
			whole := strings.Join(parts[:end+1], "/")
			byPath[whole] = append(byPath[whole], i)
			for start := range end {
				tail := strings.Join(parts[start+1:end+1], "/")
				byEnd[tail] = append(byEnd[tail], i)
			}
		}
	}
	for _, r := range s.rows {
		for _, name := range r.files {
			name = cleanPath(name)
			found := byPath[filepath.ToSlash(absolute(name))]
			if found == nil {
				found = byPath[filepath.ToSlash(absolute(filepath.Join(filepath.Dir(s.name), name)))]
			}
			if _, err := os.Stat(name); found == nil && err != nil {
				found = byEnd[filepath.ToSlash(name)]
			}
			for _, i := range found {
				if earlier := s.byFile[i]; earlier != nil && earlier != r {
					return s.errorf(r, "the file %s is repeated from line %d", paths[i], earlier.line)
				}
				s.byFile[i], r.used = r, true
			}
		}
		if r.files != nil && !r.used {
			return s.errorf(r, "the file %.200q is unknown: it is not among the inputs", r.files[0])
		}
	}
	return nil
}

func cleanPath(cell string) string {
	return filepath.Clean(strings.Replace(cell, "$PWD", ".", 1)) // as in QIIME 2's manifests
}

// rowOf returns the row for the reads of a file that have an origin, or nil.
func (s *sheet) rowOf(file int, o origin) *row {
	if s == nil {
		return nil
	}
	r := cmp.Or(s.byFile[file], s.byName[o.qualified()], s.byName[o.name], s.byName[limaBarcodes(o.name)], s.byName[limaBarcodes(o.run)])
	if r != nil {
		r.used = true
	}
	return r
}

// checkUsed refuses a barcode that the input lacks, unless the instrument has already given it its alias,
// which is then among the names that were given.
func (s *sheet) checkUsed(names []string, given map[string]bool) error {
	for _, r := range s.rows {
		if !r.used && !given[r.sample] {
			return s.errorf(r, "the barcode %.60q is unknown: the input has %s; if it got no reads, remove its row",
				r.name, number.List(names))
		}
	}
	return nil
}
