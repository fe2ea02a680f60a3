package matrixio

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"wad/cmd/internal/input/infile"
	"wad/internal/testkit"
)

// These join the tables of read_test.go, so they are also cut at every byte, and seed the fuzzer.
func init() {
	const numbered = "1|2|3: 0.5 0.75 0.25"
	valid = append(valid, []struct{ name, text, want, warning string }{
		{name: "bare", text: "0 0.5 0.75\n0.5 0 0.25\n0.75 0.25 0\n", want: numbered},
		{name: "bare, of one", text: "0.0e+00\n", want: "1:"},
		{name: "bare, of two", text: "0,5\n5,0\n", want: "1|2: 5"},
		{name: "bare, with copies", text: "0\t0\t1\t2\n0\t0\t1\t2\n1\t1\t0\t3\n2\t2\t3\t0\n", want: "1|2|3|4: 0 1 2 1 2 3"},
		{name: "bare, whole numbers", text: "0,3,14\n3,0,12\n14,12,0\n", want: "1|2|3: 3 14 12"},
		{name: "bare, like a header", text: "0 1 2 3\n1 0 1 2\n2 1 0 1\n3 2 1 0\n", want: "1|2|3|4: 1 2 3 1 2 1", warning: "read as distances"},
		{name: "bare, under a comment", text: "# my matrix\n0 0.5 0.75\n0.5 0 0.25\n0.75 0.25 0\n", want: numbered},
		{name: "savetxt with a header", text: "# a,b,c\n0.0,0.5,0.75\n0.5,0.0,0.25\n0.75,0.25,0.0\n", want: abc},
		{name: "rounded diagonal", text: "1.1e-16 0.5 0.75\n0.5 -2.2e-16 0.25\n0.75 0.25 1.2e-07\n", want: numbered},
		{name: "bare, with a spoiled first cell", text: "NaN,0.5,0.75\n0.5,0,0.25\n0.75,0.25,0\n", want: "0.5|0.75: 0.25", warning: "read as ids"},
		{name: "a list with pandas's index", text: ",from,to,dist\n0,a,b,0.5\n1,a,c,0.75\n2,b,c,0.25\n", want: abc},
		{name: "a list with other columns", text: "distance\tid2\tid1\tnote\n0.5\tb\ta\tx\n0.75\tc\ta\t\n0.25\tc\tb\tx\n", want: abc},
		{name: "ids like a list's header", text: ",id1,id2,distance\nid1,0,3,14\nid2,3,0,12\ndistance,14,12,0\n", want: "id1|id2|distance: 3 14 12"},
		{name: "a list of numbered records", text: "0,1,3\n1,0,3\n0,2,14\n1,2,12\n", want: "0|1|2: 3 14 12"},
		{name: "write.csv without row names", text: "\"1\",\"2\",\"3\"\n0,3,14\n3,0,12\n14,12,0\n", want: "1|2|3: 3 14 12"},
		{name: "R's own column names", text: "\"V1\" \"V2\"\n\"a\" 0 5\n\"b\" 5 0\n", want: "a|b: 5"},
		{name: "R's respelled column names", text: "\"\",\"X16S.a\",\"b.c\"\n\"16S-a\",0,5\n\"b c\",5,0\n", want: "16S-a|b c: 5"},
		{name: "pandas's own row names", text: ",a,b\n0,0.0,0.5\n1,0.5,0.0\n", want: "a|b: 0.5"},
		{name: "pandas's own column names", text: ",0,1\na,0.0,0.5\nb,0.5,0.0\n", want: "a|b: 0.5"},
		{name: "pandas header=False", text: "0,0.0,0.5,0.75\n1,0.5,0.0,0.25\n2,0.75,0.25,0.0\n", want: "0|1|2: 0.5 0.75 0.25"},
		{name: "phylip lower from Sample 0", text: "3\nSample 0  \nSample 1   0.0\nSample 2   0.75 0.25\n", want: "Sample 0|Sample 1|Sample 2: 0 0.75 0.25"},
		{name: "phylip padded", text: "2\na          0 5\nb          5 0\n", want: "a|b: 5"},
		{name: "EMBOSS", text: "Distance Matrix\n---------------\n\nKimura\n\n\t    1\t    2\t    3\n\t  0.00\t  3.00\t 14.00\t\ta 1\n\t\t  0.00\t 12.00\t\tb 2\n\t\t\t  0.00\t\tc 3\n", want: abcWhole},
	}...)
	for text, want := range map[string]string{
		"1 0.5 0.2 0.1\n0.5 1 0.2 0.1\n0.2 0.2 1 0.1\n0.1 0.1 0.1 1\n": "similarities",
		"\ta\tb\na\t1e-8\t1e-9\nb\t1e-9\t1e-8\n":                       "similarities",
		"0 5 6 7\n4 0 1 2\n6 1 0 3\n7 2 3 0\n":                         "not symmetric",
		"0 5 6 7\n5 0 1 2\n6 1 0 3\n":                                  "3 of 4 rows",
		",a,b\n0,0,1\n2,1,0\n":                                         `row 2 is "2"`,
		"5.0e-01\n7.5e-01\n2.5e-01\n":                                  "pdist",
		"query\ttarget\tpident\na\tb\t97.5\n":                          "pident column holds similarities",
		"#mega\n!Title: x;\n[1] #a\n":                                  "MEGA",
		"#NEXUS\nbegin distances;\n":                                   "NEXUS",
		"((a:1,b:1):2,c:3);\n":                                         "Newick",
		"2\na 0 -1.000000\nb -1.000000 0\n":                            "too far apart",
	} {
		invalid = append(invalid, struct {
			texts []string
			want  string
		}{[]string{text}, want})
	}
}

func TestEachExampleReachesItsGuess(t *testing.T) {
	for k, g := range guesses {
		text := strings.TrimSpace(strings.ReplaceAll(g.example, "\t", ""))
		source, err := infile.New(strings.NewReader(text), "example", nil)
		if err != nil {
			t.Fatal(err)
		}
		in := &lines{source: source}
		if l := recognise(in); l.kind != g.kind || newSample(in, l.dialect).firstGuess() != k {
			t.Errorf("guess %d is not the first to fit its example:\n%s", k, text)
		}
		_ = source.Close()
	}
}

func TestCases(t *testing.T) {
	for name, want := range map[string]struct {
		records              int
		first, last, warning string
	}{
		"unlabelled_matrix.txt":         {6, "1", "6", ""},
		"scipy_cosine.csv":              {20, "s0", "s19", ""},
		"dnadist_names_with_spaces.phy": {18, "Sample 0", "Sample 17", ""},
		"vsearch_identity_pairs.tsv":    {8, "a1", "b4", "percent identities"},
	} {
		text, err := os.ReadFile(filepath.Join(testkit.Root(t), "testdata", "cases", name))
		if err != nil {
			t.Fatal(err)
		}
		in, warnings, err := read(2, string(text))
		switch {
		case err != nil:
			t.Errorf("%s: %v", name, err)
		case len(in.IDs) != want.records || in.IDs[0] != want.first || in.IDs[want.records-1] != want.last:
			t.Errorf("%s: the ids are %q", name, in.IDs)
		case !strings.Contains(warnings, want.warning) || want.warning == "" && warnings != "":
			t.Errorf("%s: the warnings are %q", name, warnings)
		}
	}
}
