// Package assign gives a read to the likeliest of a few molecules.
//
// The read is aligned to each, and costs the log of how rare its differences are as errors. Two
// molecules are compared over the part of the read that both cover, so that where their ends lie
// does not matter.
package assign

import (
	"math"
	"slices"

	"wad/lib/internal/align"
	"wad/lib/variant/internal/errormodel"
	"wad/lib/variant/internal/kmers"
	"wad/lib/variant/internal/pileup"
)

const (
	// MostTried is how many molecules a read is aligned to: those that share most words with it.
	MostTried = 4
	// leastReach is the share that a molecule must cover of what another does, or it is a fragment.
	leastReach = 0.8
)

// Choice is the molecule that a read fits best.
type Choice struct {
	Molecule int // or -1 if it fits none
	// Lead is the log of how much likelier it is than the next.
	Lead float64
	Row  pileup.Row
	// Edits counts those that are trusted, and Expected those of a usual read of its length.
	Edits, Expected float64
	Gaps            int // among the edits
	Clipped         int
	Growth          int // of all the tracts that it spans
	Stutter         bool
	// Far is set if some tract has a length that neither errors nor stutter explain.
	Far bool
}

// Chooser chooses among the molecules of one locus, on one goroutine.
type Chooser struct {
	molecules  []*Molecule
	references []*align.Reference // made when first needed
	index      *kmers.Index       // nil if all are tried
	costs      costs
	aligner    *align.Aligner
	searcher   kmers.Searcher
	tried      []trial
}

// NewChooser prepares molecules, which lie on one strand.
func NewChooser(molecules []*Molecule, m *errormodel.Model, al *align.Aligner) *Chooser {
	c := &Chooser{molecules: molecules, references: make([]*align.Reference, len(molecules)), costs: costsOf(m), aligner: al}
	if len(molecules) > MostTried {
		seqs := make([][]byte, len(molecules))
		for i, mol := range molecules {
			seqs[i] = mol.Bases
		}
		c.index = kmers.New(seqs)
	}
	return c
}

// candidates returns the molecules that are worth aligning to bases. Words do not tell the alleles
// of a repeat apart, so length counts too; and of molecules that share as many, the commonest is first.
func (c *Chooser) candidates(bases []byte) []int {
	order := make([]int, len(c.molecules))
	for i := range order {
		order[i] = i
	}
	if c.index == nil {
		return order
	}
	scores := make([]float64, len(order))
	for _, hit := range c.searcher.Search(c.index, bases) {
		if !hit.Reverse {
			scores[hit.Seq] = float64(hit.Words)
		}
	}
	for i, mol := range c.molecules {
		if off := len(bases) - len(mol.Bases); len(mol.Tracts) > 0 {
			scores[i] -= math.Sqrt(float64(max(off, -off)) / 16)
		}
	}
	for i := range MostTried {
		for j := i + 1; j < len(order); j++ {
			if a, b := order[i], order[j]; scores[b] > scores[a] || scores[b] == scores[a] && c.molecules[b].Weight > c.molecules[a].Weight {
				order[i], order[j] = b, a
			}
		}
	}
	return order[:MostTried]
}

// Choose finds the molecule of a read.
func (c *Chooser) Choose(read pileup.Read) Choice {
	c.tried = c.tried[:0]
	reach := 0
	for _, i := range c.candidates(read.Bases) {
		if c.references[i] == nil {
			c.references[i] = c.molecules[i].Reference()
		}
		row := pileup.Row{Read: read, Alignment: c.aligner.Align(c.references[i], read.Bases)}
		if c.molecules[i].Fits(&row) {
			t := c.trialOf(i, row)
			c.tried, reach = append(c.tried, t), max(reach, t.reach)
		}
	}
	c.tried = slices.DeleteFunc(c.tried, func(t trial) bool { return float64(t.reach) < leastReach*float64(reach) })
	if len(c.tried) == 0 {
		return Choice{Molecule: -1}
	}
	best := &c.tried[0]
	for i := 1; i < len(c.tried); i++ {
		if c.lead(&c.tried[i], best) > 0 {
			best = &c.tried[i]
		}
	}
	choice, mol := best.Choice, c.molecules[best.Molecule]
	choice.Lead = math.Inf(1)
	for i := range c.tried {
		if other := &c.tried[i]; other != best {
			choice.Lead = min(choice.Lead, c.lead(best, other))
		}
	}
	edits, gaps, bases := mol.edits(&choice.Row)
	choice.Edits, choice.Gaps, choice.Expected = edits, gaps, mol.Usual*float64(bases)
	return choice
}
