// Package place takes the subsample and its groups, and gives every distinct sequence its group and
// every group its medoid.
package place

import (
	"cmp"
	"slices"

	"wad/lib/group/internal/assign"
	"wad/lib/group/internal/compare"
	"wad/lib/group/internal/cut"
	"wad/lib/group/internal/dereplicate"
	"wad/lib/group/internal/graph"
	"wad/lib/group/internal/subsample"
	"wad/lib/group/internal/work"
)

// Options apply to All.
type Options struct {
	Groups  []cut.Group
	Cut     float32 // of the groups that have one sequence
	MinSize int64
}

// Placed is the outcome. Its profiles are those of Options.Groups, and then those with one sequence.
type Placed struct {
	Profiles []assign.Profile
	Fits     []assign.Fit // of each distinct sequence; for noise, with the group Noise
	Tallies  []Tally      // of the groups that have MinSize, the largest first
}

// Tally is what has been placed in a group.
type Tally struct {
	Group  int32
	Reads  int64
	Medoid int32 // a distinct sequence
}

// A placer is what the steps of All share.
type placer struct {
	*assign.Assigner
	pool    *work.Pool
	input   *dereplicate.Input
	sample  *subsample.Subsample
	sampled []int32        // each distinct sequence's ID in the subsample, or NotSampled
	inTree  []assign.Place // by ID in the subsample
	fits    []assign.Fit
}

// All places every distinct sequence. It uses up s.LeftOut.
func All(pool *work.Pool, in *dereplicate.Input, s *subsample.Subsample, o Options) (*Placed, error) {
	p := &placer{
		pool: pool, input: in, sample: s, fits: s.LeftOut,
		sampled: slices.Repeat([]int32{compare.NotSampled}, len(in.Distinct)),
		inTree:  slices.Repeat([]assign.Place{assign.Nowhere}, len(s.IDs)),
	}
	for i, id := range s.IDs {
		p.sampled[id] = int32(i)
	}
	for i, g := range o.Groups {
		for _, m := range g.Members {
			p.inTree[m.ID()] = assign.Place{Group: int32(i), Reverse: m.Reverse()}
		}
	}
	p.keepSureFits(o.Groups)
	var err error
	p.Assigner, err = assign.New(pool, in.Alphabet, s.BothStrands, s.Profiles(o.Groups))
	if err != nil {
		return nil, err
	}
	for _, w := range p.Workers {
		w.Known = s.Pairs
	}
	if err := p.fitTheRest(o.Groups); err != nil {
		return nil, err
	}
	if err := p.groupCopies(o); err != nil {
		return nil, err
	}
	tallies, err := p.dropSmallGroups(o.MinSize)
	if err != nil {
		return nil, err
	}
	if err := p.findMedoids(tallies); err != nil {
		return nil, err
	}
	slices.SortFunc(tallies, func(a, b Tally) int {
		return cmp.Or(cmp.Compare(b.Reads, a.Reads), cmp.Compare(a.Medoid, b.Medoid))
	})
	return &Placed{p.Groups, p.fits, tallies}, nil
}

// halfway is the similarity to a group above which a read is nearer to it than to the next group.
func halfway(g *cut.Group) float32 { return (1 + g.Nearest) / 2 }

// finalPlace returns the group of the last tree that a deep group has become, or Nowhere if it was split.
func (p *placer) finalPlace(g *subsample.DeepGroup) assign.Place {
	const mostStrays = 2 // members that may have gone elsewhere
	placeOf := func(m assign.Member) assign.Place {
		return assign.Place{Group: p.inTree[m.ID].Group, Reverse: p.inTree[m.ID].Reverse != m.Reverse}
	}
	place, strays := placeOf(g.Members[0]), 0
	for _, m := range g.Members {
		if placeOf(m) != place {
			strays++
		}
	}
	if strays > mostStrays {
		return assign.Nowhere
	}
	return place
}

// keepSureFits renumbers the fits of the reads that were left out. It forgets those that the later rounds
// may have outdated: where the group has been split, or another has been found close to it.
func (p *placer) keepSureFits(groups []cut.Group) {
	deep := p.sample.Deep
	final := make([]assign.Place, len(deep))
	for i := range deep {
		final[i] = p.finalPlace(&deep[i])
	}
	for id, fit := range p.fits {
		p.fits[id] = assign.NoFit
		if fit.Group == assign.Noise || final[fit.Group].Group == assign.Noise {
			continue
		}
		place := final[fit.Group]
		g := &groups[place.Group]
		uncontested := g.Nearest < cut.Lowest || deep[fit.Group].WithUsualErrors(fit) > halfway(g)
		if uncontested && fit.Similarity >= float32(g.Cut) {
			place.Reverse = place.Reverse != fit.Reverse
			p.fits[id] = assign.Fit{Place: place, Similarity: fit.Similarity}
		}
	}
}

func (p *placer) query(w *assign.Worker, id int32) (assign.Query, error) {
	if i := p.sampled[id]; i != compare.NotSampled {
		return assign.Query{Read: p.sample.Reads[i], Fidelity: p.sample.Fidelities[i].Estimate, InTree: p.inTree[i]}, nil
	}
	r, err := p.input.Load(&w.Preparer, id)
	return assign.NewQuery(r), err
}

// fitTheRest fits every distinct sequence that has no group yet.
func (p *placer) fitTheRest(groups []cut.Group) error {
	ids := slices.DeleteFunc(p.input.InRecordOrder(0, len(p.fits)), func(id int32) bool {
		return p.fits[id].Group != assign.Noise || p.sampled[id] != compare.NotSampled
	})
	// In the order of the tree, a read finds its group's members still in the cache.
	for _, root := range p.sample.Tree.Roots {
		for _, m := range p.sample.Tree.Members(root) {
			ids = append(ids, p.sample.IDs[m.ID()])
		}
	}
	return p.pool.Each(len(ids), func(worker, i int) error {
		w := p.Workers[worker]
		q, err := p.query(w, ids[i])
		if q.InTree.Group != assign.Noise {
			// A read that fits its own group clearly need not be tried elsewhere.
			fit, g := w.FitInTree(q), &groups[q.InTree.Group]
			if fit.Similarity >= max(halfway(g), float32(g.Cut)+assign.ClearLead) {
				p.fits[ids[i]] = fit
				return err
			}
		}
		fit := w.Assign(q)
		if !p.Passes(fit) && fit.Place != q.InTree {
			fit.Place = assign.Nowhere
		}
		p.fits[ids[i]] = fit
		return err
	})
}

// groupCopies makes a group of each sequence that fits none but has reads enough of its own.
func (p *placer) groupCopies(o Options) error {
	for id, fit := range p.fits {
		copies := p.input.Distinct[id].Copies
		if fit.Group != assign.Noise || copies < o.MinSize {
			continue
		}
		q, err := p.query(p.Workers[0], int32(id))
		if err != nil {
			return err
		}
		if q.Length > 0 {
			p.fits[id] = assign.Fit{Place: assign.Place{Group: int32(len(p.Groups))}, Similarity: 1}
			members := []assign.Member{{Read: q.Clone(), Fidelity: 1, Copies: copies}}
			p.Groups = append(p.Groups, assign.Profile{Members: members, Cut: o.Cut, LeastFidelity: graph.ShareOfGood})
		}
	}
	return nil
}

// dropSmallGroups makes noise of the groups under minSize, and returns the others.
func (p *placer) dropSmallGroups(minSize int64) ([]Tally, error) {
	tallies := make([]Tally, len(p.Groups))
	for id, fit := range p.fits {
		if fit.Group == assign.Noise {
			continue
		}
		t := &tallies[fit.Group]
		if t.Reads == 0 {
			t.Group, t.Medoid = fit.Group, int32(id)
		}
		t.Reads += p.input.Distinct[id].Copies
	}
	for i, t := range tallies {
		p.Groups[i].Closed = t.Reads < minSize
	}
	// The similarity of noise is that to the nearest group that is left.
	ids := slices.DeleteFunc(p.input.InRecordOrder(0, len(p.fits)), func(id int32) bool {
		return p.fits[id].Group == assign.Noise || !p.Groups[p.fits[id].Group].Closed
	})
	err := p.pool.Each(len(ids), func(worker, i int) error {
		w := p.Workers[worker]
		q, err := p.query(w, ids[i])
		q.InTree = assign.Nowhere
		p.fits[ids[i]] = assign.Fit{Place: assign.Nowhere, Similarity: w.Assign(q).Similarity}
		return err
	})
	return slices.DeleteFunc(tallies, func(t Tally) bool { return t.Reads < minSize }), err
}
