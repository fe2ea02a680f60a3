package seqio

import "testing"

const sized = "1;size=5=ACGT|2;size=7=GGTA"

// programTables are tables as other programs save them.
var programTables = []example{
	{name: "write.table", in: "\"sequence\" \"note\"\n\"a\" \"ACGT\" \"5\\\" x\"\n\"b\" \"GGTA\" NA\n", want: ab},
	{name: "write.table with tabs", in: "sequence\tgc\na\tACGT\t0.5\nb\tGGTA\t0.5\n", want: ab},
	{name: "write.table of one column", in: "\"x\"\n\"a\" \"ACGT\"\n\"b\" \"GGTA\"\n", want: ab, warnings: []string{"column 2 as the sequence and column 1 as the id"}},
	{name: "write.table with an id", in: "\"id\" \"seq\"\n\"1\" \"a\" \"ACGT\"\n\"2\" \"b\" \"GGTA\"\n", want: ab},
	{name: "write.csv", in: "\"\",\"sequence\"\n\"a\",\"ACGT\"\n\"b\",\"GGTA\"\n", want: ab},
	{name: "the index of pandas", in: ",sequence\n0,ACGT\n1,GGTA\n", want: "1=ACGT|2=GGTA", warnings: []string{"numbered"}},
	{name: "a comma in each id is no row name", in: "id,seq\na,1,ACGT\nb,2,GGTA\n", err: "ragged table"},

	{name: "DADA2", in: ",ACGT,GGTA\nsoil,1,7\nlake,4,0\n", want: sized, warnings: []string{"counts in 2 samples"}},
	{name: "DADA2 by write.table", in: "\"ACGT\" \"GGTA\"\n\"soil\" 5 7\n", want: sized, warnings: []string{"counts in 1 sample"}},
	{name: "DADA2 without row names", in: "ACGT\tGGTA\n1\t7\n4\t0\n", want: sized, warnings: []string{"counts in 2 samples"}},
	{name: "DADA2, one sample", in: "id,ACGT,GGTA\nsoil,1,7\nlake,4,0\n", flags: Flags{SizeCol: "lake"}, want: "1;size=4=ACGT", warnings: []string{"1 sample", "abundance is 0"}},
	{name: "DADA2, no such sample", in: ",ACGT,GGTA\nsoil,1,7\n", flags: Flags{SizeCol: "gut"}, err: "must name one sample"},
	{name: "DADA2 with a title and notes", in: "Run 7,,,\n,ACGT,GGTA,site\nsoil,5,7,north\n", want: sized, warnings: []string{"2 sequences from line 2"}},
	{name: "DADA2 with a gap", in: ",ACGT,GGTA,TTTT\nsoil,5,NA,1\n", err: `line 2: "NA" is no count`},
	{name: "counts of k-mers", in: "seq,AAAA,AAAC\nMKV,1,2\n", want: "1=MKV", warnings: []string{"taken for a header", "--size-col all"}},
	{name: "DADA2 turned, with a gap", in: "sep=,\n,a,b\nACGT,1,NA\nGGTA,7,0\n", want: "1=ACGT|2=GGTA", warnings: []string{"skipped 1 line", "header", "each row counts once"}},
	{name: "write.table with a last empty column", in: "\"sequence\"\t\n\"a\"\t\"ACGT\"\t\n\"b\"\t\"GGTA\"\t\n", want: ab},
	{name: "DADA2, cut", in: ",ACGT,GGTA\nsoil,1,7\nlake,4", err: "line 3: ragged table"},
	{name: "DADA2 turned", in: ",1,2,3\nACGT,1,4,0\nGGTA,7,0,0\n", want: sized, warnings: []string{"taken for a header", "sum of each row"}},
	{name: "DADA2 turned, by write.table", in: "soil\tlake\nACGT\t1\t4\nGGTA\t7\t0\n", want: sized, warnings: []string{"column 1 as the sequence", "sum of each row"}},
	{name: "DADA2 turned, one sample", in: ",soil,lake\nACGT,5,4\nGGTA,7,0\n", flags: Flags{SizeCol: "soil"}, want: sized, warnings: []string{"column 1 as the sequence"}},
	{name: "DADA2 turned, no sizes", in: ",soil\nACGT,5\nGGTA,7\n", flags: columns("1", ""), want: "1=ACGT|2=GGTA", warnings: []string{"taken for a header"}},
	{name: "biom", in: "# Constructed from biom file\n#OTU ID\ts\tt\tu\nACGT\t1.0\t4.0\t0.0\nGGTA\t7.0\t0.0\t0.0\n", flags: Flags{SizeCol: "all"}, want: sized, warnings: []string{"skipped 1 line", "taken for a header"}},
	{name: "all of no columns", in: "id,seq\na,ACGT\n", flags: Flags{SizeCol: "all"}, err: "no column is left"},
	{name: "counts need a flag", in: "id,seq,Count\na,ACGT,5\nb,GGTA,7\n", want: ab, warnings: []string{"pass --size-col Count"}},

	{name: "QIIME 2", in: "Feature ID\tSequence\n#q2:types\tcategorical\na\tACGT\nb\tGGTA\n", want: ab},
	{name: "AIRR", in: "sequence_id\tsequence\tv_call\tsample_id\na\tACGT\tV1\ts\nb\tGGTA\tV1\ts\n", want: ab},
	{name: "a class is no id", in: "otu\tsequence\nx\tACGT\nx\tGGTA\n", want: "1=ACGT|2=GGTA", warnings: []string{"numbered"}},
	{name: "BED with names", in: "c\t0\t4\ta\t0\t+\tACGT\nc\t6\t10\tb\t0\t-\tGGTA\n", want: ab, warnings: []string{"column 7 as the sequence and column 4 as the id"}},
	{name: "BED without", in: "1\t0\t4\tACGT\n1\t6\t10\tGGTA\n", want: "1:0-4=ACGT|1:6-10=GGTA", warnings: []string{"columns 1 to 3 as the id"}},
	{name: "STRait Razor", in: "TH01:1\t4 bases\tAATG\t9\t8\n", want: "TH01:1=AATG", warnings: []string{"column 3 as the sequence and column 1"}},
	{name: "yes or no beside DNA", in: "acc,ok,n,insert\na,N,1,ACGT\nb,N,2,GGTA\n", want: ab, warnings: []string{"taken for a header"}},
	{name: "DNA beats words", in: "a\tCAG\thuman\nb\tAC\tmouse\n", want: "a=CAG|b=AC", warnings: []string{"column 2 as the sequence"}},
	{name: "but not proteins", in: "a\tATG\tMKVLAAGIEEKLLRQ\n", want: "ATG=MKVLAAGIEEKLLRQ", warnings: []string{"column 3 as the sequence"}},
	{name: "nor peptides", in: "a\tMKVLE\tATG\n", want: "a=MKVLE", warnings: []string{"column 2 as the sequence"}},
	{name: "a word above proteins", in: "acc,protein\np1,MKVL\n", want: "p1=MKVL", warnings: []string{"taken for a header"}},
	{name: "a refusal lists the columns", in: "id,fwd,rev,n\na,ACGT,GGTA,1\n", err: `1 "id", 2 "fwd", 3 "rev", 4 "n"`},
	{name: "a stray letter makes no header", in: "ACGTACGTXACGTACGT\nACGT\n", want: "1=ACGTACGTXACGTACGT|2=ACGT", warnings: oneText},

	{name: "names before DNA", in: "mouse ACGTAC\nhuman ACGTAG\n", err: "set them off by tabs"},
	{name: "names in nucleotide codes", in: "cat ACGTAC\nrat ACGTAG\n", err: `"cat ACGTAC" is no sequence`},
	{name: "DNA in blocks", in: "ACGTA CGTAC\nacgta cg\n", want: "1=ACGTACGTAC|2=ACGTACG", warnings: oneText},
	{name: "a header among lines", in: "level,message\nINFO,Up\n", flags: text, want: "1=level,message|2=INFO,Up", warnings: []string{"if that is a table's header"}},
}

var bracketExamples = []example{
	{name: "each spelling", in: "[AG]2 t\n(AG)2T\nAG[2]T[1]\nAG(2)T\nCE2_AG[2]T[1]\n", want: "1=AGAGT|2=AGAGT|3=AGAGT|4=AGAGT|5=AGAGT", warnings: oneText},
	{name: "spacers", in: "id,seq\na,[TC]2 N3 G TA[2] [C]0\n", want: "a=TCTCNNNGTATA"},
	{name: "first in a table", in: "a\t[AC]2\nb\tACAC\n", want: "a=ACAC|b=ACAC", warnings: []string{"no header"}},
	{name: "FASTA", in: ">a\n(CAG)2_(CCG)1\n", want: "a=CAGCAGCCG"},
	{name: "text", in: "[AG]2\n", flags: text, want: "1=[AG]2"},
	{name: "no count", in: ">a\n(CAG)n\n", want: "a=(CAG)N", warnings: []string{"is no base"}},
	{name: "past the limit", in: "seq\n[AGAT]99999999999999999999999\n", err: "line 2: the sequence is longer than the limit"},
}

func TestTablesOfOtherPrograms(t *testing.T) { check(t, readRecords, programTables) }

func TestBracketNotation(t *testing.T) {
	check(t, readRecords, bracketExamples)
	if got, err := Literal("[AG]2", Flags{}, nil); string(got) != "AGAG" || err != nil {
		t.Errorf("got %q, error %v", got, err)
	}
}
