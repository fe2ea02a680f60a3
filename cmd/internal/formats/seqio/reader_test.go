package seqio

import (
	"strings"
	"testing"
)

// limited is ReadAll with small limits.
func limited(maxLength, maxSymbols int) readFunc {
	return func(files []string, f Flags, warn func(string)) (all []string, err error) {
		r := NewReader(files, f, warn)
		r.maxLength = maxLength
		ids, seqs, err := readAll(r, maxSymbols)
		for i, id := range ids {
			all = append(all, show(Record{ID: []byte(id), Seq: seqs[i]}))
		}
		return all, err
	}
}

func TestReadAll(t *testing.T) {
	check(t, limited(4, 8), []example{
		{name: "repeated ids", in: ">x\nA\n>x\nC\n", more: []string{">x\nG\n"}, want: "x=A|x_2=C|x_3=G", warnings: []string{"(2 of 3 records): record 2 is now x_2"}},
		{name: "at the limits", in: ">a\nAC\nGT\n>b\nGGTA\n", want: ab},
		{name: "long FASTA", in: ">a\nACG\nTA\nC\n", err: "line 3: the sequence is longer than the limit of 4"},
		{name: "long FASTQ", in: "@a\nACGTA\n+\nIIIII\n", err: "line 2: the sequence is longer"},
		{name: "long cell", in: "seq\nACGTA\n", err: "line 2: the sequence is longer"},
		{name: "too much in all", in: ">a\nACGT\n", more: []string{">b\nACGT\n>c\nA\n"}, err: "f2: record 2 takes the input past the limit of 8"},
	})
}

func TestReadAllKeepsEverySequence(t *testing.T) {
	var file strings.Builder
	sequence := func(i int) string { return strings.Repeat(string(rune('A'+i%26)), i*1000) }
	for i := range 80 {
		file.WriteString(">\n" + sequence(i) + "\n")
	}
	_, seqs, err := ReadAll(save(t, file.String()), Flags{}, 1<<30, nil)
	if err != nil || len(seqs) != 80 {
		t.Fatalf("got %d sequences, error %v", len(seqs), err)
	}
	for i, seq := range seqs {
		if string(seq) != sequence(i) {
			t.Errorf("sequence %d has changed", i)
		}
	}
}

func TestStandardInputOnlyOnce(t *testing.T) {
	for _, read := range []readFunc{readRecords, readPairs} {
		if _, err := read([]string{"-", "-"}, Flags{}, nil); err == nil || !strings.Contains(err.Error(), "twice") {
			t.Errorf("got error %v", err)
		}
	}
}

// TestLiteralFoldsEachByte puts every byte at every offset of the words that foldLetters takes.
func TestLiteralFoldsEachByte(t *testing.T) {
	for c := range 256 {
		want := string([]byte{byte(c)})
		if 'a' <= c && c <= 'z' {
			want = strings.ToUpper(want)
		} else if strings.TrimSpace(want) == "" {
			want = ""
		}
		for at := range 18 {
			got, err := Literal(" "+strings.Repeat("z", at)+string([]byte{byte(c)})+"aAzZaAzZa", Flags{}, nil)
			if err != nil || string(got) != strings.Repeat("Z", at)+want+"AAZZAAZZA" {
				t.Fatalf("byte %#x at %d: got %q, error %v", c, at, got, err)
			}
		}
	}
}

func TestLiteralText(t *testing.T) {
	if got, err := Literal("Hé -", text, nil); err != nil || string(got) != "Hé -" {
		t.Errorf("got %q, error %v", got, err)
	}
	if _, err := Literal("\xe9", text, nil); err == nil {
		t.Error("bytes that are not UTF-8 passed as text")
	}
}

func TestCheck(t *testing.T) {
	fasta := columns("1", "")
	fasta.InFormat = formatFASTA
	for f, fine := range map[Flags]bool{
		{}: true, columns("dna", "2"): true, {Text: true, Ungap: true}: true,
		columns("0", ""): false, columns("", "-1"): false, fasta: false, {InFormat: formatLines, FullID: true}: false,
	} {
		if err := f.Check(); (err == nil) != fine {
			t.Errorf("%+v: got error %v", f, err)
		}
	}
}
