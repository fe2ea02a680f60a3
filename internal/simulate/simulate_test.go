package simulate

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"wad/internal/testkit"
)

func generate(t *testing.T, c Config) []Read {
	t.Helper()
	reads, err := Generate(c)
	if err != nil {
		t.Fatal(err)
	}
	return reads
}

func written(t *testing.T, reads []Read, format Format) string {
	t.Helper()
	var out strings.Builder
	if err := Write(&out, slices.Values(reads), format); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestDemoFilesAreCurrent(t *testing.T) {
	for _, c := range []struct{ name, text, flags string }{
		{"reads.fa", written(t, generate(t, Demo), FASTA), ""},
		{"alleles.fq", written(t, generate(t, Alleles), FASTQ), "--kind trio --reads 144 --format fastq "},
	} {
		file, err := os.ReadFile(filepath.Join(testkit.Root(t), "testdata", c.name))
		if err != nil {
			t.Fatal(err)
		}
		if string(file) != c.text {
			t.Errorf("stale: go run ./bench/simulate %s> testdata/%s", c.flags, c.name)
		}
	}
}

func TestACommunitysQualitiesTellItsErrors(t *testing.T) {
	var errors, expected float64
	samples, chimeras := map[string]bool{}, 0
	for _, read := range generate(t, Config{Kind: Community, Reads: 5000, Loci: 10, Samples: 3}) {
		_, sample, _ := strings.Cut(read.ID, ";sample=")
		if samples[sample] = true; read.Molecule == "" {
			chimeras++
		}
		for i := range read.Molecule {
			if expected += math.Pow(10, -float64(read.Qual[i]-'!')/10); read.Seq[i] != read.Molecule[i] {
				errors++
			}
		}
	}
	if math.Abs(errors/expected-1) > 0.06 || len(samples) != 3 || chimeras < 70 || chimeras > 130 {
		t.Errorf("%v errors where the qualities say %.0f; %d samples and %d chimeras", errors, expected, len(samples), chimeras)
	}
}

func TestTruthCountsEachMoleculeOnce(t *testing.T) {
	reads := []Read{{Label: "a", Molecule: "AC"}, {Label: "junk", Seq: "T"}, {Label: "a", Molecule: "AG"}, {Label: "a", Molecule: "AC"}}
	if got, want := written(t, reads, Truth), ">a_1;size=2\nAC\n>a_2;size=1\nAG\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestEveryKindFollowsItsSeed(t *testing.T) {
	for kind := range models {
		c := Config{Kind: kind, Seed: 7, Reads: 50, Loci: 4, Length: 80, ErrorRate: 0.02}
		reads := generate(t, c)
		if !slices.Equal(reads, generate(t, c)) {
			t.Errorf("%s: one seed gave two sets", kind)
		}
		if c.Seed++; slices.Equal(reads, generate(t, c)) {
			t.Errorf("%s: two seeds gave one set", kind)
		}
		for c.Length = 1; c.Length < 10; c.Length++ {
			if got := len(generate(t, c)); got != c.Reads {
				t.Errorf("%s at length %d: %d reads, want %d", kind, c.Length, got, c.Reads)
			}
		}
	}
}

func TestCountsAndLength(t *testing.T) {
	c := Config{Kind: STR, Reads: 10_000, Distinct: 2000, Loci: 50, Length: 150, ErrorRate: 0.005}
	ids, labels, seqs, total := map[string]bool{}, map[string]bool{}, map[string]bool{}, 0
	for _, read := range generate(t, c) {
		ids[read.ID], labels[read.Label], seqs[read.Seq] = true, true, true
		total += len(read.Seq)
	}
	if len(ids) != c.Reads || len(labels) != c.Loci || len(seqs) != c.Distinct {
		t.Errorf("%d ids, %d labels and %d sequences for %+v", len(ids), len(labels), len(seqs), c)
	}
	if mean := total / c.Reads; mean < 140 || mean > 160 {
		t.Errorf("mean length %d, want about %d", mean, c.Length)
	}
}

func TestErrorRate(t *testing.T) {
	const length, rate = 1_000_000, 0.02
	read := misread(rand.New(rand.NewPCG(1, 2)), tile("A", length), bases, rate)
	// Substitutions, and three insertions in four, leave another base.
	got, want := float64(len(read)-strings.Count(read, "A")), length*rate*(0.8+0.1*0.75)
	if math.Abs(got/want-1) > 0.03 {
		t.Errorf("%v wrong bases, want about %v", got, want)
	}
}

func TestVariantsAreDistinctAndClose(t *testing.T) {
	reads := generate(t, Config{Kind: Variants, Reads: 90, Loci: 1, Length: 30})
	for _, read := range reads[1:] {
		differences := 0
		for i := range read.Seq {
			if read.Seq[i] != reads[0].Seq[i] {
				differences++
			}
		}
		if differences < 1 || differences > 2 {
			t.Errorf("%s and %s differ at %d positions", reads[0].Seq, read.Seq, differences)
		}
	}
}

func TestFormats(t *testing.T) {
	for format, want := range map[Format]string{
		FASTA: ">x_1\nACG\n", Table: "label\tsample_id\tsequence\nx\tx_1\tACG\n", Lines: "ACG\n",
	} {
		if got := written(t, []Read{{ID: "x_1", Label: "x", Seq: "ACG"}}, format); got != want {
			t.Errorf("%s: got %q, want %q", format, got, want)
		}
	}
}

func TestImpossibleSetsAreRefused(t *testing.T) {
	for _, c := range []Config{
		{Kind: "other", Reads: 1, Loci: 1, Length: 1},
		{Kind: STR, Reads: 1, Length: 1},
		{Kind: Community, Reads: 1, Loci: 1},
		{Kind: STR, Reads: 1, Loci: 1, Length: 1, Distinct: 2},
		{Kind: STR, Reads: 1, Loci: 1, Length: 1, ErrorRate: math.NaN()},
		{Kind: CAG, Reads: 2, Loci: 1, Length: 9, Distinct: 2},
	} {
		if _, err := Generate(c); err == nil {
			t.Errorf("no error for %+v", c)
		}
	}
}
