package owntable

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"

	"wad/cmd/internal/input/infile"
)

// read shows each row as its id and its n, or ends with the error.
func read(t *testing.T, text string, edited bool) string {
	t.Helper()
	file, err := infile.New(strings.NewReader(text), "t", nil)
	if err != nil {
		t.Fatal(err)
	}
	in := NewReader(file, Format{Needed: []string{"id", "n"}, Foreign: "foreign", Edited: edited, Bare: func(row [][]byte) []string {
		if len(row) == 3 && bytes.Equal(row[2], []byte("ok")) {
			return []string{"id", "n", "status"}
		}
		return nil
	}})
	var rows []string
	for {
		cells, err := in.Next()
		if errors.Is(err, io.EOF) {
			return strings.Join(rows, " ")
		}
		if err != nil {
			return err.Error()
		}
		rows = append(rows, string(cells[in.Column("id")])+"="+string(cells[in.Column("n")]))
	}
}

func TestTablesAsPeopleSaveThem(t *testing.T) {
	const foreign, wide = "t: line 1: foreign", "t: line 2: the row has 3 cells and the first has 2; is the table cut short?"
	for _, c := range []struct{ name, text, plain, edited string }{
		{"as printed", "id\tn\na\t1\n\nb\t2\n", "a=1 b=2", "a=1 b=2"},
		{"no header", "a\t1\tok\nb\t2\tweak\n", "a=1 b=2", "a=1 b=2"},
		{"no rows", "id\tn\n", "", ""},
		{"other columns", " N ;x;ID\n1;y;a\n;;\n", "a=1", "a=1"},
		{"quoted", `"id","n"` + "\n" + `"a,b",1`, "a,b=1", "a,b=1"},
		{"quotes in a row alone", "id\tn\n\"a\"\t1\n", `"a"=1`, "a=1"},
		{"a last column with no name", "id\tn\t\na\t1\tx\n", "a=1", wide},
		{"empty cells at the end", "id\tn\na\t1\t\n", wide, "a=1"},
		{"R's row numbers", "id\tn\n7\ta\t1\n", wide, "a=1"},
		{"R's blanks", `"id" "n"` + "\n" + `"a b" 1`, foreign, "a b=1"},
		{"a title", "Run 7, Monday\n# a\tb\tc\nid\tn\na\t1\n", foreign, "a=1"},
		{"a row above the header", "a\t1\tbad\nid\tn\na\t1\n", foreign, foreign},
		{"a title and no header", "Run 7\na\t1\tok\n", foreign, foreign},
		{"two tables", "id\tn\na\t1\nn\tid\n2\tb\n", "a=1 n=id 2=b", "a=1 b=2"},
		{"a cell too many", "id\tn\na\t1\tx\n", wide, wide},
		{"reads", strings.Repeat(">a\nACGT\n", 20), foreign, foreign},
	} {
		if got := read(t, c.text, false); got != c.plain {
			t.Errorf("%s: got %q, want %q", c.name, got, c.plain)
		}
		if got := read(t, c.text, true); got != c.edited {
			t.Errorf("%s, edited: got %q, want %q", c.name, got, c.edited)
		}
	}
}
