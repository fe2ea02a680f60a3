package simulate

import (
	"math/rand/v2"
	"strconv"
	"strings"
)

// commonMotifs are few, so that unrelated loci share one. Tetramers lead, as in forensic panels.
var commonMotifs = []string{
	"AGAT", "AGAT", "AGAT", "TCTA", "TCTA", "AATG", "AAAG", "AAGG", "AAAT", "TCTG",
	"AC", "AG", "CAG", "AAT", "GAA", "AAAGA", "ATTTT", "AGAGAT",
}

// An allele is a repeat between two flanks.
type allele struct {
	left, motif string
	copies      int
	right       string
}

// newLocus returns the alleles of a locus whose repeat makes up 20% to 45% of about length bases.
// They differ in copy number, and one in four has a variant base in its left flank.
func newLocus(rng *rand.Rand, length int) []allele {
	length = between(rng, length*9/10, length*11/10)
	repeat := length * between(rng, 20, 45) / 100
	flanks := max(2, length-repeat)
	left := between(rng, flanks/4+1, flanks*3/4+1)
	reference := allele{
		left:  randomString(rng, bases, left),
		motif: pick(rng, commonMotifs),
		right: randomString(rng, bases, flanks-left),
	}
	variant := substitute(reference.left, rng.IntN(left), rng.IntN(3))

	alleles := make([]allele, between(rng, 3, 8))
	for i := range alleles {
		alleles[i] = reference
		alleles[i].copies = max(3, repeat/len(reference.motif)+between(rng, -2, 2)+between(rng, -1, 1))
		if rng.IntN(4) == 0 {
			alleles[i].left = variant
		}
	}
	return alleles
}

// stutter returns the copies that PCR adds to a repeat. It mostly loses one.
func stutter(rng *rand.Rand) int {
	switch percent := rng.IntN(100); {
	case percent < 10:
		return -1
	case percent < 11:
		return -2
	case percent < 13:
		return 1
	default:
		return 0
	}
}

func strSource(rng *rand.Rand, c Config) source {
	loci := make([][]allele, c.Loci)
	for i := range loci {
		loci[i] = newLocus(rng, c.Length)
	}
	return func(i int) (string, string) {
		a := pick(rng, loci[i%c.Loci])
		return locusName(i % c.Loci), a.left + strings.Repeat(a.motif, a.copies+stutter(rng)) + a.right
	}
}

func locusName(locus int) string { return "locus" + strconv.Itoa(locus+1) }
