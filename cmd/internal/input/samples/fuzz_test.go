package samples

import (
	"bufio"
	"os"
	"slices"
	"strings"
	"testing"
)

// A sheet that is read gives names that a list keeps unchanged.
func FuzzSheet(f *testing.F) {
	f.Add("sample,fastq_1,fastq_2\ngut,a.fq,b.fq\n\" =1\",c.fq,\n")
	f.Add("title\nbarcode;alias\nbarcode01;gut\n")
	f.Add("sample file\n\"#1\" a.fq\n")
	f.Fuzz(func(t *testing.T, text string) {
		path := t.TempDir() + "/sheet"
		read := func(text string) ([]string, error) {
			if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
				t.Fatal(err)
			}
			names, _, err := ReadList(path, func(string) {})
			return names, err
		}
		names, err := read(text)
		if err != nil {
			return
		}
		var list []Listed
		for _, name := range names {
			list = append(list, Listed{Sample: name, File: "reads.fq"})
		}
		var written strings.Builder
		out := bufio.NewWriter(&written)
		WriteList(out, true, list)
		_ = out.Flush()
		if again, err := read(written.String()); err != nil || !slices.Equal(again, names) {
			t.Errorf("%q came back as %q, with the error %v", names, again, err)
		}
	})
}
