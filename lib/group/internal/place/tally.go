package place

import (
	"cmp"
	"slices"

	"wad/lib/group/internal/assign"
)

// Tally is one group of the result.
type Tally struct {
	Parts  []int32 // its profiles: one, unless it is made of pieces
	Reads  int64
	Medoid int32 // a distinct sequence
}

// tally counts the reads of each group, and closes the profiles of those that have under minSize.
func (p *placer) tally(minSize int64) []Tally {
	tallies := make([]Tally, len(p.Groups))
	for id, fit := range p.fits {
		if fit.Group == assign.Noise {
			continue
		}
		t := &tallies[p.wholes[fit.Group].Group]
		if t.Reads == 0 {
			t.Medoid = int32(id)
		}
		t.Reads += p.input.Distinct[id].Reads
	}
	for part, whole := range p.wholes {
		t := &tallies[whole.Group]
		t.Parts = append(t.Parts, int32(part))
		p.Groups[part].Closed = t.Reads < minSize
	}
	return slices.DeleteFunc(tallies, func(t Tally) bool { return t.Reads < minSize })
}

func largestFirst(a, b Tally) int {
	return cmp.Or(cmp.Compare(b.Reads, a.Reads), cmp.Compare(a.Medoid, b.Medoid))
}

// emptyClosedGroups makes noise of their reads, with the similarity to the nearest group that is left.
func (p *placer) emptyClosedGroups() error {
	ids := slices.DeleteFunc(p.input.InRecordOrder(0, len(p.fits)), func(id int32) bool {
		return p.fits[id].Group == assign.Noise || !p.Groups[p.fits[id].Group].Closed
	})
	return p.pool.Each(len(ids), func(worker, i int) error {
		w := p.Workers[worker]
		q, err := p.query(w, ids[i])
		q.InTree = assign.Nowhere
		p.fits[ids[i]] = assign.Fit{Place: assign.Nowhere, Similarity: w.Assign(q).Similarity}
		return err
	})
}
