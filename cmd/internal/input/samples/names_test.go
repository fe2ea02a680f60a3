package samples

import (
	"slices"
	"strings"
	"testing"
)

func TestFileNames(t *testing.T) {
	for files, want := range map[string]string{
		"run/barcode01.fastq.gz S1.2.fq a.trimmed.FA.ZST x.gz .hidden plain -": "barcode01 S1.2 a.trimmed x .hidden plain stdin",
		"run/day1/reads.fq run/day2/reads.fq.gz run/day1/other.fq":             "day1/reads day2/reads other",
		"a/x/r.fq b/x/r.fq b/y/r.fq":                                           "a/x/r b/x/r y/r",
		"d/r.fa d/r.fq":                                                        "r.fa r.fq",
		"r.fa ./r.fa":                                                          "r r_2",
	} {
		if got := strings.Join(fileNames(strings.Fields(files)), " "); got != want {
			t.Errorf("%s: got %s, want %s", files, got, want)
		}
	}
}

func TestNoSampleIsAFormula(t *testing.T) {
	names := []string{"=A1", "_=A1", "+1", "-1", "@x", " =1", "\t=1", `"=1"`, "a,=1", "a; @b", "a-b=c", "試料"}
	want := []string{"cluster", "_=A1", "_=A1_2", "_+1", "_-1", "_@x", "_ =1", "_=1", "_=1_", "a,_=1", "a;_ @b", "a-b=c", "試料"}
	if got := Header("cluster", names); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestSamplesStayDistinctText(t *testing.T) {
	got := Spell([]string{"007", "1e5", "=A1", " a", "_a", "a\tb", "#OTU ID"})
	if want := []string{"007", "1e5", "_=A1", "_a", "_a_2", "a_b", "#OTU ID_2"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if again := Spell(got); !slices.Equal(again, got) {
		t.Errorf("merging would turn %q into %q", got, again)
	}
}
