package assign

import (
	"wad/lib/internal/align"
	"wad/lib/internal/portable"
	"wad/lib/variant/internal/errormodel"
	"wad/lib/variant/internal/pileup"
)

const (
	// poorBaseCost is that of an edit that is not trusted.
	poorBaseCost = 3
	// unexplainedCost, about ln 4, is that of each base of a read that is inserted or does not align.
	unexplainedCost = 1.4
	// errorCost is about that of any one error.
	errorCost = 6
	// farGrowth, or half a tract if that is more, may make a read another allele.
	farGrowth = 20
	// beyondHidden is how many times the usual errors of its length a long gap may hide, or add.
	beyondHidden = 3
	// misphased is how many reads of each haplotype a molecule is given besides its own, since a read's may be wrong.
	misphased = 0.25
)

// costs holds minus the log of the chance of each kind of error.
type costs struct {
	ofClass [pileup.Classes]float64
	// ofSlippedBase is for the gaps that a base of a long insertion may hide.
	ofSlippedBase float64
}

func costsOf(m *errormodel.Model) (c costs) {
	for class, rate := range m.Rates[:pileup.Slip] {
		c.ofClass[class] = -portable.Log(rate)
	}
	const least = 0.01
	c.ofSlippedBase = min(unexplainedCost, float64(errorCost*m.PerBase)+least)
	return c
}

// A trial is a read on one molecule.
type trial struct {
	Choice
	from, to int     // the part of the read that lies over the window, aligned or not
	reach    int     // how much of the read the molecule accounts for
	cost     float64 // of all but its edits
	slipped  float64 // the cost of the bases that they gain
}

func (c *Chooser) trialOf(molecule int, row pileup.Row) trial {
	mol := c.molecules[molecule]
	start, end := mol.Clipped(&row)
	t := trial{Choice: Choice{Molecule: molecule, Row: row, Clipped: start + end}}
	t.from, t.to = row.ReadPos(max(row.From, mol.Start))-start, row.ReadPos(min(row.To, mol.End))+end
	t.reach, t.cost = t.to-t.from, float64(unexplainedCost*float64(t.Clipped))-portable.Log(mol.Weight)
	if h := row.Haplotype; h > 0 {
		t.cost -= portable.Log((mol.Haplotypes[h-1] + misphased) / (mol.Haplotypes[0] + mol.Haplotypes[1] + 2*misphased))
	}
	for i, k := range mol.kernels {
		tract := &mol.Tracts[i]
		if _, unrounded, spans := mol.Spelling(tract, &row); spans && mol.Counts(tract) {
			growth := mol.Rounded(tract, k.Rounding, &row, unrounded)
			chance := k.At(growth)
			t.cost, t.Growth = t.cost-portable.Log(chance), t.Growth+unrounded
			t.slipped += float64(c.costs.ofSlippedBase * float64(max(0, growth)))
			t.Stutter = t.Stutter || k.IsStutter(growth)
			t.Far = t.Far || max(growth, -growth) >= max(farGrowth, (tract.End-tract.Start)/2) && chance < 2*errormodel.Outlier(growth)
			if _, _, bareFrom, bareTo := mol.Bounds(tract); bareFrom || bareTo {
				t.reach = len(row.Bases)
			}
		}
	}
	return t
}

// lead returns the log of how much likelier a is than b, in the part of the read that both cover.
func (c *Chooser) lead(a, b *trial) float64 {
	from, to := max(a.from, b.from), min(a.to, b.to)
	// Where only one window ends, an edit at the very edge would count for the other alone.
	if a.from != b.from {
		from++
	}
	if a.to != b.to {
		to--
	}
	outsideA, insideA := c.editCosts(a, from, to)
	outsideB, insideB := c.editCosts(b, from, to)
	inside := insideB - insideA
	if gap := max(a.Growth-b.Growth, b.Growth-a.Growth); gap >= farGrowth {
		// A long gap hides errors, so that a repeat's edits tell only by as much as they differ beyond those.
		usual := max(c.molecules[a.Molecule].Usual, c.molecules[b.Molecule].Usual)
		slack := float64(errorCost * beyondHidden * (1 + float64(usual*float64(gap))))
		inside -= max(-slack, min(inside, slack))
	}
	return b.cost + outsideB - a.cost - outsideA + inside
}

// editCosts returns those outside the tracts, and inside.
func (c *Chooser) editCosts(t *trial, from, to int) (outside, inside float64) {
	mol, row := c.molecules[t.Molecule], &t.Row
	inside, lastTract := t.slipped, -1
	for _, e := range row.Edits {
		class, counts := mol.ClassOf(e, row.Bases)
		switch {
		case !counts || int(e.At) < from || int(e.At) > to:
		case class != pileup.Slip:
			full := c.costs.ofClass[class.On(row.Strand)] + float64(unexplainedCost*float64(max(0, e.Growth()-1)))
			if cost := full - float64((1-row.TrustIn(e, class))*max(0, full-poorBaseCost)); mol.TractAt(int(e.Pos), e.End()) < 0 {
				outside += cost
			} else {
				inside += cost
			}
		default:
			tract := mol.TractAt(int(e.Pos), e.End())
			// The length pays for the first gap or, if it is rounded, for those of whole units.
			switch k := mol.kernels[tract]; {
			case int(e.Len)%max(1, k.Unit) != 0 && (k.Rounding > 0 || tract == lastTract):
				inside += c.costs.ofClass[pileup.Deletion]
			case tract == lastTract:
				inside -= portable.Log(k.At(e.Growth()))
			}
			inside, lastTract = inside+float64(errorCost*float64(hiddenErrors(e, row.Bases, mol.kernels[tract].Unit))), tract
		}
	}
	return outside, inside
}

// hiddenErrors counts the inserted bases that are not the repeat's. The aligner puts an insertion where
// it covers the most errors, which would else make a read fit a shorter allele than its own.
func hiddenErrors(e align.Edit, read []byte, unit int) (errors int) {
	unit = max(1, unit)
	for at := int(e.At); at < int(e.At)+e.Growth(); at++ {
		if (at < unit || read[at] != read[at-unit]) && (at+unit >= len(read) || read[at] != read[at+unit]) {
			errors++
		}
	}
	return errors
}
