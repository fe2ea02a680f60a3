package e2e_test

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"wad/internal/testkit"
)

// formatSuite returns Biopython's FASTA and FASTQ files: those that are valid, or the others.
func formatSuite(t *testing.T, valid bool) []string {
	t.Helper()
	files, err := filepath.Glob(filepath.Join(testkit.Shared(t, "data/formats"), "*", "*"))
	if err != nil || len(files) == 0 {
		t.Fatalf("no files, error %v", err)
	}
	return slices.DeleteFunc(files, func(file string) bool { return strings.HasPrefix(filepath.Base(file), "error_") == valid })
}

func TestValidFilesReadAsSeqkitReadsThem(t *testing.T) {
	requirePeer(t, "seqkit")
	// seqkit refuses the files with comments, which hold the same record as this one.
	twin := strings.NewReplacer("aster_blast.pro", "aster.pro", "aster_pearson.pro", "aster.pro")
	files := formatSuite(t, true)
	var twins []string
	for _, file := range files {
		twins = append(twins, twin.Replace(file))
	}
	records := succeed(t, "", "seqkit", slices.Concat([]string{"fx2tab", "--only-id", "--no-qual", "--length"}, twins)...)

	// Every record, as a query, is at edit distance 0 from seqkit's, and its length from nothing.
	reference := tempFile(t, "seqkit.tsv", "id\tsequence\tlength\nnothing\t\t0\n"+records)
	args := slices.Concat([]string{"--no-header", "-m", "levenshtein", "--ref", reference}, files)
	got, want := slices.Collect(strings.Lines(succeed(t, "", "wad-matrix", args...))), slices.Collect(strings.Lines(records))
	if len(got) != len(want) {
		t.Fatalf("got %d records, want %d", len(got), len(want))
	}
	for i := range got {
		row, record := strings.Fields(got[i]), strings.Fields(want[i])
		if id, length := record[0], record[len(record)-1]; row[0] != id || row[1] != length || row[2+i] != "0" {
			t.Errorf("got %s of length %s at distance %s, want %s of length %s", row[0], row[1], row[2+i], id, length)
		}
	}
}

func TestBrokenFilesAreRefusedWithTheirLine(t *testing.T) {
	// The rest of the suite is wrong only in what is never used: quality codes, or the + line's title.
	lines := map[string]string{
		"double_qual": "13", "double_seq": "15", "long_qual": "16", "no_qual": "5", "qual_null": "4", "short_qual": "12",
		"trunc_at_plus": "19", "trunc_at_qual": "19", "trunc_at_seq": "18", "trunc_in_plus": "19",
		"trunc_in_qual": "20", "trunc_in_seq": "18", "trunc_in_title": "17",
	}
	for _, file := range formatSuite(t, false) {
		line, broken := lines[strings.TrimSuffix(strings.TrimPrefix(filepath.Base(file), "error_"), ".fastq")]
		r := execute(t, "", "wad-matrix", file)
		oneLine := regexp.MustCompile(`\Awad-matrix: ` + regexp.QuoteMeta(file) + `: line ` + line + `: .+\n\z`)
		if broken && (r.code != 1 || r.stdout != "" || !oneLine.MatchString(r.stderr)) || !broken && r.code != 0 {
			t.Errorf("%s: exit %d: %s", file, r.code, r.stderr)
		}
	}
}

func asUTF16(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func asGzip(t *testing.T, text string) string {
	t.Helper()
	var data bytes.Buffer
	w := gzip.NewWriter(&data)
	w.Name = "r"
	if _, err := w.Write([]byte(text)); err != nil {
		t.Fatal(err)
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return data.String()
}

func TestSavedFormsGiveTheCleanResult(t *testing.T) {
	const table = "label\tsample_id\tsequence\nx\tré\tACGTAC\ny\t007\tGGTA\n"
	want := succeed(t, table, "wad-matrix")
	csv := strings.ReplaceAll(table, "\t", ",")
	var saved []string
	for _, clean := range []string{">ré\nACGT\nAC\n>007\nGGTA\n", "@ré\nACGTAC\n+\n@IIIII\n@007\nGGTA\n+\nIIII\n", table} {
		crlf := strings.ReplaceAll(clean, "\n", "\r\n")
		saved = append(saved, "\ufeff"+crlf, strings.ReplaceAll(clean, "\n", "\r"), strings.TrimSuffix(clean, "\n"),
			"\n"+strings.ReplaceAll(clean, "\n", " \n\n"), "# exported today\n"+clean,
			asUTF16(crlf, binary.LittleEndian), asGzip(t, asUTF16(clean, binary.BigEndian)))
	}
	saved = append(saved,
		"Run 7,,\n,,\n"+csv+",,\n", "sep=;\n"+strings.ReplaceAll(table, "\t", ";"),
		strings.ReplaceAll(csv, ",", " , "), strings.ReplaceAll(csv, "\n", ",,\n"),
		regexp.MustCompile(`[^,\n]+`).ReplaceAllString(csv, `"$0"`))
	for _, input := range saved {
		if r := execute(t, input, "wad-matrix"); r.code != 0 || r.stdout != want {
			t.Errorf("%q: exit %d: %s%s", input, r.code, r.stdout, r.stderr)
		}
	}
}

// The packages that read try the cuts of every format. This shows that they reach the exit status.
func TestCutInputNeverSucceeds(t *testing.T) {
	const record = "@a\nAC\n+\nII"
	member := asGzip(t, record+"\n")
	ref := tempFile(t, "ref.fa", ">r\nAG\n")
	commands := [][]string{{"wad-matrix"}, {"wad-pair", "-", ref}, {"wad-matrix", "--ref", ref}, {"wad-thetas", ref, "-"}, {"wad-variants"}}
	for whole, rest := range map[string]string{record + "\n": record, member: member} {
		for size := 1; size < len(rest); size++ {
			command := commands[size%len(commands)]
			r := execute(t, whole+rest[:size], command[0], command[1:]...)
			if r.code != 1 || !strings.Contains(r.stderr, "cut short") {
				t.Errorf("%s on %q: exit %d: %s", command, whole+rest[:size], r.code, r.stderr)
			}
		}
	}
}

func TestBinaryInputIsRefused(t *testing.T) {
	program, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range []string{program, tempFile(t, "r.cram", "CRAM\x03\x00"), tempFile(t, "t.csv", "PK\x03\x04")} {
		if r := execute(t, "", "wad-matrix", file); r.code != 1 || !strings.Contains(r.stderr, "binary data") {
			t.Errorf("%s: exit %d: %s", file, r.code, r.stderr)
		}
	}
}
