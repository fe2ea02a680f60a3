package simulate

import (
	"math/rand/v2"
	"strings"
)

const (
	bases      = "ACGT"
	aminoAcids = "ACDEFGHIKLMNPQRSTVWY"
)

func pick[T any](rng *rand.Rand, choices []T) T { return choices[rng.IntN(len(choices))] }

// between returns a number from low to high, both included.
func between(rng *rand.Rand, low, high int) int { return low + rng.IntN(high-low+1) }

func randomString(rng *rand.Rand, alphabet string, length int) string {
	s := make([]byte, length)
	for i := range s {
		s[i] = alphabet[rng.IntN(len(alphabet))]
	}
	return string(s)
}

// RandomDNA returns bases that are all equally likely.
func RandomDNA(rng *rand.Rand, length int) string { return randomString(rng, bases, length) }

func without(alphabet string, symbol byte) string {
	return strings.ReplaceAll(alphabet, string(rune(symbol)), "")
}

// substitute returns DNA with the base at one position replaced by the choice-th of the other three.
func substitute(dna string, position, choice int) string {
	return dna[:position] + without(bases, dna[position])[choice:choice+1] + dna[position+1:]
}

// tile repeats motif up to the given length.
func tile(motif string, length int) string {
	return strings.Repeat(motif, length/len(motif)+1)[:length]
}

// ReverseComplement returns the other strand of DNA in capitals. Other letters are their own complement.
func ReverseComplement(dna string) string {
	other := make([]byte, len(dna))
	for i, base := range []byte(dna) {
		if at := strings.IndexByte(bases, base); at >= 0 {
			base = bases[len(bases)-1-at]
		}
		other[len(dna)-1-i] = base
	}
	return string(other)
}
