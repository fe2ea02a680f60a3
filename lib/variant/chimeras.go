package variant

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"wad/internal/parallel"
	"wad/lib/variant/internal/chimera"
)

const (
	// parentFactor is how many times as common as a chimera its parents are: they were copied in at least
	// one more cycle.
	parentFactor = 2
	// Beside parents that are blendParentFactor times as common, reads that disagree are likely several chimeras.
	blendParentFactor = 20
)

// findChimeras counts each molecule's reads, and marks those that two commoner ones of the sample make
// up. A chimera is no parent, or it would excuse the next, whose junction lies a little further on.
func (r *run) findChimeras(ctx context.Context) error {
	for i, p := range r.placements {
		if p.molecule != None {
			r.molecules[p.molecule].count(r.in.records[i].Size, int(p.growth))
		}
	}
	samples := slices.Collect(maps.Values(r.bySample()))
	return parallel.Try(ctx, r.in.threads, len(samples), func(_, i int) error {
		var finder chimera.Finder
		s := samples[i]
		order := slices.Clone(s.numbers)
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(r.molecules[b].reads, r.molecules[a].reads) })
		for _, number := range order {
			mol := r.molecules[number]
			try := func(factor int64, slack chimera.Slack) {
				allowed := func(parent int) bool {
					p := r.molecules[s.numbers[parent]]
					return p.chimera == nil && p.reads/factor >= max(1, mol.reads)
				}
				if c, is := finder.Find(mol.Template, s.parents(), allowed, slack); is {
					mol.chimera = &chimera.Chimera{Left: s.numbers[c.Left], Right: s.numbers[c.Right], Junction: c.Junction}
				}
			}
			if try(parentFactor, chimera.Slack{Errors: 2 * mol.mistakes}); mol.chimera == nil && mol.unsureSpelling {
				try(blendParentFactor, chimera.Slack{Errors: 2 * mol.mistakes, Blend: true})
			}
			if err := ctx.Err(); err != nil {
				return err
			}
		}
		return nil
	})
}
