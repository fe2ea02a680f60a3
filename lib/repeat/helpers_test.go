package repeat

import (
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"

	"wad/internal/simulate"
)

// The flanks have no repeat, and share no end with a motif of the tests.
const left, right = "GTCACGATTGCAGTCCTAGCGTTACGCATGTCT", "TGCATCGTACCGATGCTTAGCACGTGACTCATG"

var bracketed = regexp.MustCompile(`\[(\w+)\](\d+)`)

// spell writes a structure out.
func spell(structure string) string {
	return strings.ReplaceAll(bracketed.ReplaceAllStringFunc(structure, func(run string) string {
		parts := bracketed.FindStringSubmatch(run)
		copies, _ := strconv.Atoi(parts[2])
		return strings.Repeat(parts[1], copies)
	}), " ", "")
}

func locusOf(seqs ...string) *Locus {
	var alleles [][]byte
	for _, seq := range seqs {
		alleles = append(alleles, []byte(seq))
	}
	return Find(alleles)
}

// randomMotif is no repeat itself.
func randomMotif(rng *rand.Rand, length int) string {
	for {
		if motif := simulate.RandomDNA(rng, length); !periodic(motif) {
			return motif
		}
	}
}

// worn changes a share of the bases. One change in five is an indel.
func worn(rng *rand.Rand, seq string, share float64) string {
	var out strings.Builder
	for i := range len(seq) {
		if rng.Float64() >= share {
			out.WriteByte(seq[i])
		} else {
			out.WriteString(simulate.RandomDNA(rng, [...]int{0, 2, 1, 1, 1, 1, 1, 1, 1, 1}[rng.IntN(10)]))
		}
	}
	return out.String()
}
