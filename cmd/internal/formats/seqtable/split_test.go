package seqtable

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"wad/cmd/internal/input/infile"
)

func texts(cells [][]byte) (all []string) {
	for _, cell := range cells {
		all = append(all, string(cell))
	}
	return all
}

// FuzzSplit checks that whatever encoding/csv writes is read back.
func FuzzSplit(f *testing.F) {
	f.Add("a", `b"`, "c,d", uint8(0))
	f.Add("two\nlines", "\"\n\"", " \n\n;", uint8(1))
	f.Add("", "a\tb", `"`, uint8(2))
	f.Fuzz(func(t *testing.T, a, b, c string, choice uint8) {
		want, separator := []string{"first cell", a, b, c}, ",;\t"[choice%3]
		if all := a + b + c; strings.ContainsAny(all, "\r\x00\ufeff") || separator == '\t' && strings.Contains(all, "\n") {
			t.Skip("not every character survives in a table")
		}
		var file bytes.Buffer
		w := csv.NewWriter(&file)
		w.Comma = rune(separator)
		if err := w.WriteAll([][]string{want}); err != nil {
			t.Fatal(err)
		}
		opened, err := infile.New(&file, "in", nil)
		if err != nil {
			t.Fatal(err)
		}
		r := Reader{in: infile.NewRewinder(opened)}
		r.Separator = separator
		if got, _, err := r.anyRow(); err != nil || !slices.Equal(texts(got), want) {
			t.Fatalf("got %q, error %v; want %q", got, err, want)
		}
		if got, _, err := r.anyRow(); !errors.Is(err, io.EOF) {
			t.Fatalf("got a second row %q, error %v", got, err)
		}
	})
}
