package samples

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"wad/cmd/internal/formats/seqio"
)

// A Listed file holds one sample. Mate, if there is one, holds the other ends of its reads.
type Listed struct{ Sample, File, Mate string }

// glance is how many records of a file are read to list it. Among so many, a pool shows its second barcode.
const glance = 100

// mateMark ends the name of a first mate's file.
var mateMark = regexp.MustCompile(`[_.]R?1(_\d{3})?$`)

// List tells each file's sample from its first records. The flags must name a rule.
func List(f Flags, paths []string, input seqio.Flags, warn func(string)) (list []Listed, err error) {
	s, err := New(f, paths, warn)
	if err != nil {
		return nil, err
	}
	s.whole = true
	groups := make([]*seqio.ReadGroup, len(paths))
	isMate, swapped := make([]bool, len(paths)), make([]bool, len(paths)) // of a file and the one before it
	var before *seqio.Reader
	for i := range paths {
		reader := seqio.NewReader(paths[i:i+1], input.Whole(), nil)
		if err := s.glanceAt(reader, i); err != nil {
			return nil, err
		}
		if i > 0 && !isMate[i-1] {
			isMate[i], swapped[i] = seqio.AreMates(before, reader)
		}
		before, groups[i] = reader, reader.FirstReadGroup(0)
	}
	names, places, err := s.Finish(func(file int) *seqio.ReadGroup { return groups[file] })
	if err != nil {
		return nil, err
	}
	names = Spell(names)
	for i, file := range s.files {
		if strings.ContainsAny(file.path, "\t\r\n") {
			return nil, fmt.Errorf("%q: a table cannot hold this name; rename the file", file.path)
		}
		if file.origin == nil { // an empty chunk of a sample that has others
			warn(file.path + ": no records")
			continue
		}
		own := Listed{Sample: names[places[file.number]], File: file.path}
		if !isMate[i] {
			list = append(list, own)
			continue
		}
		pair := &list[len(list)-1]
		if swapped[i] {
			*pair, own = own, *pair
		}
		if pair.Mate = own.File; pair.Sample != own.Sample { // as gut_1 and gut_2
			pair.Sample = mateMark.ReplaceAllString(pair.Sample, "")
		}
	}
	return list, nil
}

func (s *Set) glanceAt(reader *seqio.Reader, file int) error {
	defer func() { _ = reader.Close() }()
	for range glance {
		record, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return err
		}
		record.File = file
		if _, err := s.Of(&record); err != nil {
			return reader.Errorf("%w", err)
		}
	}
	return nil
}

// WriteList writes a sheet that --samples reads.
func WriteList(out *bufio.Writer, header bool, list []Listed) {
	if header {
		out.WriteString("sample\tfile\tmate_file\n")
	}
	for _, row := range list {
		if strings.HasPrefix(row.Sample, "#") { // which would start a comment
			row.Sample = `"` + row.Sample + `"`
		}
		out.WriteString(row.Sample + "\t" + row.File + "\t" + row.Mate + "\n")
	}
}

// ReadList returns the samples of a sheet of files, spelt for a table, and its files. Those are taken
// from the present folder, or else from the sheet's.
func ReadList(name string, warn func(string)) (names, files []string, err error) {
	s, err := readSheet(name, warn)
	if err != nil {
		return nil, nil, err
	}
	met := map[string]bool{}
	for _, r := range s.rows {
		if r.files == nil {
			return nil, nil, s.errorf(r, "it renames a barcode, and so needs the reads beside it")
		}
		if !met[r.sample] {
			names, met[r.sample] = append(names, r.sample), true
		}
		for _, file := range r.files {
			file = cleanPath(file)
			if beside := filepath.Join(filepath.Dir(name), file); !exists(file) && exists(beside) {
				file = beside
			}
			files = append(files, file)
		}
	}
	return Spell(names), files, nil
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
