package seqio

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
)

const (
	samFile = "@HD\tVN:1.6\n@CO\tx\n" +
		"a\t0\tc\t1\t60\t4M\t*\t0\t0\tACGT\t1234\tXX:Z:y\n" +
		"a\t256\tc\t1\t0\t4M\t*\t0\t0\t*\t*\n" +
		"b\t16\tc\t1\t60\t1S3M\t*\t0\t0\tTACC\t1234\n"
	vcfHeader = "##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\ts\n"
	vcfRows   = "c\t5\tv1\tCAG\tCAGCAG,c\t.\t.\tTRID=HTT\tGT:AL\t1/2:6,1\nc\t9\t.\tAT\t.\t.\t.\t.\tGT:AL\t0/0:2,2\n"
	alleles   = "c:5:0=CAG|c:5:1=CAGCAG|c:5:2=C|c:9:0=AT"
	trfRow    = "3 8 3 2.0 3 100 0 12 33 33 33 0 1.58 CAG CAGCAG"
	trfFile   = trfTitle + ":\n\nA\nVersion 4\n\nSequence: c one\n\nParameters: 2 7 7\n\n" + trfRow + "\nSequence: d\n" + trfRow + "\n"
	genBank   = "LOCUS       X      4 bp    DNA\nDEFINITION  one,\n            sequence.\nACCESSION   A1 A0\nVERSION     A1.2  GI:7\nORIGIN\n        1 ac gt\n//\n"
	embl      = "ID   A1; SV 2; linear; DNA; 4 BP.\nXX\nAC   A1;\nDE   one\nSQ   Sequence 4 BP;\n     ac gt     4\n//\n"
	clustal   = "CLUSTAL W\n\na   AC 2\nb   GG 2\n    * \n\na   GT 4\nb   TA 4\n\n"
	stockholm = "# STOCKHOLM 1.0\n#=GF ID x\na AC\n#=GR a SS <>\nb GG\n\na GT\nb TA\n//\n"
	phylip    = " 2 4\na AC\nb GG\n\nGT\nTA\n"
)

// bamFile holds the reads of samFile, uncompressed, below a header that is no valid SAM.
func bamFile() string {
	put := func(data []byte, fields ...any) []byte {
		for _, field := range fields {
			data, _ = binary.Append(data, binary.LittleEndian, field)
		}
		return data
	}
	data := put([]byte("BAM\x01"), int32(5), []byte("@HD\tV"), int32(1), int32(2), []byte("c\x00"), int32(9))
	for _, read := range []struct {
		name  string
		flags uint16
		seq   []byte
	}{{"a", 0, []byte{0x12, 0x48}}, {"a", 2048, []byte{0x11, 0x11}}, {"b", 16, []byte{0x81, 0x22}}} {
		record := put(nil, [2]int32{}, [4]byte{2}, uint16(1), read.flags, int32(4), [3]int32{}, []byte(read.name+"\x00"), int32(4<<4), read.seq, []byte{16, 17, 18, 19})
		data = put(data, int32(len(record)), record)
	}
	return string(data)
}

var formatExamples = map[string][]example{
	formatBAM: {
		{name: "whole", in: bamFile(), want: ab},
		{name: "told another format", in: bamFile(), flags: Flags{InFormat: formatFASTQ}, err: "this is BAM"},
	},
	formatSAM: {
		{name: "whole", in: samFile, want: ab},
		{name: "mates, with no header", in: "r\t77\t*\t0\t0\t*\t*\t0\t0\tAU\t*\nr\t141\t*\t0\t0\t*\t*\t0\t0\tgr\tII\n", want: "r/1=AT|r/2=GR", warnings: []string{"both mates"}},
		{name: "as a table", in: "r\t16\tc\t1\t0\t2M\t*\t0\t0\tAC\tII\n", flags: columns("10", "1"), want: "r=AC", warnings: []string{"no header"}},
		{name: "no bases", in: samFile + "e\t4\t*\t0\t0\t*\t*\t0\t0\t*\t*\n", want: ab, warnings: []string{`line 6: the read "e" has no bases`}},
		{name: "clips within", in: "r\t0\tc\t1\t0\t1H1S1S1M1S1S\t*\t0\t0\tACGTA\t*\tXX:i:1\n", want: "r=ACGTA"},
		{name: "clips, and too few bases", in: "r\t0\tc\t1\t0\t1S1S2M\t*\t0\t0\tACG\t*\n", err: "length mismatch"},
		{name: "clips, and too few qualities", in: "r\t0\tc\t1\t0\t1S1S1M\t*\t0\t0\tACG\tII\n", err: "quality length"},
		{name: "no primary", in: "r\t256\tc\t1\t0\t1M\t*\t0\t0\tA\t*\n", warnings: []string{"leaves out 1 secondary or supplementary one"}},
		{name: "bases by reference", in: "r\t0\tc\t1\t0\t2M\t*\t0\t0\tA=\tII\n", err: "has = for the bases"},
	},
	formatVCF: {
		{name: "whole", in: vcfHeader + vcfRows, want: alleles},
		{name: "no header", in: vcfRows, want: alleles},
		{name: "joined by cat", in: vcfHeader + vcfHeader + vcfRows, want: alleles},
		{name: "full ids", in: vcfHeader + vcfRows, flags: Flags{FullID: true}, want: "c:5:0 HTT=CAG|c:5:1 HTT=CAGCAG|c:5:2 HTT=C|c:9:0=AT"},
		{name: "symbolic", in: "c\t1\t.\tA\t<DEL>,*,A]c:5],G\t.\t.\t.\n", want: "c:1:0=A|c:1:4=G", warnings: []string{`"<DEL>" is no sequence`}},
		{name: "flags first", in: "c\t1\t.\tA\tG\t.\tPASS\t1000G;DB\n", want: "c:1:0=A|c:1:1=G"},
		{name: "a table of eight columns", in: "c\t1\t.\tACGT\t+\t.\t.\tOK\n", want: "c=ACGT", warnings: []string{"no header"}},
		{name: "units", in: "c\t1\t.\tT\t<STR3>,<STR0>\t.\t.\tREF=2;RU=CA;REPID=x\n", flags: Flags{FullID: true}, want: "c:1:0 x=CACA|c:1:1 x=CACACA|c:1:2 x="},
		{name: "units of the reference alone", in: "c\t1\t.\tT\t.\t.\t.\tREF=2;RU=CA\n", want: "c:1:0=CACA"},
		{name: "units beside bases", in: "c\t1\t.\tCACAC\t.\t.\t.\tREF=2;RU=CA\n", want: "c:1:0=CACAC"},
		{name: "no units of the reference", in: "c\t1\t.\tT\t<STR1>\t.\t.\tRU=CA\n", want: "c:1:1=CA", warnings: []string{"no sequence"}},
		{name: "too many units", in: "c\t1\t.\tT\t<STR99999999999999999999>\t.\t.\tREF=2;RU=CA\n", err: "limit"},
		{name: "one column", in: vcfHeader + vcfRows, flags: columns("REF", ""), want: "v1=CAG|.=AT", warnings: titled},
		{name: "a column of lists", in: vcfHeader + vcfRows, flags: columns("ALT", ""), err: "without --seq-col"},
	},
	formatTRF: {
		{name: "dat", in: trfFile, want: "c:3-8=CAGCAG|d:3-8=CAGCAG"},
		{name: "ngs", in: "@c one\n" + trfRow + " AA .\n", flags: Flags{FullID: true}, want: "c:3-8 period=3 copies=2.0 motif=CAG=CAGCAG"},
		{name: "ngs, cut", in: "@c\n" + trfRow + " AA\n", err: "line 2: this row of Tandem Repeats Finder is cut short"},
	},
	formatGenBank: {
		{name: "whole", in: genBank, flags: Flags{FullID: true}, want: "A1.2 one, sequence=ACGT"},
		{name: "a release", in: "GBX.SEQ  Genetic Sequence Data Bank\n\n" + genBank, want: "A1.2=ACGT"},
		{name: "from an editor", in: "LOCUS       p1 2 bp\nACCESSION   .\nVERSION     .\nORIGIN\n 1 ac\n//\n", want: "p1=AC"},
		{name: "a name that runs on", in: "LOCUS       cov_1.22 bp  DNA\nORIGIN\n 1 ac\n//\n", want: "cov_1.2=AC"},
		{name: "it runs on into another length", in: "LOCUS       cov_1.23 bp  DNA\nORIGIN\n 1 ac\n//\n", err: "does not state its length, 2"},
		{name: "a name like the length", in: "LOCUS       p2 2 bp\nORIGIN\n 1 ac\n//\n", want: "p2=AC"},
		{name: "a contig", in: "LOCUS       C 9 bp\nCONTIG      join(A1:1..9)\n//\n" + genBank, want: "A1.2=ACGT", warnings: []string{`"C" holds no sequence`}},
		{name: "lines lost", in: strings.Replace(genBank, " gt", "", 1), err: "its length is 2, not the 4"},
		{name: "cut, then joined", in: strings.TrimSuffix(genBank, "//\n") + genBank, err: "from line 1 is cut short"},
		{name: "as text", in: "LOCUS       X\n", flags: text, want: "1=LOCUS       X", warnings: []string{"looks like GenBank"}},
		{name: "a table's title", in: "LOCUS list\nid\tseq\na\tAC\n", want: "a=AC", warnings: titled},
		{name: "a table's header", in: "LOCUS \tsequence\tid\nx\tAC\ta\n", want: "a=AC"},
	},
	formatEMBL: {
		{name: "whole", in: embl, flags: Flags{FullID: true}, want: "A1.2 one=ACGT"},
		{name: "UniProt", in: "ID   X_Y   Reviewed;   2 AA.\nAC   P1; P2;\nSQ   SEQUENCE   2 AA;\n     MK\n//\n", want: "P1=MK"},
	},
	formatClustal: {
		{name: "whole", in: clustal, want: ab},
		{name: "joined by cat", in: clustal + clustal, want: ab + "|" + ab},
		{name: "counts after a tab", in: strings.ReplaceAll(clustal, " 2", "\t2"), want: ab},
		{name: "equal names", in: strings.ReplaceAll(clustal, "b ", "a "), want: "a=ACGT|a=GGTA"},
		{name: "a title of FASTA", in: "CLUSTAL input\n>a\nAC\n", want: "a=AC", warnings: []string{"comment"}},
		{name: "a title of a table", in: "CLUSTAL input\nid,seq\na,AC\n", want: "a=AC", warnings: titled},
		{name: "cut", in: clustal[:len(clustal)-10], err: `"b" has 2 columns and "a" has 4`},
	},
	formatStockholm: {{name: "two", in: stockholm + stockholm, want: ab + "|" + ab}},
	formatPHYLIP: {
		{name: "interleaved, twice", in: phylip + phylip, want: ab + "|" + ab},
		{name: "sequential", in: "2 4\nx1 AC\nGT\nx2 GG\nTA\n", want: "x1=ACGT|x2=GGTA"},
		{name: "names of ten", in: "2 4\nSample 1  ACGT\nSample_two" + "GGTA\n", want: "Sample 1=ACGT|Sample_two=GGTA"},
		{name: "dots for the first row's bases", in: "2 4\na AC\nb GG\n\nGT\n..\n", want: "a=ACGT|b=GGGT"},
		{name: "dots for gaps", in: "2 3\na A.C\nb G..\n", flags: Flags{Ungap: true}, want: "a=AC|b=G"},
		{name: "numbered columns", in: "2 4\nSample 1  AC 2\nSample 2  GG 2\n\n3 GT 4\n3 TA 4\n", want: "Sample 1=ACGT|Sample 2=GGTA"},
		{name: "long names and numbers", in: "1 2\nSpecies_0001 AC 2\n", want: "Species_0001=AC"},
		{name: "a tab and a letter in the size", in: "2\t4 I\na ACGT\nb GGTA\n", want: ab},
		{name: "neither layout", in: "2 4\na AC\nC G\nG TA\nTAA\n", err: "cut short or damaged"},
		{name: "both layouts", in: "2 4\na AC\nC G\nG T\nT AA\n", err: "may be interleaved or sequential"},
	},
	"refused": {
		{name: "NEXUS", in: "#NEXUS\nbegin data;\n", err: "this is a NEXUS alignment, which cannot be read; convert it with seqret"},
		{name: "PIR", in: ">P1;a\nmy protein\nMKV*\n", err: "this is PIR"},
		{name: "FASTA like PIR", in: ">P1;a\nMKV\nLL*\n", want: "P1;a=MKVLL*"},
		{name: "MAF", in: "##maf version=1\n", err: "MAF"},
		{name: "CRAM", in: "CRAM\x03\x00", err: "samtools fastq"},
	},
}

func TestFormats(t *testing.T) {
	for format, examples := range formatExamples {
		t.Run(format, func(t *testing.T) { check(t, readRecords, examples) })
	}
	const reads = "0:a=ACGT[a]ACGT+1234|0:b=GGTA[b]GGTA+4321"
	check(t, readWhole, []example{{name: "SAM qualities", in: samFile, want: reads}, {name: "BAM qualities", in: bamFile(), want: reads}})
}

// TestFormatsCutAtEveryByte allows a cut to pass in silence only between records or header lines,
// and never to change a record.
func TestFormatsCutAtEveryByte(t *testing.T) {
	bam, dir := bamFile(), t.TempDir()
	afterLine := func(cut string) bool { return strings.HasSuffix(cut, "\n") }
	afterRecord := func(cut string) bool { return strings.HasSuffix(strings.TrimSpace(cut), "//") }
	for _, test := range []struct {
		data    string
		first   int // bytes that show the format
		between func(cut string) bool
	}{
		{bam, 4, func(cut string) bool { return (len(bam)-len(cut))%48 == 0 }},
		{samFile, strings.Index(samFile, "a\t0"), afterLine},
		{vcfHeader + vcfRows, 16, afterLine},
		{trfFile, len(trfTitle), afterLine},
		{genBank + genBank, 7, afterRecord},
		{embl + embl, 14, afterRecord},
		{stockholm + stockholm, 15, afterRecord},
		{phylip, 6, func(cut string) bool { return cut+"\n" == phylip }},
	} {
		all, _ := readRecords(saveIn(t, dir, test.data), Flags{}, nil)
		for size := test.first; size < len(test.data); size++ {
			cut, warned := test.data[:size], false
			got, err := readRecords(saveIn(t, dir, cut), Flags{}, func(w string) { warned = warned || strings.Contains(w, "cut short") })
			if err == nil && (!slices.Equal(got, all[:len(got)]) || !warned && !test.between(cut)) {
				t.Errorf("cut to %q: got %q", cut, got)
			}
		}
	}
}

// fuzzFormats checks that any input gives one line of error that names the file, or records whose
// parts agree.
func fuzzFormats(f *testing.F, formats ...string) {
	f.Helper()
	for _, format := range formats {
		for _, e := range formatExamples[format] {
			f.Add(e.in)
		}
	}
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, data string) {
		files := saveIn(t, dir, data)
		r := NewReader(files, Flags{}, nil)
		defer func() { _ = r.Close() }()
		r.maxLength = 1 << 16
		for {
			record, err := r.Read()
			switch {
			case errors.Is(err, io.EOF):
				return
			case err != nil:
				if !strings.HasPrefix(err.Error(), files[0]+": ") || strings.Contains(err.Error(), "\n") {
					t.Fatalf("the error is not one line that names the file: %v", err)
				}
				return
			case len(record.ID) == 0, bytes.ContainsAny(slices.Concat(record.ID, record.Seq), "\t\n"),
				bytes.ContainsAny(slices.Concat(record.Header, record.Qual), "\n\r"),
				len(record.Raw) < len(record.Seq), record.Qual != nil && len(record.Qual) != len(record.Raw):
				t.Fatalf("got %#v", record)
			}
		}
	})
}

func FuzzBAM(f *testing.F) { fuzzFormats(f, formatBAM) }

func FuzzSAM(f *testing.F) { fuzzFormats(f, formatSAM) }

func FuzzVCF(f *testing.F) { fuzzFormats(f, formatVCF) }

func FuzzTRF(f *testing.F) { fuzzFormats(f, formatTRF) }

func FuzzFlatFile(f *testing.F) { fuzzFormats(f, formatGenBank, formatEMBL) }

func FuzzAlignment(f *testing.F) { fuzzFormats(f, formatClustal, formatStockholm, formatPHYLIP) }
