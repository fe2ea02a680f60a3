package simulate

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// Tutorial returns the text of each file of testdata/tutorial, by its path there. The text of a
// .gz file is not compressed, and that of a .bam file is SAM.
func Tutorial() map[string]string {
	files := folder{"truth.tsv": "job\tsample\tmolecule\treads\tsequence\n"}
	for _, job := range []func(*rand.Rand, folder){nanoporeJob, familyJob, illuminaJob} {
		job(rand.New(rand.NewPCG(1, 0)), files)
	}
	return files
}

type folder map[string]string

func (f folder) printf(path, format string, args ...any) { f[path] += fmt.Sprintf(format, args...) }

// A molecule has a number of reads in each sample.
type molecule struct {
	name, dna string
	reads     []int
}

// library notes a sample's molecules in the truth, and returns the DNA of its reads in random order.
func (f folder) library(rng *rand.Rand, job, name string, sample int, molecules []molecule) (dna []string) {
	for _, m := range molecules {
		if m.reads[sample] > 0 {
			f.printf("truth.tsv", "%s\t%s\t%s\t%d\t%s\n", job, name, m.name, m.reads[sample], m.dna)
		}
		for range m.reads[sample] {
			dna = append(dna, m.dna)
		}
	}
	rng.Shuffle(len(dna), func(i, j int) { dna[i], dna[j] = dna[j], dna[i] })
	return dna
}

func withSNPs(rng *rand.Rand, dna string, positions ...int) string {
	for _, position := range positions {
		dna = substitute(dna, position, rng.IntN(3))
	}
	return dna
}

// An instrument errs at each base as often as the quality that it gives says.
type instrument struct {
	quality func(rng *rand.Rand, position int) int
	indels  int // percent of the errors
}

var (
	// About 3% errors.
	minION = instrument{indels: 60, quality: func(rng *rand.Rand, _ int) int {
		if rng.IntN(100) < 12 {
			return between(rng, 4, 12)
		}
		return between(rng, 18, 30)
	}}
	// About 0.2% errors, in Revio's bins of quality.
	revio = instrument{indels: 80, quality: func(rng *rand.Rand, _ int) int {
		if rng.IntN(100) < 6 {
			return pick(rng, []int{10, 17, 22, 27, 35})
		}
		return 40
	}}
	// About 0.2% errors, more of them late in the read, in NovaSeq's bins.
	novaSeq = instrument{quality: func(rng *rand.Rand, position int) int {
		if rng.IntN(100) < 3+position/30 {
			return pick(rng, []int{11, 25, 25})
		}
		return 37
	}}
)

// read copies DNA. It also returns a letter of CIGAR for each base that it kept, added or lost.
func (in instrument) read(rng *rand.Rand, dna string) (seq, qual, cigar string) {
	var qualities []byte
	for i := range len(dna) {
		quality := in.quality(rng, i)
		called, operations := dna[i:i+1], "M"
		switch {
		case rng.IntN(errorOdds[quality]) > 0:
		case rng.IntN(100) >= in.indels:
			called = substitute(called, 0, rng.IntN(3))
		case rng.IntN(2) == 0:
			called, operations = called+randomString(rng, bases, 1), "MI"
		default:
			called, operations = "", "D"
		}
		seq, cigar = seq+called, cigar+operations
		for range called {
			qualities = append(qualities, byte('!'+quality))
		}
	}
	return seq, string(qualities), cigar
}

// nanoporeJob is two amplicons in four patients, of whom all but the first have a mixed infection.
func nanoporeJob(rng *rand.Rand, files folder) {
	const runID, flowCell, readsPerFile = "7c1e52d94b0a4f6e8d3a5b2c9e0f1a6d4c8b7e35", "FAX00001", 80
	a, b := randomString(rng, bases, 420), randomString(rng, bases, 480)
	haplotypes := []molecule{
		{"ampliconA.1", a, []int{60, 42, 0, 28}},
		{"ampliconA.2", withSNPs(rng, a, 90, 205, 330), []int{0, 18, 33, 22}},
		{"ampliconA.3", withSNPs(rng, a, 60, 150, 260, 370), []int{0, 0, 25, 17}},
		{"ampliconB.1", b, []int{54, 45, 0, 27}},
		{"ampliconB.2", withSNPs(rng, b, 120, 240, 400), []int{0, 20, 56, 36}},
	}
	files.printf("nanopore/samples.csv", "barcode,alias\n")
	for sample := range haplotypes[0].reads {
		barcode, alias := fmt.Sprintf("barcode%02d", sample+1), fmt.Sprint("patient", sample+1)
		files.printf("nanopore/samples.csv", "%s,%s\n", barcode, alias)
		for i, dna := range files.library(rng, "nanopore", alias, sample, haplotypes) {
			if rng.IntN(2) == 0 {
				dna = ReverseComplement(dna)
			}
			seq, qual, _ := minION.read(rng, dna)
			id := randomString(rng, "0123456789abcdef", 30)
			files.printf(fmt.Sprintf("nanopore/fastq_pass/%s/%s_pass_%[1]s_0a1b2c3d_%.8[3]s_%d.fastq.gz", barcode, flowCell, runID, i/readsPerFile),
				"@%s-%s-4%s-a%s-%s runid=%s ch=%d start_time=2024-03-01T10:%02d:%02dZ flow_cell_id=%s sample_id=pool barcode=%s barcode_alias=%[11]s\n%s\n+\n%s\n",
				id[:8], id[8:12], id[12:15], id[15:18], id[18:], runID, between(rng, 1, 512), i/60, i%60, flowCell, barcode, seq, qual)
		}
	}
}

// illuminaJob is pairs of reads of a 16S V4 amplicon, with its primers, from six species in four guts.
func illuminaJob(rng *rand.Rand, files folder) {
	const length, readLength = 253, 200
	const forward, reverse = "GTGYCAGCMGCCGCGGTAA", "GGACTACNVGGGTWTCTAAT"
	ancestor := randomString(rng, bases, length)
	var species [6]string
	for i := range species {
		species[i] = withSNPs(rng, ancestor, rng.Perm(length)[:between(rng, 15, 35)]...)
	}
	strains := []molecule{
		{"species1.1", species[0], []int{130, 60, 20, 0}},
		{"species1.2", withSNPs(rng, species[0], 140), []int{0, 45, 70, 0}},
		{"species2.1", species[1], []int{90, 30, 0, 110}},
		{"species2.2", withSNPs(rng, species[1], 70, 185), []int{0, 0, 40, 35}},
		{"species3", species[2], []int{40, 110, 60, 25}},
		{"species4", species[3], []int{22, 0, 95, 50}},
		{"species5", species[4], []int{10, 48, 0, 70}},
		{"species6", species[5], []int{0, 12, 9, 16}},
		{"chimera", species[0][:length/2] + species[1][length/2:], []int{8, 0, 0, 0}},
	}
	for sample := range strains[0].reads {
		name := fmt.Sprint("gut", sample+1)
		for i, dna := range files.library(rng, "illumina", name, sample, strains) {
			dna = spelling(rng, forward) + dna + ReverseComplement(spelling(rng, reverse))
			x := between(rng, 1000, 30000)
			for mate, strand := range []string{dna, ReverseComplement(dna)} {
				seq, qual, _ := novaSeq.read(rng, strand[:readLength])
				files.printf(fmt.Sprintf("illumina/%s_S%d_L001_R%d_001.fastq.gz", name, sample+1, mate+1),
					"@A00001:1:HAAAADRXX:1:1101:%d:%d %d:N:0:%d\n%s\n+\n%s\n", x, 1000+16*i, mate+1, sample+1, seq, qual)
			}
		}
	}
}

// spelling returns one of the molecules that a degenerate primer is a mixture of.
func spelling(rng *rand.Rand, primer string) string {
	choices := map[rune]string{'M': "AC", 'N': "ACGT", 'V': "ACG", 'W': "AT", 'Y': "CT"}
	return strings.Map(func(code rune) rune {
		if among, degenerate := choices[code]; degenerate {
			return pick(rng, []rune(among))
		}
		return code
	}, primer)
}
