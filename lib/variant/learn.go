package variant

import (
	"cmp"
	"context"
	"slices"

	"wad/internal/parallel"
	"wad/lib/variant/internal/consensus"
	"wad/lib/variant/internal/errormodel"
	"wad/lib/variant/internal/pileup"
	"wad/lib/variant/internal/resolve"
	"wad/lib/variant/internal/split"
)

// The errors are learnt from up to lessonPools pools and about lessonBases bases, of which one pool
// gives at most lessonPoolBases.
const lessonPools, lessonBases, lessonPoolBases = 300, 4 << 20, 1 << 20

// learn finds how the run errs, and whether its ends are plain. A first guess from whole pools is good enough to part their plain
// variants, and what then differs from a consensus is error.
func (r *run) learn(ctx context.Context) (m *errormodel.Model, plainEnds bool, err error) {
	pools := r.lesson()
	leaves := make([][]resolve.Leaf, len(pools))
	each := func(m *errormodel.Model, do func(r *resolve.Resolver, rows []pileup.Row) []resolve.Leaf) error {
		return parallel.Try(ctx, r.in.threads, len(pools), func(_, i int) error {
			rows, err := pools[i].rows(r.in, r.grouping, m, lessonPoolBases)
			leaves[i] = do(&resolve.Resolver{Builder: consensus.Builder{Model: m, Ends: r.ends}}, rows)
			return err
		})
	}
	if err = each(nil, (*resolve.Resolver).Kinds); err != nil {
		return nil, false, err
	}
	err = each(errormodel.Guess(pilesOf(leaves)), func(r *resolve.Resolver, rows []pileup.Row) []resolve.Leaf { return r.Resolve(ctx, rows) })
	if err != nil {
		return nil, false, err
	}
	m = errormodel.Learn(pilesOf(leaves))
	var weights [][2]float64
	for _, ofPool := range leaves {
		for i, leaf := range ofPool {
			if i > 0 && leaf.Odds >= sureOdds {
				weights = append(weights, [2]float64{pileup.Weight(leaf.Rows), pileup.Weight(ofPool[0].Rows)})
			}
		}
	}
	m.LearnShares(weights)
	return m, r.regions || hasPlainEnds(pools, leaves, m), nil
}

// pilesOf returns those that have reads enough to show their errors.
func pilesOf(leaves [][]resolve.Leaf) (piles []*pileup.Pile) {
	for _, leaf := range slices.Concat(leaves...) {
		if pileup.Weight(leaf.Rows) >= split.FewestReads {
			piles = append(piles, leaf.Pile)
		}
	}
	return piles
}

// lesson picks the pools to learn from, at even steps from the deepest to the shallowest.
func (r *run) lesson() []*pool {
	type sized struct {
		*pool
		bases int64
	}
	var all []sized
	var total int64
	for i := range r.pools {
		if p := &r.pools[i]; p.group != None {
			all = append(all, sized{p, min(p.bases(r.in), lessonPoolBases)})
			total += all[len(all)-1].bases
		}
	}
	// The order of the samples must not matter.
	slices.SortStableFunc(all, func(a, b sized) int {
		return cmp.Or(cmp.Compare(b.bases, a.bases), r.in.byContent(a.distinct[0][0], b.distinct[0][0]))
	})
	var pools []*pool
	var bases int64
	step := max(1, len(all)/lessonPools, int(total/lessonBases))
	for i := 0; i < len(all) && bases < lessonBases; i += step {
		pools, bases = append(pools, all[i].pool), bases+all[i].bases
	}
	return pools
}
