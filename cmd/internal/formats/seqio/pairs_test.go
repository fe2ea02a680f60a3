package seqio

import (
	"strings"
	"testing"
)

var pairExamples = []example{
	{name: "neighbours", in: ">a\nAA\n>b\nC\n>a\nG\n>d\nT\n", want: "a=AA b=C|a=G d=T"},
	{name: "rows", in: "id,seq\na,AA\nb,C\n", want: "a=AA b=C"},
	{name: "lines", in: "kitten\nsitting\n", flags: text, want: "1=kitten 2=sitting"},
	{name: "table of pairs", in: "id2,seq2,seq1,id1\nb,c,\"a\",a\n", want: "a=A b=C"},
	{name: "unnamed pairs", in: "seq1\tseq2\nA\t\nG\tT\n\t\n", want: "1=A 2=|3=G 4=T"},
	{name: "empty texts", in: "seq1\tseq2\n\t\n\nx\t\n", flags: text, want: "1= 2=|3=x 4="},
	{name: "two columns of letters", in: "AC\tG\nT\tCC\n", want: "1=AC 2=G|3=T 4=CC", warnings: []string{"each row as a pair"}},
	{name: "under an unknown header", in: "left,right\nAC,G\n", want: "1=AC 2=G", warnings: []string{"taken for a header"}},
	{name: "told that they are records", in: "a\tAC\nb\tG\n", flags: columns("2", ""), want: "a=AC b=G", warnings: []string{"no header"}},
	{name: "ids and sequences", in: "a1\tAC\nb1\tG\n", want: "a1=AC b1=G", warnings: []string{"no header"}},
	{name: "fx2tab", in: "a\tACGT\t\nb\tGGTA\t\n", want: "a=ACGT b=GGTA", warnings: []string{"no header"}},
	{name: "two files", in: ">a\nA\n>b\nC\n", more: []string{"@c\nG\n+\nI\n@d\nT\n+\nI\n"}, want: "a=A c=G|b=C d=T"},
	{name: "one against each", in: ">a\nA\n", more: []string{">b\nC\n>c\nG\n>d\nT\n"}, want: "a=A b=C|a=A c=G|a=A d=T"},
	{name: "each against one", in: ">b\nC\n>c\nG\n>d\nT\n", more: []string{">a\nA\n"}, want: "b=C a=A|c=G a=A|d=T a=A"},
	{name: "one against none", in: ">a\nA\n", more: []string{""}, warnings: []string{"f2: no records"}},
	{name: "none", warnings: []string{"no records"}},

	{name: "odd", in: ">a\nA\n>b\nC\n>c\nG\n", err: "f1: record 3 (c) is left over"},
	{name: "uneven", in: ">a\nA\n>b\nC\n", more: []string{">c\nA\n>d\nC\n>e\nG\n"}, err: "f2: record 3 (e) is left over"},
	{name: "two against none", more: []string{">c\nA\n>d\nC\n"}, err: "f2: its records are left over"},
	{name: "bad second file", in: ">a\nA\n", more: []string{"@b\nA\n"}, err: "f2: line 2"},
	{name: "three files", more: []string{"", ""}, err: "not 3"},
}

func TestPairs(t *testing.T) { check(t, readPairs, pairExamples) }

func TestPairsDoNotAllocate(t *testing.T) {
	const pairs = 2000
	seq := strings.Repeat("ACgt", 40)
	for name, contents := range map[string][]string{
		"FASTA":     {strings.Repeat(">a b\n"+seq+"\n", 4*pairs+2)},
		"FASTQ":     {strings.Repeat("@a\n"+seq+"\n+\n"+seq+"\n", 4*pairs+2)},
		"table":     {"seq1,seq2\n" + strings.Repeat(seq+",\""+seq+"\"\n", 2*pairs+1)},
		"two files": {">a\n" + seq, strings.Repeat(seq+"\n", 2*pairs+1)},
	} {
		r, err := NewPairReader(save(t, contents...), Flags{}, nil)
		if err != nil {
			t.Fatal(err)
		}
		// AllocsPerRun runs once more beforehand, which opens the files and sizes the buffers.
		allocations := testing.AllocsPerRun(1, func() {
			for range pairs {
				if _, _, err := r.Read(); err != nil {
					t.Fatal(err)
				}
			}
		})
		if err := r.Close(); err != nil || allocations > pairs/100 {
			t.Errorf("%s: %v allocations for %d pairs, error %v", name, allocations, pairs, err)
		}
	}
}
