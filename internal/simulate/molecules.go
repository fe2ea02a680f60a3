package simulate

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

// Alleles describes testdata/alleles.fq, which has 12 reads of each chromosome at each locus.
var Alleles = Config{Kind: Trio, Seed: 1, Reads: 144}

func trioRun(rng *rand.Rand, c Config) run {
	const flank, amplicon = 40, 120
	left, right, common := randomString(rng, bases, flank), randomString(rng, bases, flank), randomString(rng, bases, amplicon)
	repeat := func(units int) string { return left + strings.Repeat("CAG", units) + right }
	snp := map[string]string{"snpA": common, "snpB": substitute(common, amplicon/2, 0)}
	chromosomes := []struct {
		sample string
		units  int
		snp    string
	}{
		{"mother", 17, "snpA"}, {"mother", 22, "snpA"},
		{"father", 20, "snpA"}, {"father", 40, "snpB"},
		{"child", 17, "snpA"}, {"child", 40, "snpB"},
	}
	return func(i int) Read {
		from := chromosomes[i*len(chromosomes)/c.Reads]
		read := Read{ID: ";sample=" + from.sample, Label: from.snp, Molecule: snp[from.snp]}
		copied := read.Molecule
		if i%2 == 0 {
			read.Label, read.Molecule, copied = "cag"+strconv.Itoa(from.units), repeat(from.units), repeat(from.units+stutter(rng))
		}
		if rng.IntN(2) == 0 {
			copied = ReverseComplement(copied)
		}
		read.Seq, read.Qual = readWithQualities(rng, copied)
		return read
	}
}

func communityRun(rng *rand.Rand, c Config) run {
	const length, chimerasIn = 253, 50
	mutate := func(dna string, changes int) string {
		for _, position := range rng.Perm(length)[:changes] {
			dna = substitute(dna, position, rng.IntN(3))
		}
		return dna
	}
	var strains []Read
	var upTo []int
	ancestor, total := randomString(rng, bases, length), 0
	for species := range c.Loci {
		first := mutate(ancestor, between(rng, 10, 35))
		for strain := range between(rng, 1, 3) {
			label := "species" + strconv.Itoa(species+1) + "." + strconv.Itoa(strain+1)
			// Abundance falls with rank, and each further strain has a third of the one before.
			total += max(1, 1_000_000/(species+1)/[]int{1, 3, 9}[strain])
			strains, upTo = append(strains, Read{Label: label, Molecule: mutate(first, strain*between(rng, 1, 2))}), append(upTo, total)
		}
	}
	draw := func() Read {
		i, _ := slices.BinarySearch(upTo, 1+rng.IntN(total))
		return strains[i]
	}
	return func(i int) Read {
		read := draw()
		copied := read.Molecule
		if rng.IntN(chimerasIn) == 0 {
			junction, other := between(rng, length/5, length*4/5), draw().Molecule
			// A join that changes nothing is a true molecule.
			if joined := copied[:junction] + other[junction:]; joined != copied && joined != other {
				read, copied = Read{Label: "chimera" + strconv.Itoa(i+1)}, joined
			}
		}
		if c.Samples > 0 {
			read.ID = ";sample=sample" + strconv.Itoa(i*c.Samples/c.Reads+1)
		}
		read.Seq, read.Qual = readWithQualities(rng, copied)
		return read
	}
}

// errorOdds has, for each quality, the bases among which one is wrong.
var errorOdds = func() (odds [41]int) {
	for quality := range odds {
		odds[quality] = int(math.Round(math.Pow(10, float64(quality)/10)))
	}
	return odds
}()

// readWithQualities copies DNA as an Illumina instrument does. Poor bases get commoner along the
// read, and each base is replaced as often as its quality says: about 0.25% of them.
func readWithQualities(rng *rand.Rand, dna string) (seq, qual string) {
	qualities := make([]byte, len(dna))
	for i := range qualities {
		quality := between(rng, 33, 40)
		if rng.IntN(100) < 2+10*i/len(dna) {
			quality = between(rng, 8, 30)
		}
		if qualities[i] = byte('!' + quality); rng.IntN(errorOdds[quality]) == 0 {
			dna = substitute(dna, i, rng.IntN(3))
		}
	}
	return dna, string(qualities)
}
