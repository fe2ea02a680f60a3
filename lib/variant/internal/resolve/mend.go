package resolve

import (
	"cmp"
	"context"
	"math"
	"slices"

	"wad/lib/variant/internal/assign"
	"wad/lib/variant/internal/kmers"
	"wad/lib/variant/internal/pileup"
	"wad/lib/variant/internal/split"
)

const (
	// neighbours is how many commoner leaves each is compared with: those that share most words.
	neighbours = 4
	// Leaves whose consensuses differ by farEdits in the window, and by more than a read errs, are two.
	farEdits = 6
)

// join puts each pile with a commoner one from which it does not part again.
func (r *Resolver) join(ctx context.Context, piles []*pileup.Pile) []Leaf {
	slices.SortStableFunc(piles, func(a, b *pileup.Pile) int { return cmp.Compare(pileup.Weight(b.Rows), pileup.Weight(a.Rows)) })
	near := nearest(piles)
	leaves, home := make([]Leaf, len(piles)), make([]int, len(piles))
	for i, p := range piles {
		leaves[i], home[i] = Leaf{p, math.Inf(1)}, i
		var tried []int
		for _, j := range near(i) {
			if j = home[j]; slices.Contains(tried, j) || ctx.Err() != nil {
				continue
			}
			tried = append(tried, j)
			both, odds := r.together(leaves[j].Pile, p)
			if leaves[i].Odds = min(leaves[i].Odds, odds); odds < split.LeastOdds {
				leaves[j].Pile, leaves[i].Pile, home[i] = r.Polish(both), nil, j
				break
			}
		}
	}
	return slices.DeleteFunc(leaves, func(l Leaf) bool { return l.Pile == nil })
}

// nearest returns a function that lists the earlier piles that are most like one.
func nearest(piles []*pileup.Pile) func(i int) []int {
	var index *kmers.Index
	var searcher kmers.Searcher
	return func(i int) []int {
		near, words := make([]int, i), make([]int, len(piles))
		if i > 1 {
			if index == nil {
				seqs := make([][]byte, len(piles))
				for j, p := range piles {
					seqs[j] = p.Bases
				}
				index = kmers.New(seqs)
			}
			for _, hit := range searcher.Search(index, piles[i].Bases) {
				words[hit.Seq] = max(words[hit.Seq], hit.Words)
			}
		}
		for j := range near {
			near[j] = j
		}
		off := func(j int) int {
			return max(len(piles[j].Bases)-len(piles[i].Bases), len(piles[i].Bases)-len(piles[j].Bases))
		}
		slices.SortStableFunc(near, func(a, b int) int { return cmp.Or(words[b]-words[a], off(a)-off(b)) })
		return near[:min(i, neighbours)]
	}
}

// together lays the reads of small on the consensus of large, and returns all the reads with the odds
// that they are two molecules.
func (r *Resolver) together(large, small *pileup.Pile) (*pileup.Pile, float64) {
	row := &pileup.New(large.Template, []pileup.Row{{Read: pileup.Read{Bases: small.Bases}}}, &r.Aligner).Rows[0]
	edits := 0
	for _, e := range row.Edits {
		if _, counts := large.ClassOf(e, row.Bases); counts {
			edits++
		}
	}
	if !large.Fits(row) || float64(edits) >= farEdits+float64(r.Model.PerBase*float64(len(small.Bases))) {
		return nil, math.Inf(1)
	}
	both := pileup.New(large.Template, small.Rows, &r.Aligner)
	both.Rows = append(both.Rows, large.Rows...)
	start, end := large.Clipped(row)
	for i := range large.Tracts {
		if _, growth, _ := large.Spelling(&large.Tracts[i], row); growth != 0 && large.Counts(&large.Tracts[i]) {
			edits++
		}
	}
	if edits+start+end == 0 {
		return both, math.Inf(-1)
	}
	return both, split.Best(both, r.Model).Odds
}

// reassign gives each read to the leaf that fits it best, and drops the leaves left with too few.
func (r *Resolver) reassign(ctx context.Context, leaves []Leaf, rows []pileup.Row) []*pileup.Pile {
	molecules, piles := make([]*assign.Molecule, len(leaves)), make([]*pileup.Pile, len(leaves))
	for i, l := range leaves {
		molecules[i], piles[i] = assign.NewMolecule(l.Pile, r.Model), &pileup.Pile{Template: l.Template}
	}
	chooser := assign.NewChooser(molecules, r.Model, &r.Aligner)
	for i := 0; i < len(rows) && ctx.Err() == nil; i++ {
		if c := chooser.Choose(rows[i].Read); c.Molecule >= 0 {
			piles[c.Molecule].Rows = append(piles[c.Molecule].Rows, c.Row)
		}
	}
	least := min(split.LeastSide(r.Model, leaves[0].Template), molecules[0].Weight)
	return slices.DeleteFunc(piles, func(p *pileup.Pile) bool { return pileup.Weight(p.Rows) < least })
}
