package readset

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"wad/cmd/internal/formats/clustertable"
	"wad/cmd/internal/formats/seqio"
	"wad/cmd/internal/input/infile"
	"wad/cmd/internal/input/samples"
	"wad/lib/variant"
)

func tempFile(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func auto(t *testing.T, files []string) *samples.Set {
	t.Helper()
	set, err := samples.New(samples.Flags{SampleBy: samples.ByAuto}, files, func(string) {})
	if err != nil {
		t.Fatal(err)
	}
	return set
}

// read takes a table of clusters, unless that is empty.
func read(t *testing.T, table string, files ...string) (*Set, error) {
	t.Helper()
	in := Input{Reads: seqio.NewReader(files, seqio.Flags{}, nil), Files: files, Samples: auto(t, files), KeepIDs: true}
	defer func() { _ = in.Reads.Close() }()
	if table != "" {
		file, err := infile.New(strings.NewReader(table), "table", nil)
		if err != nil {
			t.Fatal(err)
		}
		in.Table = clustertable.New(file)
	}
	set, err := Read(in)
	if err == nil {
		t.Cleanup(set.Close)
	}
	return set, err
}

func TestEachRecordKeepsItsOwnQualitiesSizeAndSample(t *testing.T) {
	set, err := read(t, "",
		tempFile(t, "a.fq", "@p;size=3\nacgt\n+\n1234\n@q;sample=x\nGG\n+\n56\n"),
		tempFile(t, "none.fq", ""),
		tempFile(t, "b.tsv", "id\tsequence\nr\tTTTTTT\ns\tNA\n"))
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for i := range set.Records {
		seq, qual, err := set.Append([]byte("<"), []byte(">"), i)
		if err != nil {
			t.Fatal(err)
		}
		got = append(got, set.IDs[i]+string(seq)+string(qual)+set.Samples[set.Records[i].Sample])
	}
	if want := []string{"p;size=3<ACGT>1234a", "q;sample=x<GG>56x", "r<TTTTTT>b", "s<>b"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if set.Records[0].Size != 3 || set.Reads != 6 || !slices.Equal(set.Samples, []string{"a", "x", "none", "b"}) {
		t.Errorf("records %v, %d reads, samples %q", set.Records, set.Reads, set.Samples)
	}
}

func TestGroupsFromATable(t *testing.T) {
	reads := tempFile(t, "r.fa", ">a\nAC\n>b\nAC\n>c\nAC\n")
	set, err := read(t, "id\tcluster\na\t9000000000\nb\t-1\nc\t7\n", reads)
	if err != nil {
		t.Fatal(err)
	}
	want := []variant.Record{{Size: 1, Group: 1}, {Size: 1, Group: variant.None}, {Size: 1, Group: 0}}
	if !slices.Equal(set.Records, want) || !slices.Equal(set.Clusters, []int{7, 9000000000}) {
		t.Errorf("records %v in the clusters %v", set.Records, set.Clusters)
	}
	for rows, want := range map[string]string{
		"a\t0\nb\t0\n":             `the reads go on with "c"`,
		"a\t0\nb\t0\nc\t0\nd\t0\n": "the reads end before it",
		"a\t0\nc\t0\nb\t0\n":       `row 2 is of "c", but read 2 is "b"`,
	} {
		if _, err := read(t, "id\tcluster\n"+rows, reads); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", rows, err, want)
		}
	}
}

func TestLimitsAreCheckedBeforeTheRestIsRead(t *testing.T) {
	for text, want := range map[string]string{
		">long\n" + strings.Repeat("A", variant.MaxLength+1) + "\n": "record 1 (long): it has 1000001 bases",
		strings.Repeat(">a;size=1e15\nA\n", 10_000):                 "record 9224 (a;size=1e15): the abundances add up",
	} {
		if _, err := read(t, "", tempFile(t, "r.fa", text), "absent.fa"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestARecordOfSeveralSamplesHasOneRow(t *testing.T) {
	seq := strings.Repeat("ACGTTGCA", 5)
	set, err := read(t, "", tempFile(t, "seqtab.csv", ","+seq+","+seq+"A\ngut,2,0\nsoil,7,4\nblank,0,0\n"))
	if err != nil || len(set.Records) != 3 || !slices.Equal(set.Samples, []string{"gut", "soil", "blank"}) {
		t.Fatalf("got %+v (%v)", set, err)
	}
	o := set.Outcome(&variant.Result{
		Variants: []variant.Variant{{Medoid: 1}, {Medoid: 0}},
		Records:  []variant.Assignment{{Variant: 1}, {Variant: 0}, {Variant: 1}},
	})
	if len(o.Rows) != 2 || o.Rows[0].Variant != 0 || o.Rows[0].Sample != variant.None || o.Rows[1].Sample != 1 ||
		o.Divided != 1 || o.Variants[0].Medoid != 0 || o.Variants[1].Medoid != 1 {
		t.Errorf("got %+v", o)
	}
}
