package simulate

import (
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

// The two shapes of a whole run. They take only Seed and Reads from a Config.
const (
	// Deep is 40 amplicons of 0.7 to 1.5 kb, from 15% of the reads down to 0.03%, on both strands,
	// with ragged ends, 2 to 9% errors by read, 1% junk and 1% chimeras. Each read of junk and each
	// chimera has a label of its own.
	Deep Kind = "deep"
	// Wide is 20 reads of about 150 bases a locus: a repeat of one of a few motifs between flanks
	// of 50, in two alleles, with 1% errors.
	Wide Kind = "wide"
)

// Stream returns the reads of Generate one at a time. It makes whole runs in little memory.
func Stream(c Config) (iter.Seq[Read], error) {
	newSource := map[Kind]func(*rand.Rand, Config) source{Deep: deepSource, Wide: wideSource}[c.Kind]
	if newSource == nil {
		reads, err := fromModel(c)
		return slices.Values(reads), err
	}
	return func(yield func(Read) bool) {
		next := newSource(rand.New(rand.NewPCG(c.Seed, 0)), c)
		for i := range c.Reads {
			label, seq := next(i)
			if !yield(Read{label + "_" + strconv.Itoa(i+1), label, seq}) {
				return
			}
		}
	}, nil
}

func deepSource(rng *rand.Rand, _ Config) source {
	const amplicons, commonest, rarest, ragged = 40, 0.15, 0.0003, 50
	templates, upTo := make([]string, amplicons), make([]int, amplicons)
	total := 0
	for i := range templates {
		total += int(math.Round(1e6 * commonest * math.Pow(rarest/commonest, float64(i)/(amplicons-1))))
		templates[i], upTo[i] = randomString(rng, bases, between(rng, 700, 1500)), total
	}
	amplicon := func() int {
		i, _ := slices.BinarySearch(upTo, 1+rng.IntN(total))
		return i
	}
	return func(i int) (label, seq string) {
		first := amplicon()
		label, seq = "amplicon"+strconv.Itoa(first+1), templates[first]
		switch rng.IntN(100) {
		case 0:
			label, seq = "junk"+strconv.Itoa(i+1), randomString(rng, bases, between(rng, 200, 1500))
		case 1:
			second := amplicon()
			for second == first {
				second = amplicon()
			}
			percent, other := between(rng, 20, 80), templates[second]
			label, seq = "chimera"+strconv.Itoa(i+1), seq[:len(seq)*percent/100]+other[len(other)*percent/100:]
		}
		seq = misread(rng, seq[rng.IntN(ragged):len(seq)-rng.IntN(ragged)], bases, float64(between(rng, 200, 900))/1e4)
		if rng.IntN(2) == 0 {
			seq = ReverseComplement(seq)
		}
		return label, seq
	}
}

func wideSource(rng *rand.Rand, c Config) source {
	const depth, flank, repeat, errorRate = 20, 50, 50, 0.01
	loci := make([][2]string, (c.Reads+depth-1)/depth)
	for i := range loci {
		left, motif, right := randomString(rng, bases, flank), pick(rng, commonMotifs), randomString(rng, bases, flank)
		copies := repeat/len(motif) + between(rng, -3, 0)
		loci[i] = [2]string{left + strings.Repeat(motif, copies) + right, left + strings.Repeat(motif, copies+between(rng, 1, 4)) + right}
	}
	order := rng.Perm(c.Reads)
	return func(i int) (string, string) {
		locus := order[i] / depth
		return locusName(locus), misread(rng, loci[locus][rng.IntN(2)], bases, errorRate)
	}
}
