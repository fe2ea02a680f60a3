package labels

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"wad/cmd/internal/formats/seqtable"
)

func read(t testing.TB, content string, c seqtable.Columns, ids []string) (labels []string, warnings string, err error) {
	t.Helper()
	file := filepath.Join(t.TempDir(), "labels")
	if err := os.WriteFile(file, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	labels, err = Read(file, c, ids, func(message string) { warnings += message + "\n" })
	return labels, warnings, err
}

func TestRead(t *testing.T) {
	for _, test := range []struct {
		name, content string
		columns       seqtable.Columns
		ids, want     string
		warning, err  string
	}{
		{name: "table of sequences", content: "label\tsample_id\tsequence\nx\ta\tAC\ny\tb\tGT\n", ids: "b a", want: "y x"},
		{name: "two names", content: "Label;ID\r\nx;a\r\nNA;b\r\n", ids: "a b", want: "x NA"},
		{name: "no header, more rows than records", content: "a,x\nb,y\nc,z\n", ids: "c a", want: "z x"},
		{name: "unknown header", content: "read\tlocus\na\tx\n", ids: "a", want: "x"},
		{name: "first id starts with #", content: "# truth\n#a\tx\nb\ty\n", ids: "#a b", want: "x y", warning: "skipped 1 line"},
		{name: "only the id is named", content: "locus,id\nx,a\n", ids: "a", want: "x", warning: "column 1 as the label"},
		{name: "only the label is named", content: "accession,label\na,x\n", ids: "a", want: "x", warning: "column 1 as the id"},
		{name: "label, id, sequence", content: "EI, a-1, ACGT\nN, b-2, GGTA\n", ids: "a-1 b-2", want: "EI N", warning: "column 1 as the label and column 2 as the id"},
		{name: "numbered records", content: "label,sequence\nx,AC\ny,GT\n", ids: "1 2", want: "x y"},
		{name: "numbered, wide", content: "7\t8\tx\tAC\n7\t8\ty\tGT\n", columns: seqtable.Columns{SeqCol: "4", LabelCol: "3"}, ids: "1 2", want: "x y", warning: "numbering"},
		{name: "by name", content: "acc,n,locus\na,1,x\n", columns: seqtable.Columns{IDCol: "acc", LabelCol: "Locus"}, ids: "a", want: "x"},
		{name: "label first", content: "x,a\n", columns: seqtable.Columns{LabelCol: "1"}, ids: "a", want: "x", warning: "column 2 as the id"},
		{name: "repeats", content: "a,x\na,y\na_2,z\na,w\n", ids: "a a_3 a_2 a_4", want: "x y z w"},
		{name: "repeats without suffix", content: "a,x\na,y\n", ids: "a a", want: "x y"},
		{name: "repeats with sizes", content: "a;size=2\tx\na;size=2\ty\n", ids: "a;size=2 a_2;size=2", want: "x y"},
		{name: "PHYLIP ids", content: "a b,x\na_b,y\nc d,z\n", ids: "a_b c_d", want: "y z"},
		{name: "accents apart", content: "e\u0301,x\n", ids: "\u00e9", want: "x"},
		{name: "quotes in ids", content: "\"a\"\tx\n\"b\ty\nc\"d\tz\n", ids: `"a" "b c"d`, want: "x y z"},

		{name: "absent", content: "a,x\n", ids: "a b c", err: `no label for "b" (missing for 2 of 3 records); its first id is "a"`},
		{name: "a suffix that is not ours", content: "a,x\n", ids: "a_2", err: `no label for "a_2"`},
		{name: "too few repeats", content: "a,x\n", ids: "a a_2", err: `no label for "a_2"`},
		{name: "empty label", content: "id,label\na,x\nb,\n", ids: "a b", err: `line 3: the label of "b" is empty`},
		{name: "empty file", ids: "a", err: "no rows"},
		{name: "no label column", content: "id,sequence\na,ACGT\n", ids: "a", err: "--label-col"},
		{name: "two candidates", content: "id,family,site\na,x,1\n", ids: "a", err: "--label-col"},
		{name: "a column of words is no sequence", content: "a,family,1\nb,fold,2\n", ids: "a", err: "--label-col"},
		{name: "FASTA", content: ">a\nACGT\n", ids: "a", err: "1 column"},
	} {
		t.Run(test.name, func(t *testing.T) {
			labels, warnings, err := read(t, test.content, test.columns, strings.Fields(test.ids))
			if (err != nil) != (test.err != "") || err != nil && !strings.Contains(err.Error(), test.err) {
				t.Fatalf("got %q and error %v, want error %q", labels, err, test.err)
			}
			if got := strings.Join(labels, " "); got != test.want {
				t.Errorf("got %q, want %q", got, test.want)
			}
			if err == nil && (warnings != "") != (test.warning != "") || !strings.Contains(warnings, test.warning) {
				t.Errorf("got warnings %q, want %q", warnings, test.warning)
			}
		})
	}
}

// FuzzRead checks that any file gives every record a label that fits in a cell, or one line of error.
func FuzzRead(f *testing.F) {
	f.Add("a,x\na,\"y\nz\"\n", "", "")
	f.Add("x\ta\tACGT\ny\ta\tGGTA\n", "", "1")
	f.Add("title\n#acc;locus;n\na;x;1\na;y;2\n", "acc", "2")
	f.Fuzz(func(t *testing.T, content, id, label string) {
		if strings.Contains(id+label, "\n") {
			t.Skip("a flag is echoed as given")
		}
		labels, _, err := read(t, content, seqtable.Columns{IDCol: id, LabelCol: label}, []string{"a", "a_2"})
		if err != nil && strings.Contains(err.Error(), "\n") {
			t.Fatalf("the error has several lines: %v", err)
		}
		if err == nil && (len(labels) != 2 || labels[0] == "" || labels[1] == "" || strings.ContainsAny(labels[0]+labels[1], "\t\n")) {
			t.Fatalf("got labels %q", labels)
		}
	})
}
