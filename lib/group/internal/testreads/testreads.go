// Package testreads makes reads of known molecules, for the tests of package group and its stages.
package testreads

import (
	"context"
	"math/rand/v2"
	"strings"

	"wad/internal/simulate"
	"wad/lib/group/internal/compare"
	"wad/lib/group/internal/work"
	"wad/lib/internal/similarity"
)

// DNA is the alphabet of the reads.
var DNA = similarity.Alphabet{Kind: similarity.DNA, Size: 4}

// Maker makes the same sequences from the same seed.
type Maker struct{ *rand.Rand }

// New returns a Maker.
func New(seed uint64) Maker { return Maker{rand.New(rand.NewPCG(seed, 0))} }

// Random returns random bases.
func (m Maker) Random(length int) []byte {
	seq := make([]byte, length)
	for i := range seq {
		seq[i] = "ACGT"[m.IntN(4)]
	}
	return seq
}

// Mutate returns a template with substitutions, insertions and deletions alike, at this rate for each base.
func (m Maker) Mutate(template []byte, rate float64) (seq []byte) {
	for _, base := range template {
		switch {
		case m.Float64() >= rate:
			seq = append(seq, base)
		case m.IntN(3) == 0:
			seq = append(seq, base, m.Random(1)[0])
		case m.IntN(2) == 0:
			seq = append(seq, "CGTA"[strings.IndexByte("ACGT", base)])
		}
	}
	return seq
}

// Of returns so many reads of a template, on its strand.
func (m Maker) Of(template []byte, count int, rate float64) [][]byte {
	seqs := make([][]byte, count)
	for i := range seqs {
		seqs[i] = m.Mutate(template, rate)
	}
	return seqs
}

// OtherStrand returns the reverse complement, in capitals and with T for U.
func OtherStrand(seq []byte) []byte {
	return []byte(simulate.ReverseComplement(strings.ReplaceAll(strings.ToUpper(string(seq)), "U", "T")))
}

// Read prepares seq for comparing.
func Read(seq []byte) compare.Read { return (&compare.Preparer{Alphabet: DNA}).Of(seq) }

// Pool returns two threads.
func Pool() *work.Pool { return &work.Pool{Ctx: context.Background(), Threads: 2} }

// Source gives sequences from memory.
type Source [][]byte

// Len returns their number.
func (s Source) Len() int { return len(s) }

// Append appends sequence i to buf.
func (s Source) Append(buf []byte, i int) ([]byte, error) { return append(buf, s[i]...), nil }
