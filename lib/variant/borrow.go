package variant

import (
	"cmp"
	"context"
	"math"
	"slices"

	"wad/internal/parallel"
	"wad/lib/variant/internal/assign"
	"wad/lib/variant/internal/errormodel"
	"wad/lib/variant/internal/pileup"
)

const (
	// mostLenders is how many of a group's sure molecules are offered: the commonest.
	mostLenders = 200
	// slipNaming is the log of how many lengths a tract is likely to have.
	slipNaming = 1.5
)

// borrow gives a molecule whose spelling is in doubt that of a sure one from another sample, if its
// reads fit that nearly as well. A few noisy reads would else make a variant of their mistakes.
func (r *run) borrow(ctx context.Context, own [][]int) error {
	lenders := r.lenders()
	placers := make([]placer, r.in.threads)
	return parallel.Try(ctx, r.in.threads, len(r.pools), func(worker, i int) error {
		p, offered := &placers[worker], lenders[r.pools[i].group]
		p.run = r
		if len(offered) == 0 || !slices.ContainsFunc(own[i], func(number int) bool { return r.molecules[number].unsureSpelling }) {
			return nil
		}
		var reads [][]pileup.Read // by own molecule, loaded when first needed
		chooser := assign.NewChooser(offered, r.model, &p.aligner)
		for at, number := range own[i] {
			mol := r.molecules[number]
			if !mol.unsureSpelling {
				continue
			}
			nearest := chooser.Choose(pileup.Read{Bases: mol.Bases})
			if nearest.Molecule < 0 || nearest.Edits == 0 {
				continue
			}
			lender := *offered[nearest.Molecule]
			if slices.ContainsFunc(own[i], func(n int) bool { return slices.Equal(r.molecules[n].Bases, lender.Bases) }) {
				continue
			}
			if reads == nil {
				var err error
				if reads, err = p.readsByMolecule(&r.pools[i], own[i]); err != nil {
					return err
				}
			}
			lender.Weight, lender.Haplotypes, lender.Usual = mol.Weight, mol.Haplotypes, max(lender.Usual, mol.Usual)
			if p.lead(reads[at], mol.Molecule, &lender) < naming(lender.Template, &nearest.Row) {
				mol.Molecule, mol.doubt = &lender, "its reads are too few to spell it, but fit its spelling in other samples"
			}
		}
		return nil
	})
}

// lenders returns the sure molecules of each group, each spelling once.
func (r *run) lenders() map[int][]*assign.Molecule {
	sure := slices.DeleteFunc(slices.Clone(r.molecules), func(mol *molecule) bool { return mol.doubt != "" })
	slices.SortStableFunc(sure, func(a, b *molecule) int { return cmp.Compare(b.Weight, a.Weight) })
	lenders := map[int][]*assign.Molecule{}
	for _, mol := range sure {
		same := func(other *assign.Molecule) bool { return slices.Equal(other.Bases, mol.Bases) }
		if list := lenders[mol.group]; len(list) < mostLenders && !slices.ContainsFunc(list, same) {
			lenders[mol.group] = append(list, mol.Molecule)
		}
	}
	return lenders
}

func (p *placer) readsByMolecule(from *pool, own []int) ([][]pileup.Read, error) {
	rows, err := from.rows(p.in, p.grouping, p.model, poolBases)
	reads, chooser := make([][]pileup.Read, len(own)), p.chooser(own)
	for _, row := range rows {
		if c := chooser.Choose(row.Read); c.Molecule >= 0 {
			reads[c.Molecule] = append(reads[c.Molecule], row.Read)
		}
	}
	return reads, err
}

// lead returns the log of how much likelier some reads are of one molecule than of another.
func (p *placer) lead(reads []pileup.Read, one, other *assign.Molecule) float64 {
	chooser, lead := assign.NewChooser([]*assign.Molecule{one, other}, p.model, &p.aligner), 0.0
	for _, read := range reads {
		switch c := chooser.Choose(read); {
		case c.Molecule == 0:
			lead += float64(c.Lead * read.Weight)
		case c.Molecule == 1 && !math.IsInf(c.Lead, 1):
			lead -= float64(c.Lead * read.Weight)
		}
	}
	return lead
}

// naming returns the log of how many sequences differ from t as much as the one in row does.
func naming(t *pileup.Template, row *pileup.Row) float64 {
	sum := 0.0
	for _, e := range row.Edits {
		if class, counts := t.ClassOf(e, row.Bases); counts && class == pileup.Slip {
			sum += slipNaming
		} else if counts {
			sum += errormodel.LogNaming(t)
		}
	}
	return sum
}
