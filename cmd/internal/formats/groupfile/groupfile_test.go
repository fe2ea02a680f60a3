package groupfile

import (
	"bufio"
	"bytes"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"wad/lib/group"
)

var example = Saved{
	Model: group.Model{Alphabet: group.Text, AlphabetSize: 20.0 / 3, Groups: []group.Group{
		{Reads: 9, Medoid: 0, Cut: 0.35, LeastFidelity: 1.0 / 3, Members: []group.Member{
			{Record: 1, Seq: []byte(">a line\twith 100% of @ 日本語 "), Copies: 7, Fidelity: 1},
			{Record: 2, Seq: []byte("\uFEFF;another"), Copies: 1, Fidelity: 0.7},
		}},
		{Reads: 2, Medoid: 3, Cut: 0.8, LeastFidelity: 0.8, Members: []group.Member{{Record: 4, Seq: []byte("x"), Copies: 2, Fidelity: 1}}},
	}},
	Similarity: 0.35,
	IDs:        []string{"a b=c", "r;size=7", "\xff\x00", "%41", "é"},
}

func written(s Saved) string {
	var text bytes.Buffer
	out := bufio.NewWriter(&text)
	Write(out, s)
	_ = out.Flush()
	return text.String()
}

func readText(t *testing.T, text string) (Saved, error) {
	name := filepath.Join(t.TempDir(), "groups.fa")
	if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return Read(name, nil)
}

func TestWhatIsWrittenIsRead(t *testing.T) {
	text := written(example)
	for _, form := range []string{text, strings.ReplaceAll(text, "\n", "\r\n"), strings.Replace(text, "another", "an\nother", 1), strings.TrimSpace(text)} {
		if got, err := readText(t, form); err != nil || !reflect.DeepEqual(got, example) {
			t.Errorf("got %+v (%v) from\n%s", got, err, form)
		}
	}
}

func TestWhatNeedsTheSecondVersionIsRead(t *testing.T) {
	labelled, plus, parts := example, example, example
	labelled.Labels, plus.PlusOnly = []string{"E. coli", "TPOX"}, true
	parts.IDs, parts.Groups = append(slices.Clone(example.IDs), "p", "q", "r"), slices.Clone(example.Groups)
	member := func(record int) group.Member {
		return group.Member{Record: record, Seq: []byte("y"), Copies: 1, Fidelity: 1}
	}
	parts.Groups[1].OtherParts = [][]group.Member{{member(5), member(6)}, {member(7)}}
	for _, s := range []Saved{labelled, plus, parts} {
		text := written(s)
		if got, err := readText(t, text); err != nil || !reflect.DeepEqual(got, s) || !strings.Contains(text, "version=2") {
			t.Errorf("got %+v (%v) from\n%s", got, err, text)
		}
	}
}

func TestAFileCutAnywhereIsRefused(t *testing.T) {
	text := written(example)
	for size := range len(text) - 1 {
		want := "cut short"
		if size <= len(opening) {
			want = "not a file of saved groups"
		}
		if _, err := readText(t, text[:size]); err == nil || !strings.Contains(err.Error(), want) {
			t.Fatalf("cut at %d: got %v", size, err)
		}
	}
}

func TestOtherRefusals(t *testing.T) {
	text := written(example)
	for form, want := range map[string]string{
		">read1\nACGT\n": "not a file of saved groups",
		"id\tcluster\n":  "not a file of saved groups",
		text + text:      "run together",
		strings.Replace(text, "version=1", "version=3", 1): "version 3",
		strings.Replace(text, "another", "other", 1):       "changed",
		strings.Replace(text, "copies=7", "copies=8", 1):   "changed",
	} {
		if _, err := readText(t, form); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(written(example))
	f.Add(written(Saved{}))
	f.Fuzz(func(t *testing.T, text string) {
		if s, err := readText(t, text); err == nil {
			if again, err := readText(t, written(s)); err != nil || written(again) != written(s) {
				t.Errorf("does not survive being written again: %v", err)
			}
		}
	})
}
