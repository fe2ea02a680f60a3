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
	// What has under leastEndShare of the reads beside it may be chimeras, which differ anywhere.
	leastEndShare = 0.1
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
			if pileup.Weight(leaf.Rows) < max(leastEndReads, leastEndShare*pileup.Weight(ofPool[0].Rows)) {
				continue
			}
			c := groups[pools[i].group]
			c.tried, all.tried = c.tried+1, all.tried+1
			if partsInMargins(leaf.Pile, m) {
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

// partsInMargins reports whether a pile that is not split would be, into sizeable parts, if its margins counted.
func partsInMargins(p *pileup.Pile, m *errormodel.Model) bool {
	whole := &pileup.Pile{Template: p.WithMargin(true), Rows: p.Rows}
	s := split.Best(whole, m)
	if s.Odds <= split.LeastOdds || s.Odds <= split.Best(p, m).Odds {
		return false
	}
	in, out := whole.Part(func(row int) bool { return s.Side[row] })
	if min(pileup.Weight(in.Rows), pileup.Weight(out.Rows)) >= leastEndShare*pileup.Weight(p.Rows) {
		return true
	}
	// The clearest split may be a few chimeras, and hide another.
	if pileup.Weight(in.Rows) < pileup.Weight(out.Rows) {
		in = out
	}
	return partsInMargins(&pileup.Pile{Template: p.Template, Rows: in.Rows}, m)
}
