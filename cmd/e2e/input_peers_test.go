package e2e_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// sameRecords checks that file holds the ids and sequences of want, which is FASTA or FASTQ.
func sameRecords(t *testing.T, file, want string) {
	t.Helper()
	rows := strings.Split(strings.TrimSpace(succeed(t, want, "wad-pair", "--no-header", "-m", "levenshtein", file, "-")), "\n")
	if len(rows) < 2 {
		t.Fatalf("%s: too few records to compare: %q", file, rows)
	}
	for _, row := range rows {
		if f := strings.Split(row, "\t"); f[0] != f[1] || f[2] != "0" {
			t.Errorf("%s: got %s where the peer has %s, at distance %s", file, f[0], f[1], f[2])
		}
	}
}

func randomText(random *rand.Rand, alphabet string, length int) string {
	text := make([]byte, length)
	for i := range text {
		text[i] = alphabet[random.IntN(len(alphabet))]
	}
	return string(text)
}

// refusesCuts checks cuts throughout a BGZF file, and the one before its end block.
func refusesCuts(t *testing.T, file string) {
	t.Helper()
	const endBlock = 28
	data, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	for size := len(data) - endBlock; size > 0; size -= len(data) / 7 {
		if r := execute(t, string(data[:size]), "wad-matrix", "-k", "1", "-m", "kmer-angle"); r.code != 1 || !strings.Contains(r.stderr, "cut short") {
			t.Errorf("%s cut to %d of %d bytes: exit %d: %s", file, size, len(data), r.code, r.stderr)
		}
	}
}

func TestReadsAreThoseOfSamtools(t *testing.T) {
	requirePeer(t, "samtools")
	random, records := rand.New(rand.NewPCG(1, 2)), ""
	for i := range 200 {
		flags := []int{0, 16, 4, 256, 2064, 512, 1040, 65, 145, 64, 193}[i%11]
		length := 1 + random.IntN(900)
		records += fmt.Sprintf("r%d\t%d\tc\t%d\t9\t%dM\t*\t0\t0\t%s\t%s\tML:B:C,1,2\n", i, flags, 1+i, length,
			randomText(random, "ACGTACGTacgtNRYSWKMBDHV", length), randomText(random, "!+5@I~", length))
	}
	sam := tempFile(t, "r.sam", "@HD\tVN:1.6\n@SQ\tSN:c\tLN:9999\n@RG\tID:x\tDT:yesterday\n"+records)
	bam := tempFile(t, "r.bam", succeed(t, "", "samtools", "view", "-b", sam))
	want := succeed(t, "", "samtools", "fastq", bam)
	for _, file := range []string{sam, bam, tempFile(t, "bare.sam", records), tempFile(t, "u.bam", succeed(t, "", "samtools", "view", "-u", sam))} {
		sameRecords(t, file, want)
	}
	refusesCuts(t, bam)

	// The qualities too, through a table that puts every read in one cluster.
	table, dir := "id\tcluster\tmedoid\n", filepath.Join(t.TempDir(), "split")
	for i, line := range strings.Split(strings.TrimSpace(want), "\n") {
		if i%4 == 0 {
			table += line[1:] + "\t0\tr0\n"
		}
	}
	succeed(t, table, "wad-extract", "--split", dir, bam)
	if got, err := os.ReadFile(filepath.Join(dir, "cluster0.fastq")); err != nil || string(got) != want {
		t.Errorf("the reads differ from those of samtools fastq; error %v", err)
	}
}

func TestAllelesAreThoseOfBcftools(t *testing.T) {
	requirePeer(t, "bcftools")
	random := rand.New(rand.NewPCG(3, 4))
	text := "##fileformat=VCFv4.2\n##contig=<ID=c>\n##FORMAT=<ID=GT,Number=1,Type=String,Description=\"id, sequence\">\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\ts\n"
	for i := range 60 {
		allele := func() string { return randomText(random, "ACGT", 1+random.IntN(80)) }
		alt := []string{".", allele(), allele() + "," + allele(), "<DEL>," + allele() + ",*"}[i%4]
		text += fmt.Sprintf("c\t%d\t.\t%s\t%s\t.\t.\t.\tGT\t0/0\n", 100*(i+1), allele(), alt)
	}
	vcf, want := tempFile(t, "a.vcf", text), ""
	for line := range strings.Lines(succeed(t, "", "bcftools", "query", "-f", `%CHROM:%POS %REF,%ALT\n`, vcf)) {
		place, alleles, _ := strings.Cut(strings.TrimSpace(line), " ")
		for i, allele := range strings.Split(alleles, ",") {
			if !strings.ContainsAny(allele, ".<*") {
				want += fmt.Sprintf(">%s:%d\n%s\n", place, i, allele)
			}
		}
	}
	packed := tempFile(t, "a.vcf.gz", succeed(t, "", "bcftools", "view", "-Oz", vcf))
	for _, file := range []string{vcf, packed, tempFile(t, "bare.vcf", succeed(t, "", "bcftools", "view", "-H", vcf))} {
		sameRecords(t, file, want)
	}
	refusesCuts(t, packed)
	if r := execute(t, succeed(t, "", "bcftools", "view", "-Ob", vcf), "wad-matrix"); r.code != 1 || !strings.Contains(r.stderr, "bcftools view") {
		t.Errorf("BCF: exit %d: %s", r.code, r.stderr)
	}
}

// Each id must lead back to the place in the genome that holds the record's sequence.
func TestRepeatsAreWhereTRFFoundThem(t *testing.T) {
	requirePeer(t, "trf")
	requirePeer(t, "samtools")
	random, genome := rand.New(rand.NewPCG(5, 6)), ">plain\n"+"ACGTTGCATGACCGTA\n"
	for i := range 3 {
		genome += fmt.Sprintf(">c%d of three\n", i)
		for range 3 {
			unit := randomText(random, "ACGT", 3+random.IntN(9))
			genome += strings.Repeat(unit, 12) + "A" + strings.Repeat(unit, 8) + randomText(random, "ACGT", 100)
		}
		genome += "\n"
	}
	fasta := tempFile(t, "g.fa", genome)
	const trf = `cd "$0" && trf g.fa 2 7 7 80 10 50 500 -h -ngs >ngs; trf g.fa 2 7 7 80 10 50 500 -h -d >log; mv g.fa.*.dat dat`
	succeed(t, "", "sh", "-c", trf, filepath.Dir(fasta))
	for _, name := range []string{"dat", "ngs"} {
		file, places := filepath.Join(filepath.Dir(fasta), name), []string{"faidx", fasta}
		for row := range strings.Lines(succeed(t, "", "wad-pair", "--no-header", file, file)) {
			places = append(places, strings.Fields(row)[0])
		}
		if rows := succeed(t, "", "grep", "-c", "^[0-9]", file); strings.TrimSpace(rows) != fmt.Sprint(len(places)-2) {
			t.Errorf("%s: got %d records from %s rows", name, len(places)-2, rows)
		}
		sameRecords(t, file, succeed(t, "", "samtools", places...))
	}
}

func TestFormatsReadAsBiopythonReadsThem(t *testing.T) {
	requirePeer(t, "python:Bio")
	const script = `
import random, sys
from Bio import SeqIO
from Bio.Seq import Seq
from Bio.SeqFeature import SeqFeature, SimpleLocation
from Bio.SeqRecord import SeqRecord
random.seed(7)
for name in sys.argv[2:]:
    flat = name in ("genbank", "embl")
    records = [
        SeqRecord(
            Seq("".join(random.choices("ACGTN" if flat else "ACGT-", k=50 * i + 10 if flat else 133))),
            id=f"AB00000{i}.{i + 1}", name=f"n{i}", description="a long definition, " * 8,
            annotations={"molecule_type": "DNA"},
            features=[SeqFeature(SimpleLocation(0, 9), type="CDS", qualifiers={"translation": ["MKV" * 50]})],
        )
        for i in range(5)
    ]
    path = f"{sys.argv[1]}/{name}"
    SeqIO.write(records, path, name)
    SeqIO.convert(path, name, path + ".fa", "fasta")
`
	dir := t.TempDir()
	formats := []string{"genbank", "embl", "clustal", "stockholm", "phylip", "phylip-sequential", "phylip-relaxed"}
	succeed(t, script, "python3", append([]string{"-", dir}, formats...)...)
	for _, format := range formats {
		want, err := os.ReadFile(filepath.Join(dir, format+".fa"))
		if err != nil {
			t.Fatal(err)
		}
		sameRecords(t, filepath.Join(dir, format), string(want))
	}
}

func TestTablesAsRSavesThem(t *testing.T) {
	requirePeer(t, "Rscript")
	const script = `
setwd(commandArgs(TRUE))
seqs <- c("ACGTAC", "GGTATT", "TTGACA")
counts <- matrix(c(1e5, 0, 2, 3, 0, 4), 2, dimnames = list(c("soil", "lake"), seqs))
tables <- list(named = data.frame(sequence = seqs, gc = 0.5, row.names = c("a", "b", "c")), across = counts, down = t(counts))
for (kind in names(tables)) {
  x <- tables[[kind]]
  write.csv(x, paste0(kind, ".csv"))
  write.csv2(x, paste0(kind, ".csv2"))
  write.table(x, paste0(kind, ".txt"))
  write.table(x, paste0(kind, ".tsv"), sep = "\t")
  write.table(x, paste0(kind, ".bare"), sep = "\t", quote = FALSE)
  write.table(x, paste0(kind, ".corner"), sep = "\t", quote = FALSE, col.names = NA)
}
`
	dir := t.TempDir()
	succeed(t, "", "Rscript", tempFile(t, "save.R", script), dir)
	sized := "\t1;size=100000\t2;size=5\t3;size=4\n"
	for kind, ids := range map[string]string{"named": "\ta\tb\tc\n", "across": sized, "down": sized} {
		for _, ending := range []string{".csv", ".csv2", ".txt", ".tsv", ".bare", ".corner"} {
			got := succeed(t, "ACGTAC\n", "wad-matrix", "-m", "levenshtein", "--ref", filepath.Join(dir, kind+ending))
			if want := ids + "1\t0\t4\t4\n"; got != want {
				t.Errorf("%s%s: got %q, want %q", kind, ending, got, want)
			}
		}
	}
}
