package seqio

import (
	"strings"
	"testing"

	"wad/cmd/internal/formats/seqtable"
)

const ab = "a=ACGT|b=GGTA"

var (
	titled  = []string{"of title or comment"}
	oneText = []string{"no header: reading column 1 as the sequence and numbering"}
)

var headedExamples = []example{
	{name: "the paper's", in: "label\tsample_id\tsequence\nx\ta\tacgt\ny\tb\tGG TA\n", want: ab},
	{name: "any order and case", in: "SEQ , Sample ID\nACGT , a\nGGTA,b", want: ab},
	{name: "semicolons and decimal commas", in: "name;gc, %;sequence\na;0,5;ACGT\nb;0,5;GGTA\n", want: ab},
	{name: "quotes", in: "\"id\",\"seq\"\n\"a,\"\"1\"\"\",\"AC\nGT\"\n\"b\tc\",\"\"\n", want: `a,"1"=ACGT|b c=`, warnings: []string{"is no sequence"}},
	{name: "odd ids", in: "id\tseq\n#a\tA\n\"b\tC\nNA\tG\n>d\tT\n@e;size=3\tA\n\tC\n", want: `#a=A|"b=C|NA=G|>d=T|@e;size=3=A|6=C`},
	{name: "empty rows and cells", in: "id,seq,,\n,,,\na,ACGT,,\n  \nb,GGTA\n,,,\n", want: ab},
	{name: "title", in: "sep=,\nName,Ada\n# made today\n\nid,seq\na,ACGT\nb,GGTA\n", want: ab, warnings: []string{"skipped 3 lines"}},
	{name: "commented header", in: "#name\tseq\tqual\na\tACGT\t\nb\tGGTA\t\n", want: ab},
	{name: "a comment that names columns", in: "# id, sequence\nsequence\tid\nACGT\ta\nGGTA\tb\n", want: ab, warnings: titled},
	{name: "joined by cat", in: "id,seq\na,ACGT\nID,seq\nb,GGTA\n", want: ab, warnings: []string{"line 3: the header is repeated"}},
	{name: "no id", in: "accession,sequence\nx,AC\n", want: "1=AC", warnings: []string{"--id-col"}},
	{name: "no id, nothing to choose", in: "label,sequence\nx,AC\n", want: "1=AC"},
	{name: "two ids", in: "name,id,seq\nx,a,AC\n", want: "a=AC", warnings: []string{"using the column id and not name"}},
	{name: "only the id is known", in: "peptide,id\nMKV,a1\nMLL,b2\n", want: "a1=MKV|b2=MLL", warnings: []string{"column 1 as the sequence and column 2 as the id"}},
	{name: "by name", in: "Run 7\nacc,n,Read Bases\na,1,ACGT\nb,2,GGTA\n", flags: columns("read bases", "ACC"), want: ab, warnings: titled},
	{name: "by number", in: "id,seq,x\na,TT,ACGT\nb,TT,GGTA\n", flags: columns("3", ""), want: ab},
	{name: "the sequence as its id", in: "seq\nac gt\n", flags: columns("seq", "seq"), want: "ac gt=ACGT"},
	{name: "no rows", in: "id,seq\n", warnings: []string{"no records"}},

	{name: "short row", in: "id\tseq\na\tAC\nb\n", err: "f1: line 3: ragged table: 1 cell here and 2 on line 1"},
	{name: "long row", in: "id,seq\na,AC,x\n", err: "line 2: ragged table: 3 cells"},
	{name: "open quote", in: "id,seq\n\"a,AC\nb,GT\n", err: "line 2: a quote opens a cell"},
	{name: "joined in another order", in: "id,seq\na,AC\nseq,id\nGT,b\n", err: "line 3: a second header"},
	{name: "a name twice", in: "seq,id,seq\nA,a,C\n", err: "two columns are named seq"},
	{name: "no such name", in: "id,seq\na,AC\n", flags: columns("dna", ""), err: `--seq-col dna, but no column has that name; line 1 holds "id", "seq"`},
	{name: "no such number", in: "id,seq\na,AC\n", flags: columns("3", ""), err: "--seq-col 3, but the table has 2 columns"},
	{name: "no sequences", in: "id,label\na,exon\n", err: "pass --seq-col"},
	{name: "pairs", in: "seq1,seq2\nA,C\n", err: "table of pairs"},
}

var headlessExamples = []example{
	{name: "one column", in: "acgt\n\nGGTA\n\"\"\n", want: "1=ACGT|2=GGTA|3=", warnings: []string{"no header", "is no sequence"}},
	{name: "one protein a line", in: "MKVL\nPEP TIDE\n", want: "1=MKVL|2=PEPTIDE", warnings: oneText},
	{name: "fx2tab of FASTA", in: "a\tACGT\t\nb\tGGTA\t\n", want: ab, warnings: []string{"column 2 as the sequence and column 1 as the id"}},
	{name: "fx2tab of FASTQ", in: "a\tACGT\tIIII\nb\tGGTA\tFFFF\n", want: ab, warnings: []string{"column 2 as the sequence"}},
	{name: "splice.data", in: "EI,   a,   ACGT\nN,   b,   GGTA\n", want: ab, warnings: []string{"column 3 as the sequence and column 2 as the id"}},
	{name: "sequence first", in: "ACGT;1,5\nGGTA;2\n", want: "1=ACGT|2=GGTA", warnings: oneText},
	{name: "sizes", in: "a;size=3,AC\n", want: "a;size=3=AC", warnings: []string{"no header"}},
	{name: "an id like a name", in: "seq\tACGT\nid\tGGTA\n", want: "seq=ACGT|id=GGTA", warnings: []string{"no header"}},
	{name: "ids like marks", in: "# made\ttoday\n#a\tACGT\nb\tAC\n>c\tGG\n", want: "#a=ACGT|b=AC|>c=GG", warnings: []string{"skipped 1 line", "no header"}},
	{name: "unknown header", in: "acc,read_1\na,ACGT\nb,GGTA\n", want: ab, warnings: []string{`line 1 ("acc", "read_1") is taken for a header`}},
	{name: "header in nucleotide codes", in: "DNA\nACGT\n", want: "1=ACGT", warnings: []string{"taken for a header"}},
	{name: "ambiguous bases are no header", in: "RYKM\nACGT\n", want: "1=RYKM|2=ACGT", warnings: oneText},
	{name: "header above proteins", in: "acc,aa_1\np1,MKVL\n", want: "p1=MKVL", warnings: []string{"taken for a header"}},
	{name: "title and unknown header", in: "Run seven,\n,\nacc,barcode\na,ACGT\nb,GGTA\n", want: ab, warnings: []string{"skipped 1 line", "line 3"}},
	{name: "empty first sequence", in: "x\t\na\tACGT\n", want: "x=|a=ACGT", warnings: []string{"no header", "line 1 has no sequence", "is no sequence"}},
	{name: "wide", in: "1\tx\t2\tACGT\n", flags: columns("4", ""), want: "1=ACGT", warnings: []string{"numbering"}},
	{name: "FASTA through paste", in: ">a\tACGT\n", flags: columns("2", "1"), want: ">a=ACGT", warnings: []string{"no header"}},
	{name: "nothing", in: "\n \n", warnings: []string{"no records"}},
	{name: "only comments", in: "# none\n", warnings: []string{"skipped 1 line", "no records"}},
	{name: "lines", in: "seq\n\na,c\n", flags: Flags{InFormat: formatLines}, want: "1=SEQ|2=A,C", warnings: []string{`"," is no base`}},

	{name: "too wide", in: "1\tx\tGG\tACGT\n", err: "which of the 4 columns holds the sequences; pass --seq-col"},
	{name: "no letters", in: "a1,2\nb1,3\n", err: "pass --seq-col"},
	{name: "ragged", in: "a\tACGT\nb\tAC\tx\n", err: "line 2: ragged table: 3 cells here and 2 on line 1"},
	{name: "ragged at the top", in: "a\nb\tACGT\n", err: "ragged table"},
	{name: "ragged past the sample", in: strings.Repeat("ACGT\n", 150) + "a,ACGT\n", err: "line 151: ragged table"},
	{name: "spaces between columns", in: "r1 ACGT\nr2 GGTA\n", err: `"r1 ACGT" is no sequence`},
	{name: "spaces between words", in: "id sequence\nmouse ACGT\n", err: `"mouse ACGT" is no sequence`},
	{name: "a log", in: "job 1 started\njob 2 failed\n", err: "not FASTA, FASTQ or a table"},
	{name: "FASTA past the sample", in: strings.Repeat("ACGT\n", 150) + ">a\nAC\n", err: "line 151: a FASTA header"},
}

var textExamples = []example{
	{name: "lines", in: "# Hé\n\n a, b \n\"q\"\n", flags: text, want: `1=# Hé|2=|3= a, b |4="q"`},
	{name: "mentions", in: "@ada hi\n@bob no\n+1\n", flags: text, want: "1=@ada hi|2=@bob no|3=+1"},
	{name: "words", in: "name\nsequence\nx\n", flags: text, want: "1=name|2=sequence|3=x"},
	{name: "a later >", in: "a\n>b\n", flags: text, want: "1=a|2=>b", warnings: []string{"--in-format fasta"}},
	{name: "tabs", in: "a\tb\n", flags: text, want: "1=a\tb", warnings: []string{"--in-format table"}},
	{name: "known header", in: "id,seq\n a , Hi there\nb,\"x,y\"\n", flags: text, want: "a= Hi there|b=x,y"},
	{name: "one known name", in: "sequence\na, b\n,\nsequence\n", flags: text, want: "1=a, b|2=,|3=sequence", warnings: []string{`a table below the header "sequence"`}},
	{name: "chosen column", in: "level,message\nINFO,Up 1\n", flags: Flags{Text: true, Columns: seqtable.Columns{SeqCol: "message"}}, want: "1=Up 1", warnings: []string{"numbered"}},
	{name: "told table", in: "1\tÉté\n", flags: Flags{Text: true, InFormat: formatTable}, want: "1=Été", warnings: []string{"no header"}},
	{name: "told lines", in: ">a\nseq\n", flags: Flags{Text: true, InFormat: formatLines}, want: "1=>a|2=seq"},

	{name: "code page", in: "ok\ncaf\xe9\n", flags: text, err: "f1: line 2: the text is not UTF-8"},
}

func TestTableWithHeader(t *testing.T) { check(t, readRecords, headedExamples) }

func TestTableWithoutHeader(t *testing.T) { check(t, readRecords, headlessExamples) }

func TestText(t *testing.T) { check(t, readRecords, textExamples) }
