package group

import (
	"cmp"
	"math"

	"wad/lib/internal/linkage"
	"wad/lib/internal/sketch"
)

// The effort for a large sample, which care multiplies.
const (
	candidateCount = 8 // measured for each read
	pairCount      = 6 // measured for each link between two clusters
)

// A sampleWorker is one goroutine's view of the sample. It is a linkage.Items.
type sampleWorker struct {
	*sample
	comparer
	searcher *sketch.Searcher
	current  int32
	near     []linkage.Strand
}

func (w *sampleWorker) choose(a int32) {
	if a != w.current {
		w.set(w.reads[a])
		w.current = a
	}
}

func (w *sampleWorker) uncorrected(a int32, b linkage.Strand) float32 {
	w.choose(a)
	if b.Reverse() {
		return min(w.to(w.reads[b.ID()], true)/w.acrossStrands, 1)
	}
	return w.to(w.reads[b.ID()], false)
}

func (w *sampleWorker) Similarity(a int32, b linkage.Strand) float32 {
	return corrected(w.uncorrected(a, b), w.fidelity[a], w.fidelity[b.ID()])
}

func (w *sampleWorker) Near(item int32, keep func(linkage.Strand) bool) []linkage.Strand {
	return w.candidates(item, w.neighborCount(), func(c linkage.Strand) bool { return (w.bothStrands || !c.Reverse()) && keep(c) })
}

// candidates returns up to count other reads that may be near item. They are valid until the next call.
func (w *sampleWorker) candidates(item int32, count int, keep func(linkage.Strand) bool) []linkage.Strand {
	found := w.searcher.Best(w.reads[item].seq, int(item), count, func(c sketch.Candidate) bool {
		return c.ID != item && keep(linkage.StrandOf(c.ID, c.Reverse))
	})
	w.near = w.near[:0]
	for _, c := range found {
		w.near = append(w.near, linkage.StrandOf(c.ID, c.Reverse))
	}
	return w.near
}

// care is 1 for a large sample, and rises to 4 for one so small that time hardly counts.
func (s *sample) care() float64 {
	const large = 25e6 // symbols
	return min(max(math.Sqrt(large/float64(s.symbols+1)), 1), 4)
}

// neighborCount is how many candidates of a read are measured.
func (s *sample) neighborCount() int { return int(candidateCount * s.care()) }

// buildTree finds the strands, the fidelities and the tree of the sample.
func (r *run) buildTree(s *sample, share float64) error {
	index, err := newIndex(r.ctx, r.alphabet, len(s.reads), func(i int) read { return s.reads[i] }, r.Threads)
	if err != nil {
		return err
	}
	workers := perWorker(r.Threads, func() *sampleWorker {
		return &sampleWorker{sample: s, comparer: newComparer(r.alphabet), searcher: index.NewSearcher(), current: -1}
	})
	if err := r.findStrands(s, workers); err != nil {
		return err
	}
	r.progress.stage(share / 2)
	order := index.Order()
	neighbors, err := r.findNeighbors(s, workers, order)
	if err != nil {
		return err
	}
	overlaps, err := r.findOverlaps(s, workers, neighbors)
	if err != nil {
		return err
	}
	s.findFidelities(neighbors, overlaps)
	s.crosses = make([]bool, len(neighbors))
	for i, list := range neighbors {
		s.crosses[i] = crosses(list)
		for j, near := range list {
			list[j].Similarity = corrected(near.Similarity, s.fidelity[i], s.fidelity[near.Item.ID()])
		}
	}
	items := make([]linkage.Items, len(workers))
	for i, w := range workers {
		items[i] = w
	}
	r.progress.stage(share / (2 - share))
	s.tree, err = linkage.Build(r.ctx, neighbors, items, linkage.Options{
		Floor: float32(min(lowestCut/2, cmp.Or(r.Similarity, 1))), Pairs: int(pairCount * s.care()), Order: order, Progress: r.progress.set,
	})
	return err
}
