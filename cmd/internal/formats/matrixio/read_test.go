package matrixio

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"wad/cmd/internal/input/infile"
)

// read is Read on texts in place of files.
func read(threads int, texts ...string) (in *Input, warnings string, err error) {
	warn := func(message string) { warnings += message + "\n" }
	r := &reader{Options: Options{threads, warn, func(int64) {}}, several: len(texts) > 1}
	for k, text := range texts {
		file, err := infile.New(strings.NewReader(text), "file"+strconv.Itoa(k+1), warn)
		if err != nil {
			return nil, warnings, err
		}
		err = r.read(file)
		if _ = file.Close(); err != nil {
			return nil, warnings, err
		}
	}
	in, err = r.finish()
	return in, warnings, err
}

// spell gives the ids, then the known distances in the order of the upper triangle.
func spell(in *Input) string {
	known := map[int]float64{}
	for p := range in.Distances.Pairs() {
		known[min(p.I, p.J)*len(in.IDs)+max(p.I, p.J)] = p.Distance
	}
	text := strings.Join(in.IDs, "|") + ":"
	for _, k := range slices.Sorted(maps.Keys(known)) {
		text += fmt.Sprint(" ", known[k])
	}
	return text
}

const (
	abc      = "a|b|c: 0.5 0.75 0.25"
	abcWhole = "a|b|c: 3 14 12"
	ours     = "\ta\tb\tc\na\t0\t0.5\t0.75\nb\t0.5\t0\t0.25\nc\t0.75\t0.25\t0\n"
	abcRows  = "a\ta\t0\na\tb\t0.5\na\tc\t0.75\nb\tb\t0\nb\tc\t0.25\nc\tc\t0\n"
	shard1   = "a\ta\t0\na\tb\t0.5\na\tc\t0.75\nc\tc\t0\n"
	shard2   = "b\tb\t0\nb\tc\t0.25\n"
)

func framed(keys, rows string, records int) string {
	return fmt.Sprintf("#wad-pairs 1 metric=wad rho=0.6 %s\nid1\tid2\tdistance\n%s#wad-pairs end rows=%d records=%d digest=0123456789abcdef\n",
		keys, rows, strings.Count(rows, "\n"), records)
}

var valid = []struct{ name, text, want, warning string }{
	{name: "square", text: ours, want: abc},
	{name: "no records", text: "\n", want: ":", warning: "no records"},
	{name: "one record", text: "\ta\na\t0\n", want: "a:"},
	{name: "one numbered record", text: "\t7\n7\t0\n", want: "7:"},
	{name: "numbered records", text: "\t12\t0\n12\t0\t5\n0\t5\t0\n", want: "12|0: 5"},
	{name: "awkward ids", text: "\t\"q\"\t#x y\tNA\n\"q\"\t0\t1\t2\n#x y\t1\t0\t3\nNA\t2\t3\t0\n", want: `"q"|#x y|NA: 1 2 3`},
	{name: "ids like pandas's", text: "\t\"a\"\"b\"\tλ;size=3\n\"a\"\"b\"\t0\t1\nλ;size=3\t1\t0\n", want: `"a""b"|λ;size=3: 1`},
	{name: "repeated ids", text: "\ta\ta\na\t0\t1\na\t1\t0\n", want: "a|a_2: 1", warning: "repeated ids"},
	{name: "no header", text: ours[7:], want: abc},
	{name: "no header, two records", text: "\"a\"\t0\t0.5\nb\t0.5\t0\n", want: `"a"|b: 0.5`},
	{name: "rounding", text: "\ta\tb\na\t0\t0.1234567\nb\t0.12345671\t-0\n", want: "a|b: 0.1234567"},
	{name: "saved", text: "\ufeffDistances,,\r\n,,,\r\n, a ,b,c,\r\na, 0 ,0.5,0.75,\r\n\r\nb,0.5,0,0.25,\r\nc,0.75,0.25,0,\r\n,,,\r\n", want: abc, warning: "title"},
	{name: "scikit-bio", text: "# made by\tus\n\ta\tb\na\t0.0\t5e-01\n\nb\t0.5\t0.0\n", want: "a|b: 0.5"},

	{name: "mash triangle", text: "\t3\na\nb\t0.5\nc\t0.75\t0.25\n", want: abc},
	{name: "mash triangle -C", text: "\t2\nchr 0\nchr 1\t2.4e-05\n", want: "chr 0|chr 1: 2.4e-05"},
	{name: "mash triangle of one", text: "\t1\nE. coli K-12\n", want: "E. coli K-12:"},
	{name: "mash triangle -E", text: "b\ta\t0.5\t0\t65/1000\nc\ta\t0.75\t1e-9\t5/1000\nc\tb\t0.25\t0\t99/1000\n", want: abc},
	{name: "mash dist", text: "a\ta\t0\t0\t9/9\nb\ta\t0.5\t0\t1/9\na\tb\t0.5\t0\t1/9\nb\tb\t0\t0\t9/9\n", want: "a|b: 0.5"},
	{name: "mash dist -t", text: "#query" + ours, want: abc},
	{name: "snp-dists", text: "snp-dists 1.1.0\ta\tb\tc\na\t0\t3\t14\nb\t3\t0\t12\nc\t14\t12\t0\n", want: abcWhole},
	{name: "snp-dists -c", text: "snp-dists 1.1.0,1,2\n1,0,3\n2,3,0\n", want: "1|2: 3"},
	{name: "snp-dists -L", text: "snp-dists 1.1.0\ta\tb\tc\na\t0\nb\t3\t0\nc\t14\t12\t0\n", want: abcWhole},
	{name: "snp-dists -m", text: "a\ta\t0\na\tb\t3\nb\ta\t3\nb\tb\t0\n", want: "a|b: 3"},
	{name: "snp-dists -m -t -c", text: "sequence_1,sequence_2,distance\n1,1,0\n1,2,3\n2,1,3\n2,2,0\n", want: "1|2: 3"},
	{name: "skani --distance", text: "3\na\nb\t3.00\nc\t14.00\t12.00\n", want: abcWhole},
	{name: "skani --diagonal", text: "3\na\t0.00\nb\t3.00\t0.00\nc\t14.00\t12.00\t0.00\n", want: abcWhole},
	{name: "skani --full-matrix", text: "2\na 1\t0.00\t3.00\nb 2\t3.00\t0.00\n", want: "a 1|b 2: 3"},
	{name: "skani identities", text: "3\na\nb\t98.50\nc\t0.00\t0.00\n", want: "a|b|c: 98.5 0 0", warning: "identities"},

	{name: "phylip", text: "3\na 0 0.5 0.75\nb 0.5 0 0.25\nc 0.75 0.25 0\n", want: abc},
	{name: "phylip of none", text: "0\n", want: ":", warning: "no records"},
	{name: "phylip with numbers for names", text: "  2\n   1  0 5\n   2  5 0\n", want: "1|2: 5"},
	{name: "phylip lower", text: "    3\na         \nb          0.5\nc          0.75 0.25\n", want: abc},
	{name: "phylip lower with diagonal", text: "3\na 0.0\nb 0.5 0.0\nc 0.75 0.25 0.0\n", want: abc},
	{name: "phylip strict", text: "3\nE. coli    0 3 14\nSample 2   3 0 12\nHomo sapie14 12 0\n", want: "E. coli|Sample 2|Homo sapie: 3 14 12"},
	{name: "phylip strict lower", text: "3\nSample 1  \nSample 2   3\nSample 3   14\n 12\n", want: "Sample 1|Sample 2|Sample 3: 3 14 12"},
	{name: "phylip numbers in names", text: "3\nOutgroup   0.00 0.50 0.75\nStrain 0.1 0.50 0.00 0.25\nSt 1 2     0.75 0.25 0.00\n", want: "Outgroup|Strain 0.1|St 1 2: 0.5 0.75 0.25"},
	{name: "phylip numbers in names, lower", text: "3\nStrain 0.0\nStrain 0.1 0.50\nStrain 0.2 0.75 0.25\n", want: "Strain 0.0|Strain 0.1|Strain 0.2: 0.5 0.75 0.25"},
	{name: "phylip names against values", text: "2\nABCDEFGHIJ0.0 0.5\nKLMNOPQRST0.5 0.0\n", want: "ABCDEFGHIJ|KLMNOPQRST: 0.5"},
	{name: "phylip wrapped", text: "3\na          0 0.5\n 0.75\nb          0.5 0\n 0.25\nc          0.75\n 0.25\n 0\n", want: abc},
	{name: "phylip wrapped at the margin", text: "3\na 0 0.5\n0.75\nb 0.5 0\n0.25\nc 0.75 0.25\n0\n", want: abc},

	{name: "write.table", text: "\"a b\" \"c\\\"\"\n\"a b\" 0 0.5\n\"c\\\"\" 0.5 0\n", want: `a b|c": 0.5`},
	{name: "write.table with tabs", text: "\"1\"\t\"2\"\t\"3\"\n\"1\"\t0\t3\t14\n\"2\"\t3\t0\t12\n\"3\"\t14\t12\t0\n", want: "1|2|3: 3 14 12"},
	{name: "write.table with a corner", text: "\"\" \"a\" \"b\"\n\"a\" 0 1e-04\n\"b\" 1e-04 0\n", want: "a|b: 0.0001"},
	{name: "write.csv", text: "\"\",\"a,\"\"\",\"b\\\"\n\"a,\"\"\",0,0.5\n\"b\\\",0.5,0\n", want: `a,"|b\: 0.5`},
	{name: "write.csv2", text: "\"\";\"a\";\"b;size=2\"\n\"a\";0;0,5\n\"b;size=2\";0,5;0\n", want: "a|b;size=2: 0.5"},
	{name: "pandas", text: "name,a;size=2,b\na;size=2,0.0,0.5\nb,0.5,0.0\n", want: "a;size=2|b: 0.5"},
	{name: "pandas with tabs", text: "\t\"a\"\"b\"\tc\n\"a\"\"b\"\t0.0\t0.5\nc\t0.5\t0.0\n", want: `a"b|c: 0.5`},
	{name: "pandas index=False", text: "a,b,c\n0.0,0.5,0.75\n0.5,0.0,0.25\n0.75,0.25,0.0\n", want: abc},
	{name: "pandas index=False, numbered", text: "0,1,2\n0.0,0.5,0.75\n0.5,0.0,0.25\n0.75,0.25,0.0\n", want: "0|1|2: 0.5 0.75 0.25"},
	{name: "pandas index_label=False", text: "a,b\na,0.0,0.5\nb,0.5,0.0\n", want: "a|b: 0.5"},

	{name: "pairs", text: framed("future=1", abcRows, 3), want: abc},
	{name: "pairs of none", text: framed("", "", 0), want: ":", warning: "no records"},
	{name: "pairs without the frame", text: "#wad-pairs 1\t#wad-pairs 1\t0\n#wad-pairs 1\tc\t1\n\"b\"\t\"b\"\t0\nc\tc\t0\n", want: `#wad-pairs 1|"b"|c: 1`},
	{name: "pairs, all quoted", text: "\"a\"\t\"b\"\t\"0.5\"\n", want: "a|b: 0.5"},
	{name: "an id like the frame", text: framed("", "#wad-pairs end\t#wad-pairs end\t0\n", 1), want: "#wad-pairs end:"},
	{name: "shards", text: framed("shard=2/2 x=1", shard2, 3) + framed("shard=1/2 x=2", shard1, 3), want: abc},
	{name: "an empty shard", text: framed("shard=1/2", "a\ta\t0\n", 1) + framed("shard=2/2", "", 1), want: "a:"},
	{name: "nearest", text: framed("nearest=1", "a\ta\t0\na\tb\t1\nb\tb\t0\nb\ta\t1\nc\tc\t0\nc\ta\t2\n", 3), want: "a|b|c: 1 2"},
}

func TestLayouts(t *testing.T) {
	for _, c := range valid {
		in, warnings, err := read(2, c.text)
		switch {
		case err != nil:
			t.Errorf("%s: %v", c.name, err)
		case spell(in) != c.want:
			t.Errorf("%s: got %s, want %s", c.name, spell(in), c.want)
		case !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "":
			t.Errorf("%s: warnings %q, want %q", c.name, warnings, c.warning)
		}
	}
}

// A cut may only pass if it changes nothing, or leaves whole lines of a list that admits its doubt.
func TestCutAtEveryByte(t *testing.T) {
	for _, c := range valid {
		for end := range len(c.text) {
			in, _, err := read(1, c.text[:end])
			if err == nil && spell(in) != c.want && (in.Doubt == "" || c.text[end-1] != '\n') {
				t.Errorf("%s: %q is read as %s", c.name, c.text[:end], spell(in))
			}
		}
	}
}

var invalid = []struct {
	texts []string
	want  string
}{
	{[]string{""}, "file1: is empty"},
	{[]string{">a\nACGT\n"}, "pipe them through wad-matrix"},
	{[]string{"@a\nACGT\n+\nIIII\n"}, "pipe them through wad-matrix"},
	{[]string{"label\tsample_id\tsequence\nx\t1\tACGT\n"}, "pipe them through wad-matrix"},
	{[]string{"ACGTACGT\nACGTACGA\n"}, "pipe them through wad-matrix"},
	{[]string{"EI,  first-1,  CCAGCTGCAT\nEI,  second-2,  AGACCCGCCG\n"}, "pipe them through wad-matrix"},
	{[]string{"{\"a\":1,\"b\":2}\n"}, "neither a distance matrix nor a list"},
	{[]string{ours[:20]}, "cut short"},
	{[]string{ours[:33]}, "2 of 3 rows"},
	{[]string{ours + "d\t1\t1\t1\n"}, "line 5: the matrix is not square"},
	{[]string{ours, ours}, "only input"},
	{[]string{"\ta\tb\na\t0\t1\t2\nb\t1\t0\n"}, `line 2: row "a" has 3 values, not 2`},
	{[]string{"\ta\tb\na\t0\t1\nb\t1\n"}, `line 3: row "b" has 1 values, not 2`},
	{[]string{"\tr1\tr2\nq1\t1\t2\nq2\t3\t4\n"}, "--ref"},
	{[]string{"#query\tr1\tr2\nq1\t1\t2\n"}, `row 1 is "q1" but column 1 is "r1"`},
	{[]string{"\ta\tb\na\t0\t1\nb\t1.00001\t0\n"}, `line 3: row "b", column "a" is 1.00001, but 1 the other way round`},
	{[]string{"\ta\tb\na\t0\t-1\nb\t-1\t0\n"}, `row "a", column "b" is negative`},
	{[]string{"\ta\tb\na\t0\tNaN\nb\tNaN\t0\n"}, `row "a", column "b" is "NaN"`},
	{[]string{"\ta\tb\na\t0\t1e999\nb\tinf\t0\n"}, "not a finite number"},
	{[]string{"\ta\tb\na\t0\t0x1p2\nb\t4\t0\n"}, "not a finite number"},
	{[]string{"\ta\tb\na\t0\t1,234\nb\t1,234\t0\n"}, "with a comma"},
	{[]string{",a,b\na,0.0,\nb,0.5,0.0\n"}, `row "a", column "b" is empty`},
	{[]string{"\ta\tb\na\t1\t0.5\nb\t0.5\t1\n"}, "similarities"},
	{[]string{"2\na\t100.00\nb\t98.00\t100.00\n"}, "similarities"},
	{[]string{"2\na 1.0\nb 0.9 1.0\n"}, "similarities"},
	{[]string{"2\nabcde 1.00\nfghij 0.90 1.00\n"}, "similarities"},
	{[]string{"3\na\nb 0.5\nabcde 0.75 0.125 0.1\n"}, `row "abcde" has 3 values, not 2`},
	{[]string{"3\na\nb 0.5\nc 0.75 0.25 0.1\n"}, `row "c" has 3 values, not 2`},
	{[]string{"\t\t\n2\na 0 1\nb 1 0 2\n"}, `row "b" has 3 values, not 2`},
	{[]string{"2\na 0 x\nb 1 0\n"}, `row "a", column "b" is "x"`},
	{[]string{"\t2\na\nb\t0.25"}, "no line end"},
	{[]string{"1000000000\na 0\n"}, "limit of 100000"},
	{[]string{"99999999999999999999999\n"}, "limit of 100000"},
	{[]string{"Ref_file\tQuery_file\tANI\tAlign_fraction_ref\na\tb\t99\t80\n"}, "identities"},
	{[]string{"a\tb\t1\nb\ta\t2\n"}, "not symmetric"},
	{[]string{"a\tb\t1\nb\tb\t1\n"}, "similarities"},
	{[]string{"a\tb\t1\nb\tc\t1\t2\n"}, "line 2: the row has more"},
	{[]string{"a\tb\t1\nc\tNA\tNA\n"}, "--ref"},
	{[]string{"a\tb\t1\n", framed("", abcRows, 3)}, "cannot be read as one"},
	{[]string{framed("ref=true", "q\tr\t1\n", 1)}, "--ref"},
	{[]string{"#wad-pairs 2\n"}, `version "2"`},
	{[]string{framed("shard=3/2", "", 1)}, "shard=3/2"},
	{[]string{framed("shard=1/2", shard1, 3)}, "shard 2/2 is missing"},
	{[]string{framed("shard=2/2000000000", shard2, 3)}, "shard 1/2000000000 is missing"},
	{[]string{framed("shard=1/2", shard1, 3), ""}, "file2: is empty"},
	{[]string{framed("shard=1/2", shard1, 3), framed("shard=1/2", shard1, 3)}, "file2: line 1: shard 1/2 is repeated"},
	{[]string{framed("", abcRows, 3) + framed("", abcRows, 3)}, "the list is repeated"},
	{[]string{framed("shard=1/2", shard1, 3), framed("shard=2/3", shard2, 3)}, "different run"},
	{[]string{framed("shard=1/2", shard1, 3), framed("shard=2/2 max-dist=1", shard2, 3)}, "max-dist is 1, not unset"},
	{[]string{framed("shard=1/2", shard1, 3), strings.Replace(framed("shard=2/2", shard2, 3), "def", "fff", 1)}, "digest is"},
	{[]string{framed("shard=1/2", shard1, 3)[:62] + framed("shard=2/2", shard2, 3)}, "shard 1/2 is cut short"},
	{[]string{framed("shard=1/2", shard1, 3)[:65] + framed("shard=2/2", shard2, 3)}, "shard 1/2 is cut short"},
	{[]string{strings.Replace(framed("max-dist=1", abcRows, 3), "a\tc\t0.75\n", "", 1)}, "5 rows, but its last line says rows=6"},
	{[]string{framed("", abcRows, 1000000000)}, "rows for 3 records"},
	{[]string{framed("", "a\ta\t0\nb\tb\t0\n", 2)}, "0 of the 1 pairs"},
	{[]string{framed("max-dist=0.6", abcRows, 3)}, "above the list's max-dist"},
	{[]string{framed("", "a\tb\t1\na\ta\t0\nb\tb\t0\n", 2)}, "sorted or filtered"},
	{[]string{framed("", "a\ta\t0\na\tb\t1\n", 1)}, `"b" is in a pair but`},
	{[]string{framed("", "a\ta\t0\na\ta\t0\n", 2)}, "two rows against itself"},
	{[]string{framed("", abcRows, 3) + "a\tb\t1\n"}, "follows the end"},
}

func TestErrorsNameTheCause(t *testing.T) {
	for _, c := range invalid {
		if _, _, err := read(2, c.texts...); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %q", c.texts, err, c.want)
		}
	}
}

func TestAClaimedSizeAllocatesNoTriangle(t *testing.T) {
	for _, text := range []string{"1000000000\na 0 1\n", "100000\na 0 1\nb 1 0\n", framed("", abcRows, 2e9)} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, _, err := read(2, text)
		runtime.ReadMemStats(&after)
		if taken := after.TotalAlloc - before.TotalAlloc; err == nil || taken > 8<<20 {
			t.Errorf("%q: error %v after allocating %d bytes", text, err, taken)
		}
	}
}

func TestCopiesShareAPointAndAddTheirSizes(t *testing.T) {
	rows := "a\ta\t0\na\tc;size=5;\t0\nb;size=2\tb;size=2\t0\nb;size=2\ta\t0\nc;size=5;\tc;size=5;\t0\nd\td\t0\nd\tc;size=5;\t0\n"
	in, _, err := read(1, framed("max-dist=1 dedup=true", rows, 4))
	if err != nil {
		t.Fatal(err)
	}
	plain, _ := in.Weights(false, nil)
	sized, _ := in.Weights(true, func(string) {})
	if got, want := fmt.Sprint(in.Points, in.Firsts(), plain, sized), "[0 0 1 1] [a c;size=5;] [2 2] [3 6]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	for _, size := range []string{"0", "-1", "x", "", "1.5", "99999999999999999999"} {
		in.IDs[0] = "a;size=" + size
		if _, err := in.Weights(true, func(string) {}); err == nil {
			t.Errorf("size %q: no error", size)
		}
	}
}

// With many batches in flight, the values and the first fault must not depend on the threads.
func TestManyBatches(t *testing.T) {
	const n = 150
	rng := rand.New(rand.NewPCG(1, 2))
	var d [n][n]float64
	for i := range n {
		for j := range i {
			d[i][j], _ = strconv.ParseFloat(strconv.FormatFloat(rng.ExpFloat64(), 'g', 1+rng.IntN(17), 64), 64)
			d[j][i] = d[i][j]
		}
	}
	text := func() string {
		var b strings.Builder
		fmt.Fprintln(&b, n)
		for i := range n {
			fmt.Fprintln(&b, i, strings.Trim(fmt.Sprint(d[i]), "[]"))
		}
		return b.String()
	}
	in, _, err := read(5, text())
	if err != nil {
		t.Fatal(err)
	}
	for p := range in.Distances.Pairs() {
		if p.Distance != d[p.I][p.J] {
			t.Fatalf("%+v, want %v", p, d[p.I][p.J])
		}
	}
	d[90][70], d[100][3], d[140][140] = 99, -1, 1
	for _, threads := range []int{1, 2, 9} {
		if _, _, err := read(threads, text()); err == nil || !strings.Contains(err.Error(), `row "90", column "70"`) {
			t.Errorf("%d threads: %v", threads, err)
		}
	}
}
