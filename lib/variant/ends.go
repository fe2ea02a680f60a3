package variant

import (
	"wad/lib/variant/internal/errormodel"
	"wad/lib/variant/internal/pileup"
	"wad/lib/variant/internal/resolve"
	"wad/lib/variant/internal/split"
)

const (
	// leastEndReads of a molecule are enough to show a degenerate primer.
	leastEndReads = 12
	// Ends are plain if there are leastEndMolecules such, and at most mostPartedShare of them differ in a margin.
	leastEndMolecules, mostPartedShare = 10, 0.25
	// But one group is enough to tell against that, if it has leastVetoMolecules and nearly all of them differ.
	leastVetoMolecules, vetoShare = 3, 0.75
)

// hasPlainEnds reports whether the margins of a run hold no more than a variant here and there. A
// degenerate primer would part the reads of every molecule that it was used on.
func hasPlainEnds(pools []*pool, leaves [][]resolve.Leaf, m *errormodel.Model) bool {
	type count struct{ tried, parted float64 }
	var all count
	groups := map[int]count{}
	for i, ofPool := range leaves {
		for _, leaf := range ofPool {
			// Chimeras are rare, and those with like junctions differ anywhere.
			const rare = 0.1
			if pileup.Weight(leaf.Rows) < max(leastEndReads, rare*pileup.Weight(ofPool[0].Rows)) {
				continue
			}
			c := groups[pools[i].group]
			c.tried, all.tried = c.tried+1, all.tried+1
			whole := &pileup.Pile{Template: leaf.WithMargin(true), Rows: leaf.Rows}
			if split.Best(whole, m).Odds > max(split.LeastOdds, split.Best(leaf.Pile, m).Odds) {
				c.parted, all.parted = c.parted+1, all.parted+1
			}
			groups[pools[i].group] = c
		}
	}
	for _, c := range groups {
		if c.tried >= leastVetoMolecules && c.parted >= vetoShare*c.tried {
			return false
		}
	}
	return all.tried >= leastEndMolecules && all.parted <= mostPartedShare*all.tried
}
