package group

// The sample is the reads from which the tree is built. It is drawn in rounds, each of which looks
// at several times as many reads as all before it. A read is passed over if it fits a deep group,
// which is one that has enough members already. So in a run of a few amplicons the sample stays
// small and still gains every rare one, and in a run of many loci it grows to hold every read.

import (
	"fmt"
	"math"
	"slices"

	"wad/lib/internal/linkage"
)

const (
	// firstSample is the most distinct sequences that are all taken without a look.
	firstSample = 4096
	// growth is how many times more reads each round reaches.
	growth = 8
)

type sample struct {
	ids     []int32 // in input.distinct
	reads   []read
	copies  []int64
	weights []float32 // in the score: √copies, and a share of that of the reads passed over
	symbols int64

	// deep holds the deep groups of every round. passed is, for each distinct sequence that was
	// passed over, its fit with one of them, and else noFit.
	deep   []deepGroup
	passed []fit

	bothStrands, strandsGiven bool
	acrossStrands             float32 // the similarity of reads of the two strands, as a share of that within one
	crosses                   []bool  // it has a near neighbour on the other strand
	stranger                  []bool  // it has only a part in common with its nearest neighbours
	fidelity                  []float32
	unbounded                 []float32 // the fidelity before leastFidelity is applied
	leastFidelity             []float32

	pairs *measuredPairs
	tree  *linkage.Tree
	nodes []scoredNode
	tried []Trial // every cut of the whole tree
	tuned float64 // the best of them
}

// drawSample returns the last round's sample, with its tree and its tuned cut.
func (r *run) drawSample() (*sample, error) {
	s, err := r.drawRounds(0)
	// The rounds tune their own cuts, so that the tuned cut, passed back, meets the same sample.
	// A finer cut needs a sample that has not passed over what only it tells apart.
	if err == nil && r.Similarity > s.tuned && len(s.deep) > 0 {
		return r.drawRounds(r.Similarity)
	}
	return s, err
}

func (r *run) drawRounds(leastCut float64) (*sample, error) {
	ends := []int{len(r.distinct)}
	for last := len(r.distinct); last > r.firstSample; ends = append(ends, last) {
		last = max(last/growth, r.firstSample/2, 1)
	}
	s, from := &sample{passed: slices.Repeat([]fit{noFit}, len(r.distinct))}, 0
	for _, to := range slices.Backward(ends) {
		if to < len(r.distinct) && s.staysShallow(leastCut, float64(to)/float64(max(from, 1))) {
			continue
		}
		// The shares of the work that is left are rough: which step is long depends on the input.
		share := 0.8 * float64(to-from) / float64(max(len(r.distinct)-from, 1))
		before, deep := len(s.ids), s.deepGroups(leastCut)
		s.pairs, s.tree, s.nodes = nil, nil, nil
		r.progress.stage(share * shareOf(deep, before))
		if err := r.addRound(s, from, to, deep); err != nil {
			return nil, err
		}
		if err := r.buildTree(s, share*float64(len(s.ids)-before+1)/float64(to-from+1)); err != nil {
			return nil, err
		}
		s.nodes = scoreNodes(s)
		s.tried = s.trials(0, s.tree.Roots...)
		s.tuned, from = bestTrial(s.tried).Similarity, to
	}
	return s, nil
}

func shareOf(groups []sampleGroup, all int) float64 {
	members := 0
	for _, g := range groups {
		members += len(g.members)
	}
	return float64(members) / float64(all+1)
}

// addRound adds to s those of the distinct sequences from one place to another that it needs.
func (r *run) addRound(s *sample, from, to int, deep []sampleGroup) error {
	a, err := newAssigner(r.ctx, r.alphabet, s.bothStrands, s.describe(deep), r.Threads)
	if err != nil {
		return err
	}
	first := int32(len(s.deep))
	for _, p := range a.groups {
		fidelities := make([]float32, len(p.members))
		for i, m := range p.members {
			fidelities[i] = m.fidelity
		}
		s.deep = append(s.deep, deepGroup{p, quantile(fidelities, usualQuantile)})
	}
	ids := r.inRecordOrder(from, to)
	if len(deep) > 0 {
		err := r.each(len(ids), func(worker, i int) error {
			w := a.workers[worker]
			next, err := r.load(&w.preparer, ids[i])
			if f := w.assign(newcomer(next)); a.passes(f) {
				f.group += first
				s.passed[ids[i]] = f
			}
			return err
		})
		if err != nil {
			return err
		}
	}

	counts := r.takeDoubtful(s, from, to, first)
	start := len(s.ids)
	if err := r.take(s, slices.DeleteFunc(ids, func(id int32) bool { return s.passed[id].group != Noise }), a.workers); err != nil {
		return err
	}
	// The members stand for the sure reads that were passed over, and the doubtful ones for their like.
	for i, c := range counts {
		var before float64
		for _, m := range deep[i].members {
			before += float64(s.weights[m.ID()])
		}
		for _, m := range deep[i].members {
			s.weights[m.ID()] *= float32(1 + c.sure/before)
		}
		for _, id := range c.taken {
			at, _ := slices.BinarySearch(s.ids[start:], id)
			s.weights[start+at] += float32(c.doubtful / float64(len(c.taken)))
		}
	}
	return nil
}

// take adds sequences, given in the order of their records, to the sample in the order of sampling.
func (r *run) take(s *sample, ids []int32, workers []*assignWorker) error {
	var symbols int64
	for _, id := range ids {
		symbols += int64(r.distinct[id].bytes)
	}
	if s.symbols += symbols; s.symbols > MaxSampleSymbols {
		return fmt.Errorf("%w: its reads outside deep groups have over %d symbols", ErrTooLarge, int64(MaxSampleSymbols))
	}
	// The sequences, and for the tree an entry of the index for every few symbols and a read's links.
	if err := r.reserve(symbols + s.symbols/2 + 300*int64(len(s.ids)+len(ids))); err != nil {
		return err
	}
	start, sorted := len(s.ids), slices.Sorted(slices.Values(ids))
	s.reads = append(s.reads, make([]read, len(ids))...)
	r.progress.stage(0)
	err := r.each(len(ids), func(worker, i int) error {
		at, _ := slices.BinarySearch(sorted, ids[i])
		next, err := r.load(&workers[worker].preparer, ids[i])
		s.reads[start+at] = next.kept()
		return err
	})
	for i, id := range sorted {
		if next, copies := s.reads[start+i], r.distinct[id].copies; next.length > 0 {
			next.id = int32(len(s.ids))
			s.reads[next.id] = next
			s.ids, s.copies, s.weights = append(s.ids, id), append(s.copies, copies), append(s.weights, float32(math.Sqrt(float64(copies))))
		}
	}
	s.reads = s.reads[:len(s.ids)]
	return err
}
