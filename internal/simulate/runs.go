package simulate

import (
	"cmp"
	"errors"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

// The shapes of a whole run. They take no length or error rate from a Config.
const (
	// Deep is 40 amplicons of 0.7 to 1.5 kb, from 15% of the reads down to 0.03%, on both strands,
	// with ragged ends, 2 to 9% errors by read, 1% junk and 1% chimeras. Each read of junk and each
	// chimera has a label of its own.
	Deep Kind = "deep"
	// Wide is 20 reads of about 150 bases a locus: a repeat of one of a few motifs between flanks
	// of 50, in two alleles, with 1% errors.
	Wide Kind = "wide"
	// Community is Illumina reads of one 253-base amplicon from related species, each with one to
	// three strains a base or a few apart, and 2% chimeras. The label is the strain.
	Community Kind = "community"
	// Trio is a mother, a father and their child at two loci, on both strands: a CAG repeat with
	// stutter, and an amplicon with one variant base. The label is the allele.
	Trio Kind = "trio"
)

// A run returns the i-th read. Its ID holds only what follows the serial number.
type run func(i int) Read

var runs = map[Kind]func(*rand.Rand, Config) run{Deep: deepRun, Wide: wideRun, Community: communityRun, Trio: trioRun}

// Stream returns the reads of Generate one at a time. It makes whole runs in little memory.
func Stream(c Config) (iter.Seq[Read], error) {
	newRun := runs[c.Kind]
	if newRun == nil {
		reads, err := fromModel(c)
		return slices.Values(reads), err
	}
	if c.Kind == Community && c.Loci < 2 {
		return nil, errors.New("a community needs at least 2 loci")
	}
	return func(yield func(Read) bool) {
		next := newRun(rand.New(rand.NewPCG(c.Seed, 0)), c)
		for i := range c.Reads {
			read := next(i)
			if read.ID = read.Label + "_" + strconv.Itoa(i+1) + read.ID; !yield(read) {
				return
			}
		}
	}, nil
}

func deepRun(rng *rand.Rand, _ Config) run {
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
	return func(i int) Read {
		first := amplicon()
		label, seq, molecule := "amplicon"+strconv.Itoa(first+1), templates[first], ""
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
		default:
			molecule = seq
		}
		seq = misread(rng, seq[rng.IntN(ragged):len(seq)-rng.IntN(ragged)], bases, float64(between(rng, 200, 900))/1e4)
		if rng.IntN(2) == 0 {
			seq = ReverseComplement(seq)
		}
		return Read{Label: label, Seq: seq, Molecule: molecule}
	}
}

func wideRun(rng *rand.Rand, c Config) run {
	const flank, repeat, errorRate = 50, 50, 0.01
	depth := cmp.Or(max(c.Depth, 0), 20)
	loci := make([][2]string, (c.Reads+depth-1)/depth)
	for i := range loci {
		left, motif, right := randomString(rng, bases, flank), pick(rng, commonMotifs), randomString(rng, bases, flank)
		copies := repeat/len(motif) + between(rng, -3, 0)
		loci[i] = [2]string{left + strings.Repeat(motif, copies) + right, left + strings.Repeat(motif, copies+between(rng, 1, 4)) + right}
	}
	order := rng.Perm(c.Reads)
	return func(i int) Read {
		locus := order[i] / depth
		molecule := loci[locus][rng.IntN(2)]
		return Read{Label: locusName(locus), Seq: misread(rng, molecule, bases, errorRate), Molecule: molecule}
	}
}
