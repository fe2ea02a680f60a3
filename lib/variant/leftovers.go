package variant

import (
	"context"
	"slices"

	"wad/lib/variant/internal/pileup"
)

// searchLeftovers resolves the reads that fit no molecule, in the pools that were too deep to be
// resolved whole, and so on while that finds more. So a rare molecule is found at any depth, if it is
// unlike the common ones.
func (r *run) searchLeftovers(ctx context.Context, pools []pool, own [][]int) error {
	var leftovers []pool
	var known [][]int
	for i, p := range pools {
		if p.group != None && p.bases(r.in) > poolBases {
			p.distinct = slices.DeleteFunc(slices.Clone(p.distinct), func(c copies) bool { return r.placements[c[0]].reason != Noise })
			leftovers, known = append(leftovers, p), append(known, own[i])
		}
	}
	if leftovers == nil {
		return nil
	}
	quiet := func(float64) {}
	found, err := r.resolve(ctx, leftovers, quiet)
	if err != nil {
		return err
	}
	p := placer{run: r}
	for i := range found {
		chooser := p.chooser(known[i])
		// The worst reads of a known molecule spell it again, with a mistake or two.
		found[i] = slices.DeleteFunc(found[i], func(mol *molecule) bool {
			choice := chooser.Choose(pileup.Read{Bases: mol.Bases})
			return mol.feeble || p.placementOf(&choice, known[i]).reason != Noise
		})
		if len(found[i]) == 0 {
			leftovers[i].distinct = nil
		}
	}
	r.add(known, found)
	if err = r.place(ctx, leftovers, known, quiet); err != nil {
		return err
	}
	return r.searchLeftovers(ctx, leftovers, known)
}
