package seqio

import (
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"
)

// plainFASTA reads the FASTA that the guard accepts in the slow, evident way.
func plainFASTA(data string) (seqs []string) {
	for line := range strings.SplitSeq(data, "\n") {
		if strings.HasPrefix(line, ">") {
			seqs = append(seqs, "")
		} else if len(seqs) > 0 && !isComment([]byte(strings.TrimSpace(line))) {
			seqs[len(seqs)-1] += strings.ToUpper(strings.Join(strings.Fields(line), ""))
		}
	}
	return seqs
}

// plainFASTQ does the same for FASTQ, and returns false unless every record is whole.
func plainFASTQ(data string) (seqs []string, ok bool) {
	var lines []string
	for line := range strings.SplitSeq(data, "\n") {
		if line = strings.TrimSpace(line); line != "" && (len(lines) > 0 || !isComment([]byte(line))) {
			lines = append(lines, line)
		}
	}
	for len(lines) > 0 {
		plus := slices.IndexFunc(lines, func(line string) bool { return line[0] == '+' })
		if lines[0][0] != '@' || plus < 0 {
			return nil, false
		}
		seq := strings.Join(lines[1:plus], "")
		missing := len(seq)
		for lines = lines[plus+1:]; missing > 0 && len(lines) > 0; lines = lines[1:] {
			missing -= len(lines[0])
		}
		if missing != 0 {
			return nil, false
		}
		seqs = append(seqs, strings.ToUpper(strings.Join(strings.Fields(seq), "")))
	}
	return seqs, true
}

// fuzzAgainst checks that ASCII input which is accepted has the sequences that plain finds.
func fuzzAgainst(f *testing.F, format string, examples []example, plain func(string) ([]string, bool)) {
	f.Helper()
	for _, e := range examples {
		f.Add(e.in)
	}
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, data string) {
		_, seqs, err := ReadAll(saveIn(t, dir, data), Flags{InFormat: format}, 1<<30, nil)
		if err != nil || strings.ContainsFunc(data, func(c rune) bool { return c == 0 || c > unicode.MaxASCII || c == '[' || c == '(' }) {
			return
		}
		want, ok := plain(strings.ReplaceAll(data, "\r", "\n"))
		if !ok || !slices.EqualFunc(seqs, want, func(a []byte, b string) bool { return string(a) == b }) {
			t.Fatalf("got %q, want %q (valid: %v)", seqs, want, ok)
		}
	})
}

func FuzzFASTA(f *testing.F) {
	fuzzAgainst(f, formatFASTA, fastaExamples, func(data string) ([]string, bool) { return plainFASTA(data), true })
}

func FuzzFASTQ(f *testing.F) { fuzzAgainst(f, formatFASTQ, fastqExamples, plainFASTQ) }

var longCount = regexp.MustCompile(`\d{6}`)

// FuzzAnyInput drives the telling of formats and layouts. Whatever the input, the result is one line
// of error or records fit to be written, and saving it on Windows changes nothing.
func FuzzAnyInput(f *testing.F) {
	for _, e := range slices.Concat(headedExamples, headlessExamples, textExamples, pairExamples, fastaExamples, fastqExamples, programTables, bracketExamples) {
		for _, paired := range []bool{false, true} {
			f.Add(e.in, e.flags.SeqCol, e.flags.IDCol, e.flags.Text, paired)
		}
	}
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, data, seqCol, idCol string, isText, paired bool) {
		if longCount.MatchString(data) {
			t.Skip("bracket notation could expand to a gigabyte")
		}
		flags, read := columns(seqCol, idCol), readRecords
		if flags.Text = isText; paired {
			read = readPairs
		}
		files := saveIn(t, dir, data, "\ufeff"+strings.ReplaceAll(data, "\n", "\r\n"))
		got, err := read(files[:1], flags, nil)
		if err != nil {
			if !strings.HasPrefix(err.Error(), files[0]+": ") || strings.Count(err.Error(), "\n") > strings.Count(seqCol+idCol, "\n") {
				t.Fatalf("the error is not one line that names the file: %v", err)
			}
			return
		}
		for _, record := range got {
			if isText && !utf8.ValidString(record) || !isText && strings.ContainsAny(record, "\t\n") {
				t.Fatalf("got the record %q", record)
			}
		}
		if !utf8.ValidString(data) || strings.ContainsAny(data, "\r\x00\ufeff") {
			return
		}
		if again, err := read(files[1:], flags, nil); err != nil || !slices.Equal(got, again) {
			t.Fatalf("got %q, but with a mark and CRLF %q, error %v", got, again, err)
		}
	})
}
