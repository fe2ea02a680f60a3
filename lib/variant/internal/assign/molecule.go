package assign

import (
	"slices"

	"wad/lib/variant/internal/errormodel"
	"wad/lib/variant/internal/pileup"
)

// Molecule is a consensus, with what its own reads say of how others will differ from it.
type Molecule struct {
	*pileup.Template
	Weight     float64
	Haplotypes [2]float64 // the weights of its reads that have each
	// Usual is the edits of its median read, for each base.
	Usual   float64
	kernels []*errormodel.Kernel // by tract
}

// NewMolecule sums up a pile.
func NewMolecule(p *pileup.Pile, m *errormodel.Model) *Molecule {
	mol := &Molecule{Template: p.Template, Weight: pileup.Weight(p.Rows), Haplotypes: pileup.Haplotypes(p.Rows)}
	for i := range p.Tracts {
		prior := m.Prior(p.Template, &p.Tracts[i])
		mol.kernels = append(mol.kernels, prior.KernelOf(errormodel.Tempered(p.Lengths(&p.Tracts[i], prior.Rounding))))
	}
	const enough = 101
	var rates []float64
	for _, row := range pileup.Draw(p.Rows, enough) {
		edits, _, bases := mol.edits(&row)
		for range min(int(row.Weight), enough) {
			rates = append(rates, edits/float64(max(1, bases)))
		}
	}
	if slices.Sort(rates); len(rates) > 0 {
		mol.Usual = rates[len(rates)/2]
	}
	return mol
}

// edits returns the trusted edits of a read in the window, the gaps among all, and the bases that it covers.
func (mol *Molecule) edits(row *pileup.Row) (edits float64, gaps, bases int) {
	for _, e := range row.Edits {
		if class, counts := mol.ClassOf(e, row.Bases); counts {
			if edits += row.TrustIn(e, class); !class.IsSubstitution() {
				gaps++
			}
		}
	}
	return edits, gaps, min(row.To, mol.End) - max(row.From, mol.Start)
}
