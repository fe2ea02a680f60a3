// Package assign takes the members of some groups and a read, and gives the read's fit.
//
// The read's sketch picks the few groups that it may belong to, its candidates. It is then measured
// against a few members of each, and against more only while the answer is in doubt. So most reads
// cost three measurements, however many groups there are.
package assign

import (
	"cmp"
	"math"
	"slices"

	"wad/lib/group/internal/compare"
	"wad/lib/group/internal/work"
	"wad/lib/internal/similarity"
	"wad/lib/internal/sketch"
)

const (
	// ClearLead is the lead that settles a read after the fewest members.
	ClearLead = 0.2
	// reverseLead is how much better a read's other strand must fit, with ForwardFirst.
	reverseLead = 0.1
)

// Strands says which strands of a read are tried.
type Strands int

// ForwardFirst is for groups that were found on one strand, of which two may be each other's reverse complement.
const (
	EitherStrand Strands = iota
	ForwardFirst
	ForwardOnly
)

// After so many members of each candidate, a lead over the cut and the other candidates settles a read.
var rounds = [...]struct {
	members int
	lead    float32
}{{3, ClearLead}, {10, 0.1}, {MostMembers, 0}}

// Assigner finds the groups of reads.
type Assigner struct {
	Groups  []Profile
	Workers []*Worker // one for each thread

	strands Strands
	members []*Member // by number in the index
}

// Worker is one goroutine's view of an Assigner.
type Worker struct {
	*Assigner
	compare.Comparer
	compare.Preparer
	searcher   *sketch.Searcher
	hits       []Hit
	candidates []candidate
}

// A candidate is a fit that is being measured.
type candidate struct {
	Fit
	tried    int
	measured [MostMembers]float32 // with the member's errors divided out
}

// New indexes the members of groups.
func New(pool *work.Pool, alphabet similarity.Alphabet, strands Strands, groups []Profile) (*Assigner, error) {
	a := &Assigner{strands: strands, Groups: groups}
	// Of the members that have a common n-gram, a search reads only the first few dozen. So a few of every
	// group come first, the largest in front, or a group whose n-grams are all in its relatives would be missed.
	order := make([]int, len(groups))
	for g := range order {
		order[g] = g
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(groups[b].Weight, groups[a].Weight) })
	var later []*Member
	for _, g := range order {
		for i := range groups[g].Members {
			m := &groups[g].Members[i]
			m.group = int32(g)
			if i < rounds[0].members {
				a.members = append(a.members, m)
			} else {
				later = append(later, m)
			}
		}
	}
	a.members = append(a.members, later...)
	readOf := func(i int) *compare.Read { return &a.members[i].Read }
	index, err := compare.NewIndex(pool, alphabet, sketch.AnyStrings, len(a.members), readOf)
	if err != nil {
		return nil, err
	}
	a.Workers = work.PerWorker(pool.Threads, func() *Worker {
		return &Worker{
			Assigner: a, Comparer: compare.New(alphabet), Preparer: compare.Preparer{Alphabet: alphabet},
			searcher: index.NewSearcher(),
		}
	})
	return a, nil
}

// Passes reports whether a fit is good enough for the read to join the group.
func (a *Assigner) Passes(f Fit) bool {
	return f.Group != Noise && f.Similarity >= a.Groups[f.Group].Cut
}

// Assign returns the fit with the nearest group, whether it passes or not. A read stays where the
// tree put it unless it passes somewhere.
func (w *Worker) Assign(q Query) Fit {
	w.findCandidates(&q)
	if len(w.candidates) == 0 {
		return NoFit
	}
	w.Set(q.Read)
	var best Fit
	least := float32(0) // the similarity at which a candidate is still measured
	for _, round := range rounds {
		for i := range w.candidates {
			if w.candidates[i].Similarity >= least {
				w.measure(&q, &w.candidates[i], round.members)
			}
		}
		best = w.bestFit(&q)
		cut := w.Groups[best.Group].Cut
		least = best.Similarity - round.lead
		contested := slices.ContainsFunc(w.candidates, func(c candidate) bool {
			return c.Place != best.Place && c.Similarity > least
		})
		if best.Similarity < cut/3 || least >= cut && !contested {
			break
		}
	}
	if own := w.candidateAt(q.InTree); own != nil && !w.Passes(best) {
		return own.Fit
	}
	return best
}

// FitInTree returns the fit of a read with the first few members of the group that the tree put it in.
func (w *Worker) FitInTree(q Query) Fit {
	w.candidates = append(w.candidates[:0], candidate{Fit: Fit{Place: q.InTree}})
	w.Set(q.Read)
	w.measure(&q, &w.candidates[0], rounds[0].members)
	return w.bestFit(&q)
}

func (w *Worker) candidateAt(p Place) *candidate {
	for i := range w.candidates {
		if w.candidates[i].Place == p {
			return &w.candidates[i]
		}
	}
	return nil
}

// measure brings a candidate up to so many members.
func (w *Worker) measure(q *Query, c *candidate, count int) {
	members := w.Groups[c.Group].Members
	for ; c.tried < min(count, len(members)); c.tried++ {
		if m := &members[c.tried]; !q.is(m) {
			c.measured[c.tried] = w.Adjusted(m.Read, m.Reverse != c.Reverse) / m.Fidelity
		}
	}
}

// bestFit works out every candidate's fit from what has been measured, and returns the best.
func (w *Worker) bestFit(q *Query) Fit {
	fidelity := q.Fidelity
	if q.ID == compare.NotSampled {
		for i := range w.candidates {
			fidelity = max(fidelity, w.candidates[i].fidelity())
		}
	}
	best := 0
	for i := range w.candidates {
		w.average(q, &w.candidates[i], fidelity)
		if w.rank(w.candidates[i].Fit) > w.rank(w.candidates[best].Fit) {
			best = i
		}
	}
	return w.candidates[best].Fit
}

// rank is the similarity by which a fit is compared with others. A reverse fit that passes is not put
// behind a forward one that does not.
func (w *Worker) rank(f Fit) float32 {
	if w.strands == ForwardFirst && !f.Reverse && w.Passes(f) {
		return f.Similarity + reverseLead
	}
	return f.Similarity
}

// average sets a candidate's fit, for a read of this fidelity.
func (w *Worker) average(q *Query, c *candidate, fidelity float32) {
	g := &w.Groups[c.Group]
	var sum, central, weights float32
	for i, measured := range c.measured[:c.tried] {
		m := &g.Members[i]
		weight := float32(math.Sqrt(float64(m.Copies)))
		if q.is(m) { // only its other copies count
			if c.Reverse != m.Reverse {
				continue
			}
			measured, weight = 1, weight-1
		}
		sum += float32(weight * min(measured/max(fidelity, g.LeastFidelity), 1))
		central += weight * measured / w.LengthFactor(m.Read)
		weights += weight
	}
	if weights > 0 {
		c.Similarity, c.Centrality = sum/weights, central/weights
	}
}

// fidelity is that of the read if it belongs to this candidate: as in the subsample, the mean over its
// few nearest members.
func (c *candidate) fidelity() float32 {
	sorted := c.measured
	slices.Sort(sorted[:c.tried])
	count := min((c.tried+2)/3, compare.NearestCount)
	var sum float32
	for _, s := range sorted[c.tried-count : c.tried] {
		sum += s
	}
	return min(sum/float32(count), 1)
}
