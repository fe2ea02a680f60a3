package cells

import (
	"slices"
	"testing"
)

func TestBothWaysToSplit(t *testing.T) {
	for _, test := range []struct {
		separator byte
		row       string
		want      []string
		cut       []string // if Dialect.Split differs
		open      bool
	}{
		{separator: ',', row: `a"b,5"`, want: []string{`a"b`, `5"`}},
		{separator: ',', row: `"a"b,c`, want: []string{`"a"b`, `c`}},
		{separator: ',', row: `x, "a,b" , "c"""`, want: []string{`x`, `a,b`, `c"`}},
		{separator: ',', row: `"a,b`, want: []string{`"a`, `b`}, open: true},
		{separator: ',', row: `"a\",b`, want: []string{`a\`, `b`}},
		{separator: ',', row: `"", x ,`, want: []string{``, ` x `, ``}, cut: []string{``, `x`}},
		{separator: '\t', row: "\"a\tb\"\tc", want: []string{"a\tb", "c"}, cut: []string{`"a`, `b"`, "c"}},
		{separator: '\t', row: "\"5\\\"\"\t\"b\"", want: []string{`5"`, "b"}},
		{separator: ' ', row: " \"a b\"\t 1  \"\\\"x\\\" y\" ", want: []string{"a b", "1", `"x" y`}},
	} {
		cells, open := (&Splitter{Separator: test.separator}).Split([]byte(test.row))
		if !slices.EqualFunc(cells, test.want, func(a []byte, b string) bool { return string(a) == b }) || open != test.open {
			t.Errorf("%s: the Splitter gives %q, open %v; want %q", test.row, cells, open, test.want)
		}
		if test.cut == nil {
			test.cut = test.want
		}
		if got := (Dialect{test.separator, true}).Split([]byte(test.row)); !slices.Equal(got, test.cut) {
			t.Errorf("%s: the Dialect gives %q, want %q", test.row, got, test.cut)
		}
	}
}

func TestCountAndExhausted(t *testing.T) {
	commas, blanks := Dialect{Separator: ','}, Dialect{Separator: ' '}
	got := []int{commas.Count([]byte(`"a,b",,`)), blanks.Count([]byte(" a\t b ")), blanks.Count([]byte(" \t"))}
	if !slices.Equal(got, []int{4, 2, 0}) {
		t.Errorf("got the counts %v", got)
	}
	if !commas.Exhausted([]byte(", ,")) || commas.Exhausted([]byte(",0")) {
		t.Error("only empty cells are exhausted")
	}
}
