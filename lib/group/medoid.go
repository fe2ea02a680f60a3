package group

import (
	"cmp"
	"slices"
)

// mostContenders is the most reads of a group that are measured against all its members, to find
// its medoid. They are the commonest, and those of the sample that seemed most central.
const mostContenders = 8

// findMedoids sets the medoid of each tally.
func (p *placer) findMedoids(tallies []tally) error {
	sampled := make([][]int32, len(p.groups))
	for _, id := range p.sample.ids {
		if g := p.fits[id].group; g != Noise {
			sampled[g] = append(sampled[g], id)
		}
	}
	return p.each(len(tallies), func(worker, i int) error {
		t, w := &tallies[i], p.workers[worker]
		contenders := sampled[t.group]
		if len(contenders) == 0 {
			return nil
		}
		commonest := slices.MaxFunc(contenders, func(a, b int32) int { return cmp.Compare(p.distinct[a].copies, p.distinct[b].copies) })
		slices.SortStableFunc(contenders, func(a, b int32) int { return cmp.Compare(p.fits[b].centrality, p.fits[a].centrality) })
		// A wide run has many small groups, which must not cost the square of their size.
		count := min(int(p.sample.care()*float64(2+len(contenders)/32)), mostContenders, len(contenders))
		if contenders = contenders[:count]; p.distinct[commonest].copies > 1 && !slices.Contains(contenders, commonest) {
			contenders = append(contenders, commonest)
		}
		best := -1.0
		for _, id := range contenders {
			if centrality := p.centrality(w, id); centrality > best {
				best, t.medoid = centrality, id
			}
		}
		return nil
	})
}

// centrality is the mean similarity of a sampled read to its own copies and to those of its
// group's members, with none of its errors or missing length forgiven.
func (p *placer) centrality(w *assignWorker, id int32) float64 {
	own, f := p.sampled[id], p.fits[id]
	w.set(p.sample.reads[own])
	sum := float64(p.distinct[id].copies - 1)
	reads := sum
	for _, m := range p.groups[f.group].members {
		if m.id != own {
			sum += float64(float64(m.copies) * float64(w.unforgiven(m.read, m.reverse != f.reverse)))
			reads += float64(m.copies)
		}
	}
	return sum / max(reads, 1)
}
