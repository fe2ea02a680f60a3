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

const tabledCounts = 256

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

// dense fills the rows of a dense level. All of a product goes into its correction, and the raw
// row says only whether there is one.
func (r *rootCorrector) dense(dots []int32, corrections []uint64, t countTable, grams []gramCount) {
	for b, planes := range t {
		sums := (*[kernel.Block]uint64)(corrections[b*kernel.Block:])
		if len(planes) == 1 {
			rootDot(sums, planes[0], grams)
		} else {
			for _, g := range grams {
				roots := newRootsOf(int(g.count))
				for c, count := range planes.row(g.id) {
					sums[c] += roots.times(uint(count))
				}
			}
		}
		for c, sum := range sums {
			shared := min(sum, 1)
			dots[b*kernel.Block+c], sums[c] = int32(shared), sum-shared<<angle.RootBits
		}
	}
}

// rootDot is the usual case of dense, with counts of one byte.
func rootDot(sums *[kernel.Block]uint64, table plane, grams []gramCount) {
	roots := smallRoots()
	for len(grams) >= 4 {
		if g := grams[:4]; g[0].count|g[1].count|g[2].count|g[3].count < tabledCounts {
			r0, r1, r2, r3 := &roots[g[0].count], &roots[g[1].count], &roots[g[2].count], &roots[g[3].count]
			c0, c1, c2, c3 := &table[g[0].id], &table[g[1].id], &table[g[2].id], &table[g[3].id]
			for c := range sums {
				sums[c] += r0[c0[c]] + r1[c1[c]] + r2[c2[c]] + r3[c3[c]]
			}
		} else {
			rootDot(sums, table, g[:2])
			rootDot(sums, table, g[2:])
		}
		grams = grams[4:]
	}
	for _, g := range grams {
		roots := newRootsOf(int(g.count))
		for c, count := range &table[g.id] {
			sums[c] += roots.times(uint(count))
		}
	}
}

// start puts the frontier at the seeds of q, whose positions links chains.
func (r *rootCorrector) start(p *Panel, q *Query, links []link) {
	r.panel, r.query = p, q
	r.trie.trim()
	r.budget = r.trie.work + (p.symbols+len(p.seqs)*len(q.codes))*symbolCost/2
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

// correct fills the corrections of level n. Levels must come in order from the seeds up. It gives
// up once they have cost more than the linear algorithm would.
func (r *rootCorrector) correct(sums []uint64, n int) bool {
	if beyond := n - len(r.vocabulary.grams); beyond > 0 {
		r.climb(beyond - 1)
	}
	if r.trie.work > r.budget {
		return false
	}
	// The sums wrap around: only the corrected product has to fit.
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
