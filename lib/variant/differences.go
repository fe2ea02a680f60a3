package variant

import (
	"slices"

	"wad/lib/internal/align"
	"wad/lib/internal/tandem"
	"wad/lib/variant/internal/dna"
)

// Difference puts Bases in place of a reference's bases from Start up to End.
type Difference struct {
	Start, End int
	Bases      string
}

// Differences returns, in order, the changes that turn one variant into a like one on the same strand.
// A changed base is one, and so is a gap of any length. So is an end that does not align.
func Differences(reference, seq []byte) (differences []Difference) {
	bases := dna.Encode(slices.Clone(reference))
	a := new(align.Aligner).Align(align.NewReference(bases, tandem.Find(bases)), dna.Encode(slices.Clone(seq)))
	add := func(start, end int, with []byte) {
		if len(with) != end-start {
			differences = append(differences, Difference{start, end, string(with)})
			return
		}
		for i, base := range with {
			if base != reference[start+i] {
				differences = append(differences, Difference{start + i, start + i + 1, string(base)})
			}
		}
	}
	// The stretches between gaps are compared as letters, since the codes do not tell ambiguous bases apart.
	add(0, a.From, seq[:a.ReadFrom])
	pos, at := a.From, a.ReadFrom
	for _, e := range a.Edits {
		if e.Kind != align.Substitution {
			add(pos, int(e.Pos), seq[at:e.At])
			pos, at = e.End(), int(e.At)+max(0, e.Growth())
			add(int(e.Pos), pos, seq[e.At:at])
		}
	}
	add(pos, a.To, seq[at:a.ReadTo])
	add(a.To, len(reference), seq[a.ReadTo:])
	return differences
}
