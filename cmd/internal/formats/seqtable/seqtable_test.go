package seqtable

import (
	"errors"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"wad/cmd/internal/input/infile"
)

// The examples of each layout are in seqio and labels, which show them as a user meets them.

// TestJumbledTables builds tables from the pieces that steer the guesses, which random bytes seldom
// spell. Each must end in an error that names the file, or in rows that advance through it.
func TestJumbledTables(t *testing.T) {
	pieces := strings.Split("\n|\n|\n|\t|\t|,|,|;|\"| |#|seq|id|label|seq1|seq2|dna|ACGT|ACGT|MKV|x1|a b", "|")
	choices := []string{"", "", "", "", "1", "2", "3", "dna"}
	random := rand.New(rand.NewPCG(5, 6))
	pick := func(from []string) string { return from[random.IntN(len(from))] }
	for range 3000 {
		var text string
		for range random.IntN(16) {
			text += pick(pieces)
		}
		o := Options{Columns: Columns{pick(choices), pick(choices), pick(choices)}, Want: Kind(random.IntN(3)), Text: random.IntN(3) == 0}
		in, err := infile.New(strings.NewReader(text), "in", nil)
		if err != nil {
			t.Fatal(err)
		}
		r, err := NewReader(infile.NewRewinder(in), o, func(string) {})
		if errors.Is(err, io.EOF) {
			t.Fatalf("%q with %+v: the layout ran off the end", text, o)
		}
		for last := 0; err == nil; {
			var row Row
			if row, err = r.Read(); err == nil && row.Line <= last {
				t.Fatalf("%q with %+v: line %d follows line %d", text, o, row.Line, last)
			}
			last = row.Line
		}
		if !errors.Is(err, io.EOF) && !strings.HasPrefix(err.Error(), "in: ") {
			t.Fatalf("%q with %+v: %v", text, o, err)
		}
	}
}
