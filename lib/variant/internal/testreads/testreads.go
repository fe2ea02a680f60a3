// Package testreads makes reads of known molecules, for the tests of package variant and its stages.
package testreads

import (
	"math/rand/v2"
	"strings"

	"wad/lib/internal/align"
	"wad/lib/variant/internal/dna"
	"wad/lib/variant/internal/pileup"
)

// Instrument is how reads err.
type Instrument struct {
	// The chance of each error at a base. That of a gap grows with the length of the base's run.
	Substitution, Deletion, Insertion float64
	BothStrands                       bool
}

// Instruments like those in use.
var (
	Perfect  = Instrument{}
	Illumina = Instrument{Substitution: 0.004}
	HiFi     = Instrument{Substitution: 0.0003, Deletion: 0.0008, Insertion: 0.0008, BothStrands: true}
	Nanopore = Instrument{Substitution: 0.02, Deletion: 0.012, Insertion: 0.008, BothStrands: true}
)

// Maker makes the same sequences from the same seed.
type Maker struct{ *rand.Rand }

// New returns a Maker.
func New(seed uint64) Maker { return Maker{rand.New(rand.NewPCG(seed, 18))} }

// DNA returns random bases.
func (m Maker) DNA(length int) string {
	seq := make([]byte, length)
	for i := range seq {
		seq[i] = "ACGT"[m.IntN(4)]
	}
	return string(seq)
}

// Change returns seq with a transition at each of the places.
func Change(seq string, places ...int) string {
	changed := []byte(seq)
	for _, at := range places {
		changed[at] = "GTAC"[strings.IndexByte("ACGT", seq[at])]
	}
	return string(changed)
}

// Turn returns the other strand of seq.
func Turn(seq string) string { return string(dna.Letters(dna.Turn(Codes(seq)))) }

// Codes returns seq as the stages take it.
func Codes(seq string) []byte { return dna.Encode([]byte(seq)) }

// Slip returns a number of units after stutter, which takes each further one with the same chance.
func (m Maker) Slip(units int, chance float64) int {
	for m.Float64() < chance {
		units--
	}
	if m.Float64() < chance/10 {
		units++
	}
	return units
}

// Read returns molecule with errors, on its own strand.
func (m Maker) Read(molecule string, in Instrument) string {
	var read []byte
	run := 0.0
	for i, base := range []byte(molecule) {
		if run++; i > 0 && molecule[i-1] != base {
			run = 1
		}
		switch x := m.Float64(); {
		case x < in.Substitution:
			read = append(read, "ACGT"[(strings.IndexByte("ACGT", base)+1+m.IntN(3))%4])
		case x < in.Substitution+in.Deletion*min(run, 5):
		case x > 1-in.Insertion/2:
			read = append(read, base, "ACGT"[m.IntN(4)])
		case x > 1-in.Insertion/2*(1+min(run, 5)):
			read = append(read, base, base)
		default:
			read = append(read, base)
		}
	}
	return string(read)
}

// Reads returns n reads of what molecule returns, each time called anew. Every other one is turned if
// the instrument reads both strands.
func (m Maker) Reads(n int, in Instrument, molecule func() string) []string {
	reads := make([]string, n)
	for i := range reads {
		if reads[i] = m.Read(molecule(), in); in.BothStrands && i%2 == 1 {
			reads[i] = Turn(reads[i])
		}
	}
	return reads
}

// Of returns n reads of one molecule.
func (m Maker) Of(n int, in Instrument, molecule string) []string {
	return m.Reads(n, in, func() string { return molecule })
}

// Rows returns n reads of a molecule, put back on its strand.
func (m Maker) Rows(n int, in Instrument, molecule string) []pileup.Row {
	rows := make([]pileup.Row, n)
	for i := range rows {
		if rows[i] = Row(m.Read(molecule, in)); in.BothStrands {
			rows[i].Strand = i % 2
		}
	}
	return rows
}

// Row returns seq as one witness.
func Row(seq string) pileup.Row { return pileup.Row{Read: pileup.Read{Bases: Codes(seq), Weight: 1}} }

// Pile lays rows on a template.
func Pile(template string, rows ...[]pileup.Row) *pileup.Pile {
	var all []pileup.Row
	for _, some := range rows {
		all = append(all, some...)
	}
	return pileup.New(pileup.Ends{}.Template(Codes(template)), all, &align.Aligner{})
}
