package folders

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestExpand(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"fastq_pass/barcode10/a_0.fastq.gz": "damaged", "fastq_pass/barcode9/a_10.FQ": "", "fastq_pass/barcode9/a_2.fq": "",
		"fastq_pass/barcode9/._a_2.fq": "", "fastq_pass/unclassified/a_unclassified_0.fq": "", "fastq_fail/a.fq": "",
		"bam_pass/a.bam": "", "bam_pass/a.bam.bai": "BAI\x01\x00", "other/reads.txt": "@r\nACGT\n+\nIIII\n", "other/contigs": ">c\nACGT\n",
		"other/s_S1_L001_I1_001.fastq": "", "other/Undetermined_S0_R1_001.fastq": "", "other/ref.dict": "@HD\tVN:1\n@SQ\tSN:a\n",
		"other/m.fail_reads.bam": "", "other/a.fq.fai": "r\t4\n", "report.html": "<html>", "sequencing_summary.txt": "filename\n", "pod5/a.pod5": "\x8bPOD\x00",
	} {
		path := filepath.Join("run", name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	_ = os.Symlink("..", "run/other/loop") // where links cannot be made, there is no loop to test
	for names, want := range map[string]string{
		"run": "run/fastq_pass/barcode9/a_2.fq run/fastq_pass/barcode9/a_10.FQ run/fastq_pass/barcode10/a_0.fastq.gz " +
			"run/other/contigs run/other/reads.txt",
		"- absent run/bam_pass run/fastq_fail": "- absent run/bam_pass/a.bam run/fastq_fail/a.fq",
		"run/fastq_pass/unclassified":          "run/fastq_pass/unclassified/a_unclassified_0.fq",
	} {
		var notes []string
		files, hadFolder, err := Expand(strings.Fields(names), func(note string) { notes = append(notes, note) })
		if got := filepath.ToSlash(strings.Join(files, " ")); err != nil || !hadFolder || got != want || (notes != nil) != (names == "run") {
			t.Errorf("%s: got %s (%v), with the notes %q", names, got, err, notes)
		}
	}
	if _, _, err := Expand([]string{"run/pod5"}, nil); err == nil || !strings.Contains(err.Error(), "no files of reads") {
		t.Errorf("got %v", err)
	}
}

func TestNaturalOrder(t *testing.T) {
	sorted := strings.Fields("2 02a 10 a a01 a1 a1.fq a2 a2b1 a2b10 a10 a99999999999999999999 b")
	for i, a := range sorted {
		for j, b := range sorted {
			if got := Compare(a, b); got < 0 != (i < j) || got == 0 != (i == j) {
				t.Errorf("%s and %s give %d", a, b, got)
			}
		}
	}
	if !slices.IsSortedFunc([]string{"", "a"}, Compare) {
		t.Error("the empty name is not first")
	}
}
