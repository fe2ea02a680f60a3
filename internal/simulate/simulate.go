// Package simulate makes labelled sequences for the demo, the tests and the benchmarks.
// A Config gives the same reads on every machine.
package simulate

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

// A Kind is a model of how reads arise.
type Kind string

// The first four kinds resemble real data. The others are hard cases for an all-pairs engine.
const (
	STR          Kind = "str"          // amplicons of short tandem repeats: flanks, alleles and stutter
	Motifs       Kind = "motifs"       // bare repeats of one motif a locus, at many lengths
	Families     Kind = "families"     // copies of one random DNA string a locus
	Proteins     Kind = "proteins"     // the same in amino acids
	CAG          Kind = "cag"          // one long repeat
	Variants     Kind = "variants"     // one string, each time with another substitution
	Homopolymers Kind = "homopolymers" // runs of A, of lengths spread evenly up to Length
	Logs         Kind = "logs"         // a server's log lines, labelled by template
)

// A Config describes a set of reads.
type Config struct {
	Kind      Kind
	Seed      uint64
	Reads     int
	Distinct  int     // exactly this many different sequences; 0 leaves it to chance
	Loci      int     // labels, for the first four kinds; species, for Community
	Samples   int     // for Community; 0 names none
	Depth     int     // reads of each locus, for Wide; 0 means 20
	Length    int     // typical length of a read, for all kinds but Logs
	ErrorRate float64 // chance of a sequencing error at each symbol
}

// Demo describes testdata/reads.fa.
var Demo = Config{Kind: STR, Seed: 1, Reads: 60, Loci: 5, Length: 150, ErrorRate: 0.005}

// A Read is a sequence and what is true of it.
type Read struct {
	ID, Label, Seq string // the ID is the label, "_", a serial number and any ;sample=
	Qual           string // empty unless the kind has a model of qualities
	// Molecule is what was in the sample. Only whole runs have it, and not for junk and chimeras.
	Molecule string
}

// A source returns the label and the error-free sequence of the i-th molecule.
type source func(i int) (label, seq string)

var models = map[Kind]struct {
	alphabet  string // of sequencing errors
	newSource func(*rand.Rand, Config) source
}{
	STR:          {bases, strSource},
	Motifs:       {bases, motifSource},
	Families:     {bases, familySource(bases)},
	Proteins:     {aminoAcids, familySource(aminoAcids)},
	CAG:          {bases, cagSource},
	Variants:     {bases, variantSource},
	Homopolymers: {bases, homopolymerSource},
	Logs:         {"0123456789", logSource},
}

// Generate returns the reads that c describes, in random order.
func Generate(c Config) ([]Read, error) {
	reads, err := Stream(c)
	if err != nil {
		return nil, err
	}
	return slices.Collect(reads), nil
}

func fromModel(c Config) ([]Read, error) {
	model, known := models[c.Kind]
	switch {
	case !known:
		return nil, fmt.Errorf("kind %q is not one of %v", c.Kind, append(slices.Sorted(maps.Keys(models)), slices.Sorted(maps.Keys(runs))...))
	case c.Reads < 1 || c.Loci < 1 || c.Length < 1:
		return nil, errors.New("reads, loci and length must be at least 1")
	case c.Distinct < 0 || c.Distinct > c.Reads:
		return nil, errors.New("distinct must be from 0 to the number of reads")
	case !(c.ErrorRate >= 0 && c.ErrorRate <= 1):
		return nil, errors.New("the error rate must be from 0 to 1")
	}
	rng := rand.New(rand.NewPCG(c.Seed, 0))
	molecule := model.newSource(rng, c)
	draw := func(i int) Read {
		label, seq := molecule(i)
		return Read{Label: label, Seq: misread(rng, seq, model.alphabet, c.ErrorRate)}
	}

	reads := make([]Read, c.Reads)
	if c.Distinct == 0 {
		for i := range reads {
			reads[i] = draw(i)
		}
	} else if err := fillWithDistinct(rng, reads, c.Distinct, draw); err != nil {
		return nil, err
	}
	rng.Shuffle(len(reads), func(i, j int) { reads[i], reads[j] = reads[j], reads[i] })
	for i := range reads {
		reads[i].ID = reads[i].Label + "_" + strconv.Itoa(i+1)
	}
	return reads, nil
}

// fillWithDistinct draws until it has seen enough different sequences. The other reads are copies,
// in the proportions drawn, so that true alleles are deep and errors are rare.
func fillWithDistinct(rng *rand.Rand, reads []Read, distinct int, draw func(int) Read) error {
	const patience = 10_000 // draws in a row that bring nothing new
	places := make(map[string]int, distinct)
	var drawn []int
	for lastNew := 0; len(places) < distinct; {
		read := draw(len(drawn))
		place, seen := places[read.Seq]
		if !seen {
			place, lastNew = len(places), len(drawn)
			places[read.Seq], reads[place] = place, read
		}
		if drawn = append(drawn, place); len(drawn)-lastNew > patience {
			return fmt.Errorf("found only %d distinct sequences: raise the length, the loci or the error rate", len(places))
		}
	}
	for i := distinct; i < len(reads); i++ {
		reads[i] = reads[pick(rng, drawn)]
	}
	return nil
}

// misread copies seq with errors: eight substitutions to one insertion and one deletion.
func misread(rng *rand.Rand, seq, alphabet string, rate float64) string {
	var read strings.Builder
	read.Grow(len(seq))
	for _, symbol := range []byte(seq) {
		if rng.Float64() >= rate {
			read.WriteByte(symbol)
			continue
		}
		switch rng.IntN(10) {
		case 0: // deleted
		case 1:
			read.WriteByte(symbol)
			read.WriteString(randomString(rng, alphabet, 1))
		default:
			read.WriteString(randomString(rng, without(alphabet, symbol), 1))
		}
	}
	return read.String()
}
