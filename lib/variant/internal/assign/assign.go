// Package assign gives a read to the likeliest of a few molecules.
//
// The read is aligned to each, and costs the log of how rare its differences are as errors. Molecules
// are compared over the part of the read that all of them cover, so that where their ends lie
// does not matter.
package assign

import (
	"math"
	"slices"

	"wad/lib/internal/align"
	"wad/lib/internal/portable"
	"wad/lib/variant/internal/errormodel"
	"wad/lib/variant/internal/kmers"
	"wad/lib/variant/internal/pileup"
)

const (
	// MostTried is how many molecules a read is aligned to: those that share most words with it.
	MostTried = 4
	// poorBaseCost is that of an edit that is not trusted.
	poorBaseCost = 3
	// unexplainedCost, about ln 4, is that of each base of a read that is inserted or does not align.
	unexplainedCost = 1.4
	// furtherGapCost is that of each gap in a tract after the first, which its length pays for.
	furtherGapCost = 3
	// farGrowth, or half a tract if that is more, may make a read another allele.
	farGrowth = 20
	// leastReach is the share that a molecule must cover of what another does, or it is a fragment.
	leastReach = 0.8
)

// Molecule is a consensus, with what its own reads say of how others will differ from it.
type Molecule struct {
	*pileup.Template
	Weight float64
	// Usual is the edits of its median read, for each base.
	Usual   float64
	kernels []*errormodel.Kernel // by tract
}

// NewMolecule sums up a pile.
func NewMolecule(p *pileup.Pile, m *errormodel.Model) *Molecule {
	mol := &Molecule{Template: p.Template, Weight: pileup.Weight(p.Rows)}
	for i := range p.Tracts {
		prior := m.Prior(p.Template, &p.Tracts[i])
		mol.kernels = append(mol.kernels, prior.Kernel(prior.Fit(errormodel.Tempered(p.Lengths(&p.Tracts[i])), 0).Shape))
	}
	const enough = 101
	var rates []float64
	for _, row := range pileup.Draw(p.Rows, enough) {
		edits, bases := mol.edits(&row)
		for range min(int(row.Weight), enough) {
			rates = append(rates, edits/float64(max(1, bases)))
		}
	}
	if slices.Sort(rates); len(rates) > 0 {
		mol.Usual = rates[len(rates)/2]
	}
	return mol
}

// edits returns the trusted edits of a read in the window, and how many bases of that it covers.
func (mol *Molecule) edits(row *pileup.Row) (edits float64, bases int) {
	for _, e := range row.Edits {
		if class, counts := mol.ClassOf(e, row.Bases); counts {
			edits += row.TrustIn(e, class)
		}
	}
	return edits, min(row.To, mol.End) - max(row.From, mol.Start)
}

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
	Stutter         bool
	// Far is set if some tract has a length that neither errors nor stutter explain.
	Far bool
}

// Chooser chooses among the molecules of one locus, on one goroutine.
type Chooser struct {
	molecules   []*Molecule
	references  []*align.Reference // made when first needed
	index       *kmers.Index       // nil if all are tried
	costs       [pileup.Classes]float64
	slippedCost float64 // of each base that a slip adds
	aligner     *align.Aligner
	searcher    kmers.Searcher
	tried       []Choice
}

// NewChooser prepares molecules, which lie on one strand.
func NewChooser(molecules []*Molecule, m *errormodel.Model, al *align.Aligner) *Chooser {
	c := &Chooser{molecules: molecules, references: make([]*align.Reference, len(molecules)), aligner: al}
	// Slipped bases are taken to err twice as often as others, so that a short allele does not gain by hiding errors in them.
	const costOfError, leastCost = 7, 0.01
	c.slippedCost = min(unexplainedCost, float64(2*costOfError*m.PerBase)+leastCost)
	for class, rate := range m.Rates[:pileup.Slip] {
		c.costs[class] = -portable.Log(rate)
	}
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
			scores[i] -= math.Sqrt(float64(max(off, -off))) / 4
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
			c.tried, reach = append(c.tried, Choice{Molecule: i, Row: row}), max(reach, c.reach(i, &row))
		}
	}
	c.tried = slices.DeleteFunc(c.tried, func(t Choice) bool { return float64(c.reach(t.Molecule, &t.Row)) < leastReach*float64(reach) })
	if len(c.tried) == 0 {
		return Choice{Molecule: -1}
	}
	from, to := 0, len(read.Bases)
	for i := range c.tried {
		start, end := c.window(c.tried[i].Molecule, &c.tried[i].Row)
		from, to = max(from, start), min(to, end)
	}
	var best Choice
	least, next := math.Inf(1), math.Inf(1)
	for _, t := range c.tried {
		if cost := c.cost(&t, from, to); cost < least {
			best, least, next = t, cost, least
		} else {
			next = min(next, cost)
		}
	}
	mol := c.molecules[best.Molecule]
	edits, bases := mol.edits(&best.Row)
	best.Lead, best.Edits, best.Expected = next-least, edits, mol.Usual*float64(bases)
	for _, e := range best.Row.Edits {
		if e.Kind != align.Substitution && mol.Start <= int(e.Pos) && int(e.Pos) < mol.End {
			best.Gaps++
		}
	}
	return best
}

// window returns the part of a read that lies over the window of a molecule, aligned or not.
func (c *Chooser) window(molecule int, row *pileup.Row) (from, to int) {
	mol := c.molecules[molecule]
	start, end := mol.Clipped(row)
	return row.ReadPos(max(row.From, mol.Start)) - start, row.ReadPos(min(row.To, mol.End)) + end
}

func (c *Chooser) reach(molecule int, row *pileup.Row) int {
	mol := c.molecules[molecule]
	for i := range mol.Tracts {
		if _, _, bareFrom, bareTo := mol.Bounds(&mol.Tracts[i]); bareFrom || bareTo {
			return len(row.Bases)
		}
	}
	from, to := c.window(molecule, row)
	return to - from
}

// cost returns minus the log probability of the read's bases from up to to, and of the molecule. It
// notes in t what it meets.
func (c *Chooser) cost(t *Choice, from, to int) float64 {
	mol, row := c.molecules[t.Molecule], &t.Row
	start, end := mol.Clipped(row)
	t.Clipped = start + end
	cost := float64(unexplainedCost*float64(t.Clipped)) - portable.Log(mol.Weight)
	lastTract := -1
	for _, e := range row.Edits {
		class, counts := mol.ClassOf(e, row.Bases)
		switch {
		case !counts || int(e.At) < from || int(e.At) > to:
		case class != pileup.Slip:
			full := c.costs[class.On(row.Strand)] + float64(unexplainedCost*float64(max(0, e.Growth()-1)))
			cost += full - float64((1-row.TrustIn(e, class))*max(0, full-poorBaseCost))
		case mol.TractAt(int(e.Pos), e.End()) == lastTract:
			cost += furtherGapCost
		default:
			lastTract = mol.TractAt(int(e.Pos), e.End())
		}
	}
	for i, k := range mol.kernels {
		if _, growth, spans := mol.Spelling(&mol.Tracts[i], row); spans && mol.Counts(&mol.Tracts[i]) {
			tract, chance := &mol.Tracts[i], k.At(growth)
			cost += float64(c.slippedCost*float64(max(0, growth))) - portable.Log(chance)
			t.Far = t.Far || max(growth, -growth) >= max(farGrowth, (tract.End-tract.Start)/2) && chance < 2*errormodel.Outlier(growth)
			t.Stutter = t.Stutter || k.IsStutter(growth)
		}
	}
	return cost
}
