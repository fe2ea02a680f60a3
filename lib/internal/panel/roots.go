package panel

import (
	"math"
	"sync"

	"wad/lib/internal/angle"
	"wad/lib/internal/kernel"
	"wad/lib/internal/scratch"
)

// rootCorrector finds the dot products of square-root counts, in the fixed point of angle.Root.
//
// Dense levels are summed term by term. Above them, an n-gram that neither string repeats adds 1
// just as it does to the raw product, so only the repeated ones need correcting. The frontier
// lists those of the current level, each as a run of the query's positions beside its node in the
// panel's trie, and is split by the next symbol to go a level up.
type rootCorrector struct {
	vocabulary     *Vocabulary
	trie           trie
	panel          *Panel
	query          *Query
	places         []place
	frontier, next []branch
	sums           []uint64
	budget         int
}

// branch is one n-gram: where the query has it, and its node.
type branch struct {
	places []place
	node   int32
}

// rootsFit reports whether every product, at most √(|S|·|T|), fits a uint64 in fixed point.
func rootsFit(p *Panel, q *Query) bool {
	return len(q.codes)*p.longest < 1<<(2*(63-angle.RootBits))
}

const tabledCounts = 64

var smallRoots = sync.OnceValue(func() *[tabledCounts][tabledCounts]uint64 {
	var table [tabledCounts][tabledCounts]uint64
	for a := range table {
		for b := range table[a] {
			table[a][b] = angle.RootOf(uint64(a * b)).Scaled()
		}
	}
	return &table
})

// rootsOf gives √(count·other) for one count.
type rootsOf struct {
	count uint64
	table []uint64
}

func newRootsOf(count int) rootsOf {
	if count < tabledCounts {
		return rootsOf{uint64(count), smallRoots()[count][:]}
	}
	return rootsOf{uint64(count), smallRoots()[0][:1]}
}

func (r rootsOf) times(other uint) uint64 {
	if other < uint(len(r.table)) {
		return r.table[other]
	}
	return angle.RootOf(r.count * uint64(other)).Scaled()
}

func unscale(sum uint64) float64 { return float64(int64(sum)) / (1 << angle.RootBits) }

// dense sets dots to the products at a dense level.
func (r *rootCorrector) dense(dots []float64, t *countTable, grams []gramCount) {
	if t.wide != nil {
		rootDot(dots, t.wide, grams)
	} else {
		rootDot(dots, t.narrow, grams)
	}
}

func rootDot[T int16 | int32](dots []float64, table [][kernel.Block]T, grams []gramCount) {
	rows := len(table) / (len(dots) / kernel.Block)
	for ; len(dots) > 0; dots, table = dots[kernel.Block:], table[rows:] {
		var sums [kernel.Block]uint64
		for _, g := range grams {
			roots := newRootsOf(int(g.count))
			for c, count := range &table[g.id] {
				sums[c] += roots.times(uint(count))
			}
		}
		for c, sum := range sums {
			dots[c] = unscale(sum)
		}
	}
}

// start puts the frontier at the seeds of q, whose positions links chains.
func (r *rootCorrector) start(p *Panel, q *Query, links []link) {
	r.panel, r.query = p, q
	r.trie.trim()
	r.budget = r.trie.work + (p.symbols+len(p.seqs)*len(q.codes))*symbolCost/2
	r.sums = scratch.Sized(r.sums, p.width)
	r.frontier, r.places = r.frontier[:0], scratch.Sized(r.places, len(links))[:0]
	const taken = math.MinInt32
	for last := len(links) - 1; last >= 0; last-- {
		if links[last].other == taken {
			continue
		}
		from := len(r.places)
		for at := int32(last); at >= 0; at = links[at].previous {
			r.places = append(r.places, place{after: uint32(int(at) + len(r.vocabulary.grams))})
			links[at].other = taken
		}
		r.frontier = r.keep(r.frontier, branch{r.places[from:], r.trie.seed(p, q.seeds[last])})
	}
}

// keep appends b if the panel has its n-gram, and some string repeats it.
func (r *rootCorrector) keep(frontier []branch, b branch) []branch {
	if b.node >= 0 && (len(b.places) > 1 || r.trie.nodes[b.node].repeating > 0) {
		return append(frontier, b)
	}
	return frontier
}

// correct sets dots to the products at level n, given the raw ones. Levels must come in order from
// the seeds up. It gives up once they have cost more than the linear algorithm would.
func (r *rootCorrector) correct(dots []float64, raw []int32, n int) bool {
	if beyond := n - len(r.vocabulary.grams); beyond > 0 {
		r.climb(beyond - 1)
	}
	if r.trie.work > r.budget {
		return false
	}
	// The sums may wrap around on the way: only the result has to fit.
	sums := r.sums[:len(raw)]
	for c, dot := range raw {
		sums[c] = uint64(dot) << angle.RootBits
	}
	for _, b := range r.frontier {
		node, roots := &r.trie.nodes[b.node], newRootsOf(len(b.places))
		counts := r.trie.counts[node.counts:][:node.columns]
		if len(b.places) == 1 {
			counts = counts[:node.repeating]
		}
		for _, c := range counts {
			sums[c.column] += roots.times(uint(c.count)) - roots.count*uint64(c.count)<<angle.RootBits
		}
		r.trie.work += len(counts) + len(b.places)
	}
	for c, sum := range sums {
		dots[c] = unscale(sum)
	}
	return true
}

// climb splits the frontier by the symbol that lies offset past the seeds.
func (r *rootCorrector) climb(offset int) {
	packing := &r.vocabulary.packing
	next := r.next[:0]
	for _, b := range r.frontier {
		r.trie.expand(b.node, packing, r.panel.postings.text, offset)
		for rest := b.places; len(rest) > 0; {
			symbol, n := gather(rest, packing, r.query.text, offset)
			next = r.keep(next, branch{rest[:n], r.trie.child(b.node, symbol)})
			rest = rest[n:]
		}
	}
	r.frontier, r.next = next, r.frontier
}
