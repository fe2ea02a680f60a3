package seqio

import (
	"fmt"
	"strings"
	"testing"
)

// readWhole shows every field of each record.
func readWhole(files []string, f Flags, warn func(string)) ([]string, error) {
	r := NewReader(files, f, warn)
	defer func() { _ = r.Close() }()
	return collect(func() (string, error) {
		record, err := r.Read()
		shown := fmt.Sprintf("%d:%s[%s]%s", record.File, show(record), record.Header, record.Raw)
		if record.Qual != nil {
			shown += "+" + string(record.Qual)
		}
		if record.Placeholder {
			shown += "!"
		}
		return shown, err
	})
}

func TestWholeRecords(t *testing.T) {
	check(t, readWhole, []example{
		{
			name: "each format", in: "@e\n\n+\n\n@a x\nAc\n-t\n+\n12\n34\n", more: []string{">b y z\nac g\nT\n", "seq\ngg\n"}, flags: Flags{Ungap: true},
			want: "0:e=[e]+|0:a=ACT[a x]Ac-t+1234|1:b=ACGT[b y z]acgT|2:4=GG[4]gg",
		},
		{
			name: "placeholders", in: "id,seq\na,ACGTACGTACGX\nb,NA\nc,\nd,No data\ne,ACGTACGTACGTACGTACGTR\n", warnings: []string{`line 3: the cell "NA" is no sequence`},
			want: "0:a=ACGTACGTACGX[a]ACGTACGTACGX|0:b=NA[b]NA!|0:c=[c]!|0:d=NODATA[d]Nodata!|0:e=ACGTACGTACGTACGTACGTR[e]ACGTACGTACGTACGTACGTR",
		},
		{name: "proteins are no words", in: "id,seq\na,MKVLE\nb,GAT\n", want: "0:a=MKVLE[a]MKVLE|0:b=GAT[b]GAT"},
		{name: "text has no placeholders", in: "id,seq\na,NA\n", flags: text, want: "0:a=NA[a]NA"},
	})
}

func TestQualitiesStayWithTheirBases(t *testing.T) {
	readQualities := func(files []string, f Flags, warn func(string)) ([]string, error) {
		r := NewReader(files, f, warn)
		defer func() { _ = r.Close() }()
		return collect(func() (string, error) {
			record, err := r.Read()
			return string(record.AppendQual(append(record.Seq, '+'))), err
		})
	}
	check(t, readQualities, []example{
		{name: "wrapped", in: "@a\nac\nGT\n+\n12\n34\n", want: "ACGT+1234"},
		{name: "a blank", in: "@a\nac g\u00a0T\n+\n1234567\n", want: "ACGT+1247"},
		{name: "gaps dropped", in: "@a\n-a.cg--\n+\n1234567\n", flags: Flags{Ungap: true}, want: "ACG+245"},
		{name: "gaps kept", in: "@a\na -c\n+\n1234\n", want: "A-C+134", warnings: []string{"gaps"}},
		{name: "none", in: ">a\nac g\n", want: "ACG+"},
	})
}

func TestAbundances(t *testing.T) {
	suffix := Flags{SizeSuffix: true}
	check(t, readRecords, []example{
		{name: "by name", in: "id,seq,n\na,AC,3\nb;size=9,GT,1e+05\n", flags: Flags{SizeCol: "N"}, want: "a;size=3=AC|b;size=100000=GT"},
		{name: "by number", in: "ACGT\t3\nGG\t0\nTT\t2\n", flags: Flags{SizeCol: "2"}, want: "1;size=3=ACGT|3;size=2=TT", warnings: []string{"no header", "record 2 (2): its abundance is 0"}},
		{name: "suffixes", in: ">a_1_30 x\nA\n>b_x2\nC\n>3-4\nG\n", flags: suffix, want: "a_1;size=30=A|b;size=2=C|3;size=4=G"},
		{name: "header fields", in: ">a x;count=3;\nA\n>b {\"count\":4}\nC\n>c|COUNT=5\nG\n", flags: Flags{SizeCol: "count"}, want: "a;size=3=A|b;size=4=C|c|COUNT=5;size=5=G"},
		{name: "after a blank", in: ">a x;size=3\nA\n>b x;size=2\nC\n", want: "a=A|b=C", warnings: []string{"pass --size-col size"}},
		{name: "in the id", in: ">a;size=3 x\nA\n", want: "a;size=3=A"},

		{name: "no suffix", in: ">a_1\nA\n>b7\nC\n", flags: suffix, err: "f1: record 2 (b7): --size-suffix, but"},
		{name: "no field", in: ">a\nA\n", flags: Flags{SizeCol: "n"}, err: "the header has no n=N"},
		{name: "a fraction", in: "seq,n\nA,0.5\n", flags: Flags{SizeCol: "n"}, err: `the abundance "0.5" is not a whole number`},
		{name: "an empty cell", in: "seq,n\nA,\n", flags: Flags{SizeCol: "n"}, err: `the abundance "" is not`},
	})
}

func TestIsPlainSeesEachByte(t *testing.T) {
	for c := range 256 {
		for at := range 11 {
			id := []byte("abcdefghijk")
			if id[at] = byte(c); isPlain(id) != (' ' <= c && c < 0x80) {
				t.Errorf("%q: got %v", id, isPlain(id))
			}
		}
	}
}

func TestOnBytesSeesEveryByte(t *testing.T) {
	a, b := strings.Repeat(">a\r\nACGT\r\n", 30000), "seq\nAC\n"
	r, total := NewReader(save(t, a, b), Flags{}, nil), 0
	r.OnBytes = func(n int64) { total += int(n) }
	if _, err := collect(func() (string, error) { _, err := r.Read(); return "", err }); err != nil || total != len(a+b) {
		t.Errorf("told of %d bytes of %d; error %v", total, len(a+b), err)
	}
}
