package group

import "slices"

// A placer gives every distinct sequence its group, once the sample is complete.
type placer struct {
	*run
	*assigner
	sample  *sample
	sampled []int32   // each distinct sequence's id in the sample, or notSampled
	homes   []side    // by id in the sample
	sure    []float32 // by group, the similarity at which its own reads need not be tried elsewhere
	fits    []fit     // of each distinct sequence; for noise, with the group Noise
}

func (r *run) newPlacer(s *sample, groups []sampleGroup) (p *placer, err error) {
	p = &placer{
		run: r, sample: s, fits: s.passed,
		sampled: slices.Repeat([]int32{notSampled}, len(r.distinct)), homes: slices.Repeat([]side{noFit.side}, len(s.ids)),
	}
	for i, id := range s.ids {
		p.sampled[id] = int32(i)
	}
	for i, g := range groups {
		p.sure = append(p.sure, max(halfway(s.nodes[g.node].nearest), float32(g.cut)+stages[0].lead))
		for _, m := range g.members {
			p.homes[m.ID()] = side{int32(i), m.Reverse()}
		}
	}
	p.keepSureFits(groups)
	if p.assigner, err = newAssigner(r.ctx, r.alphabet, s.bothStrands, s.describe(groups), r.Threads); err != nil {
		return nil, err
	}
	for _, w := range p.workers {
		w.known = s.pairs
	}
	return p, nil
}

// halfway is the similarity to a group above which a read is nearer to it than to its nearest rival.
func halfway(nearest float32) float32 { return (1 + nearest) / 2 }

// keepSureFits renumbers the fits of the reads that were passed over, and forgets those that the
// later rounds may have outdated: where the group has been split, or has gained a close rival.
func (p *placer) keepSureFits(groups []sampleGroup) {
	s := p.sample
	heirs := make([]side, len(s.deep))
	for i, g := range s.deep {
		heirOf := func(m member) side { return side{p.homes[m.id].group, p.homes[m.id].reverse != m.reverse} }
		// One or two may have been strays.
		heirs[i] = heirOf(g.members[0])
		if others := slices.DeleteFunc(slices.Clone(g.members), func(m member) bool { return heirOf(m) == heirs[i] }); len(others) > 2 {
			heirs[i] = noFit.side
		}
	}
	for id, f := range p.fits {
		if f.group == Noise {
			continue
		}
		p.fits[id] = noFit
		if heir := heirs[f.group]; heir.group != Noise {
			g := groups[heir.group]
			if nearest := s.nodes[g.node].nearest; f.similarity >= float32(g.cut) && (nearest < lowestCut || s.deep[f.group].asUsual(f) > halfway(nearest)) {
				p.fits[id] = fit{side: side{heir.group, f.reverse != heir.reverse}, similarity: f.similarity}
			}
		}
	}
}

func (p *placer) query(prep *preparer, id int32) (query, error) {
	if i := p.sampled[id]; i != notSampled {
		return query{p.sample.reads[i], p.sample.unbounded[i], p.homes[i]}, nil
	}
	r, err := p.load(prep, id)
	return newcomer(r), err
}

// place fits every distinct sequence that has no group yet.
func (p *placer) place() error {
	ids := slices.DeleteFunc(p.inRecordOrder(0, len(p.fits)), func(id int32) bool { return p.fits[id].group != Noise || p.sampled[id] != notSampled })
	// In the order of the tree, a read finds its group's members still in the cache.
	for _, root := range p.sample.tree.Roots {
		for _, m := range p.sample.tree.Members(root) {
			ids = append(ids, p.sample.ids[m.ID()])
		}
	}
	return p.each(len(ids), func(worker, i int) error {
		w := p.workers[worker]
		q, err := p.query(&w.preparer, ids[i])
		if q.home.group != Noise {
			if f := w.glance(q); f.similarity >= p.sure[f.group] {
				p.fits[ids[i]] = f
				return err
			}
		}
		f := w.assign(q)
		if !p.passes(f) && f.side != q.home {
			f.side = noFit.side
		}
		p.fits[ids[i]] = f
		return err
	})
}

// addLoners makes a group of each sequence that fits none but has reads enough of its own.
func (p *placer) addLoners(cut float32) error {
	for id, f := range p.fits {
		if copies := p.distinct[id].copies; f.group == Noise && copies >= p.MinSize {
			q, err := p.query(&p.workers[0].preparer, int32(id))
			if err != nil {
				return err
			}
			if q.length > 0 {
				p.fits[id] = fit{side: side{group: int32(len(p.groups))}, similarity: 1}
				p.groups = append(p.groups, profile{
					members: []member{{read: q.kept(), fidelity: 1, copies: copies}}, cut: cut, leastFidelity: shareOfGood,
				})
			}
		}
	}
	return nil
}

// A tally is what has been placed in a group.
type tally struct {
	group  int32
	reads  int64
	medoid int32 // a distinct sequence
}

// dropSmallGroups makes noise of the groups under MinSize, and returns the others.
func (p *placer) dropSmallGroups() ([]tally, error) {
	tallies := make([]tally, len(p.groups))
	for id, f := range p.fits {
		if f.group != Noise {
			t := &tallies[f.group]
			if t.reads == 0 {
				t.group, t.medoid = f.group, int32(id)
			}
			t.reads += p.distinct[id].copies
		}
	}
	for i, t := range tallies {
		p.groups[i].dropped = t.reads < p.MinSize
	}
	ids := slices.DeleteFunc(p.inRecordOrder(0, len(p.fits)), func(id int32) bool {
		return p.fits[id].group == Noise || !p.groups[p.fits[id].group].dropped
	})
	return slices.DeleteFunc(tallies, func(t tally) bool { return t.reads < p.MinSize }), p.each(len(ids), func(worker, i int) error {
		w := p.workers[worker]
		q, err := p.query(&w.preparer, ids[i])
		q.home = noFit.side
		p.fits[ids[i]] = fit{side: noFit.side, similarity: w.assign(q).similarity}
		return err
	})
}
