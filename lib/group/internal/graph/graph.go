// Package graph takes a subsample, and gives its neighbours and its tree.
//
// Each read is measured against a few candidates that share long n-grams with it. The nearest of them
// tell which strands are present and how many errors the read has. Average linkage then starts from
// those pairs, with the errors divided out. The cost is a few dozen measurements for each read.
package graph

import (
	"slices"

	"wad/lib/group/internal/compare"
	"wad/lib/group/internal/work"
	"wad/lib/internal/linkage"
	"wad/lib/internal/similarity"
	"wad/lib/internal/sketch"
)

// What is measured in a large sample. Effort multiplies both.
const (
	candidateCount = 8 // for each read
	pairCount      = 6 // for each link between two clusters
)

// Options apply to Build.
type Options struct {
	Alphabet similarity.Alphabet
	Strands  Strands // PlusStrand for what is not DNA
	Floor    float32 // clusters that are less alike stay apart
	Share    float64 // of the work that is left, for the progress
}

// Graph is what has been learnt of a Sample. Its slices go by the reads' IDs.
type Graph struct {
	Tree       *linkage.Tree
	Pairs      *compare.Pairs
	Witnesses  []int64 // its copies if they were read apart, and else 1
	Fidelities []Fidelity
}

// A builder is what the steps of Build share.
type builder struct {
	*Sample
	*Graph
	Options
	pool        *work.Pool
	workers     []*worker
	run         runStrands
	bothStrands []bool // by read
}

// Build finds the strands, the fidelities and the tree of s.
func Build(pool *work.Pool, s *Sample, o Options) (*Graph, error) {
	readOf := func(i int) *compare.Read { return &s.Reads[i] }
	index, err := compare.NewIndex(pool, o.Alphabet, sketch.OwnStrings, len(s.Reads), readOf)
	if err != nil {
		return nil, err
	}
	b := &builder{Sample: s, Graph: &Graph{}, Options: o, pool: pool, run: runStrands{across: 1}}
	b.workers = work.PerWorker(pool.Threads, func() *worker {
		return &worker{builder: b, Comparer: compare.New(o.Alphabet), searcher: index.NewSearcher(), current: -1}
	})
	b.bothStrands = slices.Repeat([]bool{o.Strands != PlusStrand}, len(s.Reads))
	if o.Strands != PlusStrand && len(s.Reads) > 0 {
		b.run, err = b.askRun()
		if err != nil {
			return nil, err
		}
	}
	pool.Step(o.Share / 2)
	order := index.Order()
	neighbors, err := b.findNeighbors(order)
	if err != nil {
		return nil, err
	}
	if o.Strands == AutoStrands && !b.run.both {
		b.bothStrands = b.run.askFamilies(findFamilies(s, neighbors))
		for id, list := range neighbors {
			neighbors[id] = slices.DeleteFunc(list, func(n linkage.Neighbor) bool {
				return !b.compares(int32(id), n.Item)
			})
		}
	}
	families := findFamilies(s, neighbors)
	b.Witnesses = findWitnesses(families)
	overlaps, err := b.findOverlaps(neighbors)
	if err != nil {
		return nil, err
	}
	b.Fidelities = findFidelities(families, b.Witnesses, overlaps)
	for i, list := range neighbors {
		for j, near := range list {
			list[j].Similarity = b.corrected(near.Similarity, int32(i), near.Item.ID())
		}
	}
	items := make([]linkage.Items, len(b.workers))
	for i, w := range b.workers {
		items[i] = w
	}
	pool.Step(o.Share / (2 - o.Share))
	b.Tree, err = linkage.Build(pool.Ctx, neighbors, items, linkage.Options{
		Floor: o.Floor, Pairs: int(pairCount * s.Effort()), Order: order, Progress: pool.Reach,
	})
	return b.Graph, err
}

func (g *Graph) corrected(adjusted float32, a, b int32) float32 {
	return compare.Corrected(adjusted, g.Fidelities[a].Value(), g.Fidelities[b].Value())
}

// A worker is one goroutine's view of the sample. It is a linkage.Items.
type worker struct {
	*builder
	compare.Comparer
	searcher *sketch.Searcher
	current  int32
	near     []linkage.Strand
}

func (w *worker) choose(a int32) {
	if a != w.current {
		w.Set(w.Reads[a])
		w.current = a
	}
}

func (w *worker) adjusted(a int32, b linkage.Strand) float32 {
	w.choose(a)
	if b.Reverse() {
		return min(w.Adjusted(w.Reads[b.ID()], true)/w.run.across, 1)
	}
	return w.Adjusted(w.Reads[b.ID()], false)
}

func (w *worker) Similarity(a int32, b linkage.Strand) float32 {
	return w.corrected(w.adjusted(a, b), a, b.ID())
}

func (w *worker) Near(item int32, keep func(linkage.Strand) bool) []linkage.Strand {
	return w.candidates(item, w.neighborCount(), func(c linkage.Strand) bool {
		return w.compares(item, c) && keep(c)
	})
}

// candidates returns up to count other reads that may be near item. They are valid until the next call.
func (w *worker) candidates(item int32, count int, keep func(linkage.Strand) bool) []linkage.Strand {
	found := w.searcher.Best(w.Reads[item].Seq, int(item), count, func(c sketch.Candidate) bool {
		return c.ID != item && keep(linkage.StrandOf(c.ID, c.Reverse))
	})
	w.near = w.near[:0]
	for _, c := range found {
		w.near = append(w.near, linkage.StrandOf(c.ID, c.Reverse))
	}
	return w.near
}
