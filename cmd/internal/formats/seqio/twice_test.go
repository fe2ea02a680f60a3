package seqio

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"
)

func TestWhichInputsHaveBothMates(t *testing.T) {
	t.Chdir(t.TempDir())
	fastq := func(headers ...string) (text string) {
		for i, header := range headers {
			text += fmt.Sprintf("@%s\nACGT%s\n+\nIIIII\n", header, "ACGT"[i:i+1])
		}
		return text
	}
	read := func(flags int) string { return fmt.Sprintf("r%d\t%d\t*\t0\t0\t*\t*\t0\t0\tACGT\t*\n", flags, flags) }
	for name, c := range map[string]struct {
		files []string // each name, and then its text
		want  string
	}{
		"two files":         {[]string{"a", fastq("p 1:N:0", "q 1:N:0"), "b", fastq("q 2:Y:0")}, "--fastq_mergepairs a --reverse b"},
		"interleaved":       {[]string{"a", fastq("p/1", "p/2")}, "--interleaved_in"},
		"one after another": {[]string{"a", fastq("p 1:N:0") + strings.Repeat(fastq("q 1:N:0"), 2000) + fastq("p 2:N:0")}, "holds both"},
		"by their names":    {[]string{"s_R1.fq", fastq("p"), "s_R2.fq", fastq("p")}, "are mates"},
		"by their numbers":  {[]string{"s_1.fq", fastq("M:1:F:1:1:1:1"), "s_2.fq", fastq("M:1:F:1:1:1:1")}, "are mates"},
		"numbered samples":  {[]string{"s_1.fq", fastq("read1"), "s_2.fq", fastq("read1")}, ""},
		"from the SRA":      {[]string{"a", fastq("SRR1.1 1", "SRR1.1 1")}, "holds both"},
		"SAM":               {[]string{"a", read(77) + read(141)}, "samtools collate"},
		"first mates":       {[]string{"a_R1.fq", fastq("p 1:N:0"), "b_R1.fq", fastq("p 1:N:0"), "c", read(77)}, ""},
		"other reads":       {[]string{"a_R1.fq", fastq("p"), "a_R2.fq", fastq("q")}, ""},
		"one file twice":    {[]string{"a", fastq("SRR1.1"), "b", fastq("SRR1.1")}, ""},
		"alleles":           {[]string{"a", ">TH01/1\nACGT\n>TH01/2\nACGA\n"}, ""},
	} {
		var files []string
		for i := 0; i < len(c.files); i += 2 {
			if err := os.WriteFile(c.files[i], []byte(c.files[i+1]), 0o600); err != nil {
				t.Fatal(err)
			}
			files = append(files, c.files[i])
		}
		r := NewReader(files, Flags{}, nil)
		r.RefuseMates = true
		var err error
		for err == nil {
			_, err = r.Read()
		}
		if errors.Is(err, io.EOF) != (c.want == "") || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v", name, err)
		}
		_ = r.Close()
	}
}
