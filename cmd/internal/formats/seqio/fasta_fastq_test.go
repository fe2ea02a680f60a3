package seqio

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

var fastaExamples = []example{
	{name: "wrapped", in: ">a one\nACgt\nAC\n\n>b\ttwo\nG G\tT\u00a0A", want: "a=ACGTAC|b=GGTA"},
	{name: "full id", in: ">a  one\ttwo \nAC\n", flags: Flags{FullID: true}, want: "a  one two=AC"},
	{name: "odd ids", in: ">007\nA\n>\"q\"\nA\n>#x;size=3\nA\n> 名\nA\n>>y@\nA\n", want: `007=A|"q"=A|#x;size=3=A|名=A|>y@=A`},
	{name: "empty ids and sequences", in: ">\nAC\nGT\n>b\n>\n", want: "1=ACGT|b=|3="},
	{name: "symbols", in: ">a\nN*#$\n", want: "a=N*#$"},
	{name: "gaps", in: ">a\nA-C\n>b\nA.C\n", more: []string{">c\n-\n"}, want: "a=A-C|b=A.C|c=-", warnings: []string{"f1: line 2: gaps"}},
	{name: "ungap", in: ">a\nA-C.\n>b\n--\n", flags: Flags{Ungap: true}, want: "a=AC|b="},
	{name: "digits", in: ">a\n1 acgt\n5 a\n", want: "a=1ACGT5A", warnings: []string{`line 2: "1" is no base`}},
	{name: "comments", in: "My reads\n>a\n;x > y\nAC\n#z\n!\nGT\n", want: "a=ACGT", warnings: []string{"line 2: the text above"}},
	{name: "a comment within", in: ">a\n;x\nAC\n", want: "a=AC", warnings: []string{"line 2: this comment"}},
	{name: "many comments above", in: strings.Repeat("# x\n", 500) + ">a\nAC\n", want: "a=AC", warnings: []string{"line 501"}},
	{name: "mark between files", in: "\ufeff>a\r\nAC\r\n\ufeff>b\r\nGT\r\n", want: "a=AC|b=GT"},
	{name: "id in a code page", in: ">\xe9\nAC\n>\xe8\nAC\n", want: "\xe9=AC|\xe8=AC", warnings: []string{"not UTF-8"}},
	{name: "text", in: "# x\n>a\n Hé>@\n#b-\n", flags: text, want: "a= Hé>@#b-", warnings: []string{"reading it as FASTA", "comment"}},
	{name: "text that starts with > once ungapped", in: ">a\n->b\n", flags: Flags{Text: true, Ungap: true, InFormat: formatFASTA}, want: "a=>b"},
	{name: "column flag", in: ">a\nAC\n", flags: columns("2", ""), want: "a=AC", warnings: []string{"not a table"}},
	{name: "pasted", in: ">a\tAC\n>b\tGT\n", want: "a=|b=", warnings: []string{"every sequence is empty"}},

	{name: "run together", in: ">a\nACGT>b\nGG\n", err: "f1: line 2: a > or @ inside"},
	{name: "then FASTQ", in: ">a\nAC\n@b\nGG\n+\nII\n", err: "line 3: a > or @ inside"},
	{name: "indented header", in: " >a\nAC\n>b\nGG\n", err: "line 1: a > stands after blanks"},
	{name: "no header", in: "ACGT\n", flags: Flags{InFormat: formatFASTA}, err: "no line starts with >"},
	{name: "text in a code page", in: ">a\nok\n\xe9\n", flags: text, err: "line 3: the text is not UTF-8"},
}

var fastqExamples = []example{
	{name: "marks in qualities", in: "@a x\nACgt\n+a x\n@III\n@b\nGG\n+\n+>\n@c\nT\n+\n#", want: "a=ACGT|b=GG|c=T"},
	{name: "wrapped", in: "@a\nAC\nGT\n+\nII\n@I\n@b\nACGTA\n+\nII\n@I\n+\n", want: "a=ACGT|b=ACGTA"},
	{name: "empty", in: "@a\n\n+\n\n@\nA\n+\nI\n@c\n\n+\n\n", want: "a=|2=A|c="},
	{name: "blanks", in: "\r\n@a \r\nAC \r\n+ \r\nII \r\n\r\n", want: "a=AC"},
	{name: "ungap", in: "@a\nA-C\n+\nIII\n", flags: Flags{Ungap: true}, want: "a=AC"},
	{name: "comment above", in: "# run 7\n@a\nAC\n+\nII\n", want: "a=AC", warnings: []string{"line 1: this comment"}},
	{name: "text", in: "@a\n>c@ \n+\nIIII\n", flags: text, want: "a=>c@ ", warnings: []string{"reading it as FASTQ"}},
	{name: "each file in its own format", in: "@a\nAC\n+\nII\n", more: []string{">b\nGT", "", "seq\nTT\n"}, want: "a=AC|b=GT|3=TT", warnings: []string{"f3: no records"}},

	{name: "cut", in: "@a\nAC\n+\nII\n@b\nAC", err: "f1: line 6: the FASTQ record from line 5 is cut short"},
	{name: "long quality", in: "@a\nAC\n+\nIII\n", err: "line 4: the quality (length 3) does not match the sequence (length 2)"},
	{name: "short quality", in: "@a\nACG\n+\nII\n@bb\nA\n+\nI\n", err: "line 4: the quality (length 2) does not match the sequence (length 3)"},
	{name: "no quality, and the next record as long", in: "@a\nACGTACG\n+\n@b\nAC\n+\nII\n", err: "does not match"},
	{name: "no plus line", in: "@a\nAC\n@b\nAC\n+\nIIIIII\n", err: "line 3: the FASTQ record from line 1 has no + line"},
	{name: "then FASTA", in: "@a\nAC\n+\nII\n>b\nAC\n", err: "line 5: a FASTA header"},
	{name: "head cut off", in: "+\nII\n@b\nAC\n+\nII\n", err: "line 1: a FASTQ record must start with @"},
	{name: "SAM", in: "@HD\tVN:1.6\nr\t4\t*\n", flags: Flags{InFormat: formatFASTQ}, err: "this is SAM"},
}

func TestFASTA(t *testing.T) { check(t, readRecords, fastaExamples) }

func TestFASTQ(t *testing.T) { check(t, readRecords, fastqExamples) }

func TestFASTQCutAtEveryByte(t *testing.T) {
	records := []string{"@a x\nACGT\n+a x\n@II+\n", "@b\nAC\nGTA\n+\n+I\n@II\n", "@c\nT\n+\n@\n"}
	want, data := []string{"a=ACGT", "b=ACGTA", "c=T"}, strings.Join(records, "")
	whole := map[int]int{0: 0} // records in a file of that size
	for i := range records {
		size := len(strings.Join(records[:i+1], ""))
		whole[size], whole[size-1] = i+1, i+1
	}
	for size := range len(data) + 1 {
		got, err := readRecords(save(t, data[:size]), Flags{}, nil)
		count, between := whole[size]
		if between != (err == nil) || between && !slices.Equal(got, want[:count]) {
			t.Errorf("cut to %q: got %q, error %v", data[:size], got, err)
		}
	}
}

// TestRandomRecords crosses the buffers of infile at many offsets.
func TestRandomRecords(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	letters := func(alphabet string, n int) []byte {
		out := make([]byte, n)
		for i := range out {
			out[i] = alphabet[random.IntN(len(alphabet))]
		}
		return out
	}
	wrap := func(line []byte, width int) (out []byte) {
		for part := range slices.Chunk(line, width) {
			out = append(append(out, part...), '\n')
		}
		return out
	}
	var fasta, fastq, tsv strings.Builder
	var want []string
	tsv.WriteString("id\tseq\n")
	for i := range 3000 {
		length, width := random.IntN(1<<random.IntN(9)), 1+random.IntN(100)
		if i%1000 == 1 {
			length, width = 300_000, 1+random.IntN(600_000)
		}
		seq := letters("ACGTacgtnZz*", length)
		want = append(want, fmt.Sprintf("r%d=%s", i, strings.ToUpper(string(seq))))
		fmt.Fprintf(&fasta, ">r%d >x\n%s", i, wrap(seq, width))
		fmt.Fprintf(&fastq, "@r%d @x\n%s+\n%s", i, wrap(seq, width), wrap(letters("@+>I#;", length), width))
		fmt.Fprintf(&tsv, "r%d\t%s\n", i, seq)
	}
	for _, file := range save(t, fasta.String(), fastq.String(), tsv.String()) {
		if got, err := readRecords([]string{file}, Flags{}, nil); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %d records, not all right; error %v", file, len(got), err)
		}
	}
}
