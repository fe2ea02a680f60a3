package seqio

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"wad/cmd/internal/formats/seqtable"
)

// An example is input, and what reading it must give.
type example struct {
	name     string
	in       string
	more     []string // further files
	flags    Flags
	want     string   // each record as id=sequence, joined by |
	warnings []string // a part of each, in order
	err      string   // a part of it
}

var text = Flags{Text: true}

func columns(seq, id string) Flags { return Flags{Columns: seqtable.Columns{SeqCol: seq, IDCol: id}} }

// save writes each content to a file named f1, f2, ….
func save(t testing.TB, contents ...string) []string {
	t.Helper()
	return saveIn(t, t.TempDir(), contents...)
}

func saveIn(t testing.TB, dir string, contents ...string) (files []string) {
	t.Helper()
	for i, content := range contents {
		files = append(files, filepath.Join(dir, "f"+strconv.Itoa(i+1)))
		if err := os.WriteFile(files[i], []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return files
}

// A readFunc reads files to their end, and shows each record or pair as a string.
type readFunc func(files []string, f Flags, warn func(string)) ([]string, error)

func show(r Record) string { return string(r.ID) + "=" + string(r.Seq) }

func collect(next func() (string, error)) (all []string, err error) {
	for {
		item, err := next()
		if errors.Is(err, io.EOF) {
			return all, nil
		}
		if err != nil {
			return all, err
		}
		all = append(all, item)
	}
}

func readRecords(files []string, f Flags, warn func(string)) ([]string, error) {
	r := NewReader(files, f, warn)
	defer func() { _ = r.Close() }()
	return collect(func() (string, error) {
		record, err := r.Read()
		return show(record), err
	})
}

func readPairs(files []string, f Flags, warn func(string)) ([]string, error) {
	r, err := NewPairReader(files, f, warn)
	if err != nil {
		return nil, err
	}
	defer func() { _ = r.Close() }()
	return collect(func() (string, error) {
		a, b, err := r.Read()
		return show(a) + " " + show(b), err
	})
}

func check(t *testing.T, read readFunc, examples []example) {
	t.Helper()
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			var warnings []string
			got, err := read(save(t, append([]string{e.in}, e.more...)...), e.flags, func(w string) { warnings = append(warnings, w) })
			if e.err != "" {
				if err == nil || !strings.Contains(err.Error(), e.err) {
					t.Fatalf("got %q and error %v, want error %q", got, err, e.err)
				}
				return
			}
			if err != nil || strings.Join(got, "|") != e.want {
				t.Fatalf("got %q and error %v, want %q", got, err, e.want)
			}
			if len(warnings) != len(e.warnings) {
				t.Fatalf("got warnings %q, want %q", warnings, e.warnings)
			}
			for i, want := range e.warnings {
				if !strings.Contains(warnings[i], want) {
					t.Errorf("got warning %q, want %q", warnings[i], want)
				}
			}
		})
	}
}
