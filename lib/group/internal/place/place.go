// Package place takes the subsample and its groups, and gives every distinct sequence its group and
// every group its medoid.
package place

import (
	"slices"

	"wad/lib/group/internal/assign"
	"wad/lib/group/internal/between"
	"wad/lib/group/internal/compare"
	"wad/lib/group/internal/cut"
	"wad/lib/group/internal/dereplicate"
	"wad/lib/group/internal/graph"
	"wad/lib/group/internal/subsample"
	"wad/lib/group/internal/work"
	"wad/lib/internal/similarity"
)

// Options apply to All.
type Options struct {
	Groups     []cut.Group
	Cut        float32 // of the groups that have one sequence
	MinSize    int64
	Strands    assign.Strands
	JoinPieces bool
}

// Placed is the outcome.
type Placed struct {
	// Profiles are those of Options.Groups, and then those of the groups that have one sequence.
	Profiles     []assign.Profile
	Wholes       between.Wholes
	Fits         []assign.Fit // of each distinct sequence with a profile; for noise, the group is Noise
	Tallies      []Tally      // of the groups that have MinSize, the largest first
	DifferAtEnds bool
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
	wholes  between.Wholes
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
	p.Assigner, err = assign.New(pool, in.Alphabet, o.Strands, s.Profiles(o.Groups))
	if err != nil {
		return nil, err
	}
	for _, w := range p.Workers {
		w.Known = s.Pairs
	}
	p.wholes = between.NewWholes(len(p.Groups))
	if o.JoinPieces {
		if err := p.wholes.JoinPieces(pool, p.Assigner); err != nil {
			return nil, err
		}
	}
	if err := p.fitTheRest(o.Groups); err != nil {
		return nil, err
	}
	if err := p.groupCopies(o); err != nil {
		return nil, err
	}
	tallies := p.tally(o.MinSize)
	if err := p.emptyClosedGroups(); err != nil {
		return nil, err
	}
	if err := p.findMedoids(tallies); err != nil {
		return nil, err
	}
	slices.SortFunc(tallies, largestFirst)
	reads := make([]int64, len(p.Groups))
	for _, t := range tallies {
		reads[t.Parts[0]] = t.Reads
	}
	ends := in.Alphabet.Kind == similarity.DNA && between.DifferAtEnds(p.Workers[0], reads)
	return &Placed{p.Groups, p.wholes, p.fits, tallies, ends}, nil
}

// halfway is the similarity to a group above which a read is nearer to it than to the next group.
func halfway(g *cut.Group) float32 { return (1 + g.Nearest) / 2 }

// finalPlace returns the group of the last tree that a deep group has become, or Nowhere if it was split.
func (p *placer) finalPlace(g *subsample.DeepGroup) assign.Place {
	const mostStrays = 2 // members that may have gone elsewhere
	placeOf := func(m assign.Member) assign.Place {
		return p.inTree[m.ID].Turned(m.Reverse)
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
			p.fits[id] = assign.Fit{Place: place.Turned(fit.Reverse), Similarity: fit.Similarity}
		}
	}
}

func (p *placer) query(w *assign.Worker, id int32) (assign.Query, error) {
	if i := p.sampled[id]; i != compare.NotSampled {
		fidelity := p.sample.Fidelities[i].Estimate
		return assign.Query{Read: p.sample.Reads[i], Fidelity: fidelity, InTree: p.inTree[i]}, nil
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
		copies := p.input.Distinct[id].Reads
		if fit.Group != assign.Noise || copies < o.MinSize {
			continue
		}
		q, err := p.query(p.Workers[0], int32(id))
		if err != nil {
			return err
		}
		if q.Length > 0 {
			p.fits[id] = assign.Fit{Place: assign.Place{Group: int32(len(p.Groups))}, Similarity: 1}
			p.wholes = append(p.wholes, p.fits[id].Place)
			members := []assign.Member{{Read: q.Clone(), Fidelity: 1, Copies: copies}}
			p.Groups = append(p.Groups, assign.Profile{Members: members, Cut: o.Cut, LeastFidelity: graph.ShareOfGood})
		}
	}
	return nil
}
