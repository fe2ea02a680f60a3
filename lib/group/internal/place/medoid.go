package place

import (
	"cmp"
	"slices"

	"wad/lib/group/internal/assign"
)

// mostTried is the most reads of a group that are measured against all its members, to find its medoid.
const mostTried = 8

// findMedoids sets the medoid of each tally.
func (p *placer) findMedoids(tallies []Tally) error {
	sampled := make([][]int32, len(p.Groups))
	for _, id := range p.sample.IDs {
		if g := p.fits[id].Group; g != assign.Noise {
			whole := p.wholes[g].Group
			sampled[whole] = append(sampled[whole], id)
		}
	}
	return p.pool.Each(len(tallies), func(worker, i int) error {
		best := -1.0
		for _, id := range p.likelyMedoids(sampled[p.wholes[tallies[i].Parts[0]].Group]) {
			if centrality := p.centrality(p.Workers[worker], id); centrality > best {
				best, tallies[i].Medoid = centrality, id
			}
		}
		return nil
	})
}

// likelyMedoids returns, of a group's sampled reads, the few that seemed most central, and the commonest.
func (p *placer) likelyMedoids(ids []int32) []int32 {
	if len(ids) == 0 {
		return nil
	}
	distinct := p.input.Distinct
	commonest := slices.MaxFunc(ids, func(a, b int32) int { return cmp.Compare(distinct[a].Reads, distinct[b].Reads) })
	slices.SortStableFunc(ids, func(a, b int32) int { return cmp.Compare(p.fits[b].Centrality, p.fits[a].Centrality) })
	// A wide run has many small groups, which must not cost the square of their size.
	ids = ids[:min(int(p.sample.Effort()*float64(2+len(ids)/32)), mostTried, len(ids))]
	if distinct[commonest].Reads > 1 && !slices.Contains(ids, commonest) {
		ids = append(ids, commonest)
	}
	return ids
}

// centrality is the mean raw similarity of a sampled read to its own copies and to those of its group's members.
func (p *placer) centrality(w *assign.Worker, id int32) float64 {
	own, fit := p.sampled[id], p.fits[id]
	w.Set(p.sample.Reads[own])
	sum := float64(p.input.Distinct[id].Reads - 1)
	reads := sum
	for _, m := range p.Groups[fit.Group].Members {
		if m.ID != own {
			sum += float64(float64(m.Copies) * float64(w.Raw(m.Read, m.Reverse != fit.Reverse)))
			reads += float64(m.Copies)
		}
	}
	return sum / max(reads, 1)
}
