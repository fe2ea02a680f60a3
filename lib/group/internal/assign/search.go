package assign

import (
	"slices"

	"wad/lib/group/internal/compare"
	"wad/lib/internal/sketch"
)

const (
	// mostCandidates is the most groups that a read is measured against.
	mostCandidates = 4
	// candidateShare is how well a group's sketches must match, as a share of the best, for it to be one.
	candidateShare = 0.4
)

// Hit is a member that shares long n-grams with a read.
type Hit struct {
	compare.Read
	Fidelity float32
	// OtherStrand is set if it is the member's reverse complement that does.
	OtherStrand bool
	// Place is the member's group, and the strand of it that the read is then on.
	Place
}

// search returns the best hit of seq in each of up to count places, among the members that keep accepts.
// They are valid until the next call.
func (w *Worker) search(seq []byte, count int, keep func(*Member) bool) []Hit {
	found := w.searcher.Good(seq, 0, candidateShare, func(c sketch.Candidate) bool {
		m := w.members[c.ID]
		return keep(m) && !w.Groups[m.group].Closed && (!c.Reverse || w.strands != ForwardOnly)
	})
	placeOf := func(c sketch.Candidate) Place {
		return Place{w.members[c.ID].group, c.Reverse != w.members[c.ID].Reverse}
	}
	w.hits = w.hits[:0]
	for len(found) > 0 && len(w.hits) < count {
		top := slices.MinFunc(found, sketch.BestFirst)
		m, place := w.members[top.ID], placeOf(top)
		w.hits = append(w.hits, Hit{m.Read, m.Fidelity, top.Reverse, place})
		found = slices.DeleteFunc(found, func(c sketch.Candidate) bool { return placeOf(c) == place })
	}
	return w.hits
}

// HitsElsewhere returns the best hits of a member in up to count other groups, among the members that keep
// accepts. Each one's Place has the strand on which the member's whole group would lie there.
func (w *Worker) HitsElsewhere(own *Member, count int, keep func(*Member) bool) []Hit {
	hits := w.search(own.Seq, count, func(m *Member) bool { return m.group != own.group && keep(m) })
	for i := range hits {
		hits[i].Place = hits[i].Turned(own.Reverse)
	}
	return hits
}

func (w *Worker) findCandidates(q *Query) {
	w.candidates = w.candidates[:0]
	if q.Length == 0 || len(w.members) == 0 {
		return
	}
	for _, hit := range w.search(q.Seq, mostCandidates, func(m *Member) bool { return !q.is(m) }) {
		w.candidates = append(w.candidates, candidate{Fit: Fit{Place: hit.Place}})
	}
	if q.InTree.Group != Noise && w.candidateAt(q.InTree) == nil {
		w.candidates = append(w.candidates, candidate{Fit: Fit{Place: q.InTree}})
	}
}
