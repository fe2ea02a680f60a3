package group

// A read is assigned in two steps. Its sketch picks the few groups that it may belong to, its
// rivals. It is then measured against a few members of each, and against more only while the
// answer is in doubt, so that most reads cost three measurements however many groups there are.

import (
	"context"
	"math"
	"slices"

	"wad/lib/internal/similarity"
	"wad/lib/internal/sketch"
)

const (
	// mostRivals is the most groups that a read is measured against, and rivalShare how well a
	// group's sketches must match, as a share of the best, for it to be one.
	mostRivals, rivalShare = 4, 0.4
	// notSampled is the id of a read that is not in the sample.
	notSampled = -1
)

// After so many members of each rival, a lead over the cut and the other rivals settles a read.
var stages = [...]struct {
	members int
	lead    float32
}{{3, 0.2}, {10, 0.1}, {mostMembers, 0}}

// An assigner finds the groups of reads.
type assigner struct {
	bothStrands bool
	groups      []profile
	members     []*member // by number in the index
	workers     []*assignWorker
}

type assignWorker struct {
	*assigner
	comparer
	preparer
	searcher *sketch.Searcher
	rivals   []rival
}

func newAssigner(ctx context.Context, alphabet similarity.Alphabet, bothStrands bool, groups []profile, threads int) (*assigner, error) {
	a := &assigner{bothStrands: bothStrands, groups: groups}
	for g := range groups {
		for i := range groups[g].members {
			m := &groups[g].members[i]
			m.group, a.members = int32(g), append(a.members, m)
		}
	}
	index, err := newIndex(ctx, alphabet, len(a.members), func(i int) read { return a.members[i].read }, threads)
	if err != nil {
		return nil, err
	}
	a.workers = perWorker(threads, func() *assignWorker {
		return &assignWorker{assigner: a, comparer: newComparer(alphabet), preparer: preparer{alphabet: alphabet}, searcher: index.NewSearcher()}
	})
	return a, nil
}

// A side is a group, on one of its strands.
type side struct {
	group   int32 // or Noise
	reverse bool
}

// A fit is how a read compares with the members of a group.
type fit struct {
	side
	similarity float32
	// centrality is the similarity with the read's own errors and missing length not forgiven.
	centrality float32
}

var noFit = fit{side: side{group: Noise}}

// A rival is a fit that is being measured.
type rival struct {
	fit
	tried    int
	measured [mostMembers]float32 // with the member's errors divided out
}

// A query is a read that is being assigned.
type query struct {
	read
	fidelity float32 // known only in the sample
	home     side    // its group in the tree
}

func newcomer(r read) query { return query{read: r, home: noFit.side} }

func (q *query) is(m *member) bool { return q.id != notSampled && q.id == m.id }

func (a *assigner) passes(f fit) bool {
	return f.group != Noise && f.similarity >= a.groups[f.group].cut
}

// assign returns the fit with the nearest group, whether it passes or not. A read of the sample
// stays at home unless it passes somewhere.
func (w *assignWorker) assign(q query) fit {
	if w.findRivals(&q); len(w.rivals) == 0 {
		return noFit
	}
	w.set(q.read)
	var best fit
	least := float32(0) // the similarity that keeps a rival in the running
	for _, stage := range stages {
		for i := range w.rivals {
			if w.rivals[i].similarity >= least {
				w.measure(&q, &w.rivals[i], stage.members)
			}
		}
		best = w.judge(&q)
		cut := w.groups[best.group].cut
		least = best.similarity - stage.lead
		contested := slices.ContainsFunc(w.rivals, func(r rival) bool { return r.side != best.side && r.similarity > least })
		if best.similarity < cut/3 || least >= cut && !contested {
			break
		}
	}
	if home := w.rival(q.home); home >= 0 && !w.passes(best) {
		return w.rivals[home].fit
	}
	return best
}

// glance returns the fit of a read of the sample with the first few members of its own group.
func (w *assignWorker) glance(q query) fit {
	w.rivals = append(w.rivals[:0], rival{fit: fit{side: q.home}})
	w.set(q.read)
	w.measure(&q, &w.rivals[0], stages[0].members)
	return w.judge(&q)
}

func (w *assignWorker) rival(s side) int {
	for i := range w.rivals {
		if w.rivals[i].side == s {
			return i
		}
	}
	return -1
}

func (w *assignWorker) findRivals(q *query) {
	w.rivals = w.rivals[:0]
	if q.length == 0 || len(w.members) == 0 {
		return
	}
	candidates := w.searcher.Search(q.seq, len(w.members)/2)
	var best float32
	for i, c := range candidates {
		if c.Score < best*rivalShare {
			continue
		}
		if m := w.members[c.ID]; q.is(m) || w.groups[m.group].dropped || c.Reverse && !w.bothStrands {
			candidates[i].Score = 0
		} else {
			best = max(best, c.Score)
		}
	}
	candidates = slices.DeleteFunc(candidates, func(c sketch.Candidate) bool { return c.Score == 0 || c.Score < best*rivalShare })
	sideOf := func(c sketch.Candidate) side {
		return side{w.members[c.ID].group, c.Reverse != w.members[c.ID].reverse}
	}
	for len(candidates) > 0 && len(w.rivals) < mostRivals {
		top := sideOf(slices.MinFunc(candidates, sketch.BestFirst))
		w.rivals = append(w.rivals, rival{fit: fit{side: top}})
		candidates = slices.DeleteFunc(candidates, func(c sketch.Candidate) bool { return sideOf(c) == top })
	}
	if q.home.group != Noise && w.rival(q.home) < 0 {
		w.rivals = append(w.rivals, rival{fit: fit{side: q.home}})
	}
}

// measure brings a rival up to so many members.
func (w *assignWorker) measure(q *query, r *rival, count int) {
	members := w.groups[r.group].members
	for ; r.tried < min(count, len(members)); r.tried++ {
		if m := &members[r.tried]; !q.is(m) {
			r.measured[r.tried] = w.to(m.read, m.reverse != r.reverse) / m.fidelity
		}
	}
}

// judge works out every rival's fit from what has been measured, and returns the best.
func (w *assignWorker) judge(q *query) fit {
	fidelity := q.fidelity
	if q.id == notSampled {
		for i := range w.rivals {
			fidelity = max(fidelity, w.rivals[i].nearest())
		}
	}
	best := 0
	for i := range w.rivals {
		r := &w.rivals[i]
		g := &w.groups[r.group]
		var sum, central, weights float32
		for j, s := range r.measured[:r.tried] {
			m := &g.members[j]
			weight := float32(math.Sqrt(float64(m.copies)))
			if q.is(m) { // only its other copies count
				if s, weight = 1, weight-1; r.reverse != m.reverse {
					continue
				}
			}
			sum += float32(weight * min(s/max(fidelity, g.leastFidelity), 1))
			central += weight * s / w.allowance(m.read)
			weights += weight
		}
		if weights > 0 {
			r.similarity, r.centrality = sum/weights, central/weights
		}
		if r.similarity > w.rivals[best].similarity {
			best = i
		}
	}
	return w.rivals[best].fit
}

// nearest is a read's fidelity if it belongs to this rival: as in the sample, the mean over its
// few nearest members.
func (r *rival) nearest() float32 {
	sorted := r.measured
	slices.Sort(sorted[:r.tried])
	count := min((r.tried+2)/3, nearestCount)
	var sum float32
	for _, s := range sorted[r.tried-count : r.tried] {
		sum += s
	}
	return min(sum/float32(count), 1)
}
