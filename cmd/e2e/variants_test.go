package e2e_test

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"wad/internal/simulate"
	"wad/internal/testkit"
)

func simulated(t *testing.T, c simulate.Config) []simulate.Read {
	t.Helper()
	reads, err := simulate.Generate(c)
	if err != nil {
		t.Fatal(err)
	}
	return reads
}

func asFASTQ(t *testing.T, reads []simulate.Read) string {
	t.Helper()
	var text strings.Builder
	if err := simulate.Write(&text, slices.Values(reads), simulate.FASTQ); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

// community has three samples, with strains of every depth and chimeras.
func community(t *testing.T) []simulate.Read {
	t.Helper()
	return simulated(t, simulate.Config{Kind: simulate.Community, Seed: 1, Reads: 3000, Loci: 8, Samples: 3})
}

// variantsOf runs wad-variants, and returns the rows of its main table.
func variantsOf(t *testing.T, args ...string) []map[string]string {
	t.Helper()
	return testkit.Table(t, tempFile(t, "main.tsv", succeed(t, "", "wad-variants", args...)))
}

func TestTheDemosVariantsAreItsMolecules(t *testing.T) {
	either := func(dna string) string { return min(dna, simulate.ReverseComplement(dna)) }
	want, got := map[[2]string]bool{}, map[[2]string]bool{}
	for _, read := range simulated(t, simulate.Alleles) {
		_, sample, _ := strings.Cut(read.ID, ";sample=")
		want[[2]string{sample, either(read.Molecule)}] = true
	}
	for _, row := range variantsOf(t, filepath.Join(testkit.Root(t), "testdata", "alleles.fq")) {
		got[[2]string{row["sample"], either(row["sequence"])}] = true
	}
	if !maps.Equal(got, want) {
		t.Errorf("got %v\nwant %v", got, want)
	}
}

func TestTheFilesOfVariantsAgree(t *testing.T) {
	reads := community(t)
	for i := 0; i < len(reads); i += 7 {
		reads[i].ID += ";size=4"
	}
	file := tempFile(t, "run.fq", asFASTQ(t, reads))
	for _, flags := range []string{"", "--keep-chimeras", "--min-reads 20 --min-share 0.2"} {
		t.Run("simulated "+flags, func(t *testing.T) { checkAgreement(t, file, strings.Fields(flags)...) })
	}
	for _, name := range []string{"hifi_tr_trio", "illumina_16s_natural", "ont_r10_pf_mix"} {
		t.Run(name, func(t *testing.T) { checkAgreement(t, testkit.Shared(t, "data/variants/"+name+".fastq.gz")) })
	}
}

// A tally has the reads of each variant in each sample.
type tally map[[2]string]int

func (counts tally) add(t *testing.T, variant, sample, reads string) {
	t.Helper()
	n, err := strconv.Atoi(reads)
	if err != nil {
		t.Fatal(err)
	}
	if n > 0 && variant != "variant-1" {
		counts[[2]string{variant, sample}] += n
	}
}

// tallyColumns reads a table with a column for each sample.
func tallyColumns(t *testing.T, path, idColumn, idPrefix string) tally {
	t.Helper()
	counts := tally{}
	for _, row := range testkit.Table(t, path) {
		for sample, reads := range row {
			if sample != idColumn {
				counts.add(t, idPrefix+row[idColumn], sample, reads)
			}
		}
	}
	return counts
}

func checkAgreement(t *testing.T, file string, flags ...string) {
	dir := t.TempDir()
	fasta, counts, reads := filepath.Join(dir, "v.fa"), filepath.Join(dir, "counts.tsv"), filepath.Join(dir, "reads.tsv")
	want, records := tally{}, map[string]bool{}
	for _, row := range variantsOf(t, append(flags, "--fasta", fasta, "--counts", counts, "--reads", reads, file)...) {
		if row["status"] != "chimera" || slices.Contains(flags, "--keep-chimeras") {
			want.add(t, row["id"], row["sample"], row["reads"])
			records[fmt.Sprintf("%s\n%s\n", row["id"], row["sequence"])] = true
		}
	}
	if len(records) < 5 {
		t.Fatalf("only %d variants", len(records))
	}

	byRead := tally{}
	for _, row := range testkit.Table(t, reads) {
		size := "1"
		if _, after, ok := strings.Cut(row["id"], ";size="); ok {
			size = after
		}
		byRead.add(t, "variant"+row["cluster"], row["sample"], size)
		if assigned := row["reason"] == "match" || row["reason"] == "stutter"; assigned != (row["cluster"] != "-1") {
			t.Errorf("the reason does not fit the cluster: %v", row)
		}
	}
	extracted := tempFile(t, "extracted.tsv", succeed(t, "", "wad-extract", "--counts", "-c", reads, file))
	for name, got := range map[string]tally{
		"--counts": tallyColumns(t, counts, "#OTU ID", ""), "--reads": byRead, "wad-extract": tallyColumns(t, extracted, "cluster", "variant"),
	} {
		if !maps.Equal(got, want) {
			t.Errorf("%s has\n%v\nbut the main table has\n%v", name, got, want)
		}
	}

	text, err := os.ReadFile(fasta)
	if err != nil {
		t.Fatal(err)
	}
	if got := strings.Split(string(text), ">")[1:]; !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(maps.Keys(records))) {
		t.Errorf("--fasta has other records than the main table:\n%s", text)
	}
	if medoids := strings.Count(succeed(t, "", "wad-extract", "-c", reads, file), ">"); medoids != len(records) {
		t.Errorf("%d medoids for %d variants", medoids, len(records))
	}
}

// genotypes returns each sample's structures in a run of real reads.
func genotypes(t *testing.T, set string) map[string][]string {
	t.Helper()
	found := map[string][]string{}
	for _, row := range variantsOf(t, testkit.Shared(t, "data/variants/"+set)) {
		found[row["sample"]] = append(found[row["sample"]], row["units"]+" "+row["structure"])
	}
	return found
}

func TestTheRealFMR1AllelesShowTheirInterruptions(t *testing.T) {
	const commonest = "28 [CGG]10 AGG [CGG]9 AGG [CGG]9"
	found := genotypes(t, "fmr1")
	if len(found["bc1019"]) != 2 || !regexp.MustCompile(`^3[34]\d \[CGG\]\d+ AGG \[CGG\]3\d\d$`).MatchString(found["bc1019"][1]) {
		t.Fatalf("bc1019 has %q, want one expansion of about 340", found["bc1019"])
	}
	found["bc1019"] = found["bc1019"][:1]
	want := map[string][]string{
		"bc1015": {commonest, "29 [CGG]10 AGG [CGG]19"}, "bc1016": {commonest}, "bc1017": {commonest},
		"bc1018": {"19 [CGG]10 AGG [CGG]9"}, "bc1019": {"27 [CGG]9 AGG [CGG]9 AGG [CGG]9"},
	}
	if !maps.EqualFunc(found, want, slices.Equal) {
		t.Errorf("got %q, want %q", found, want)
	}
}

func TestTheControlDNAHasItsPublishedUnits(t *testing.T) {
	found := genotypes(t, "illumina_str_2800m.fastq.gz")["illumina_str_2800m"]
	// TH01 is 6 and 9.3, TPOX 11, Penta E 7 and 14, and D10S1248 13 and 15.
	for _, want := range []string{"6 [AATG]6", "9 [AATG]6 ATG [AATG]3", "11 [AATG]11", "7 [AAAGA]7", "14 [AAAGA]14", "13 [GGAA]13", "15 [GGAA]15"} {
		if !slices.Contains(found, want) {
			t.Errorf("no allele is %s, among %q", want, found)
		}
	}
}
