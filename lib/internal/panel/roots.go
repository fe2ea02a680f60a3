package panel

import (
	"math"

	"wad/internal/scratch"
	"wad/lib/internal/angle"
)

// rootCorrector finds the corrections for square-root counts above the dense levels.
//
// Only n-grams that one of the two strings repeats need one. The frontier lists those of the
// current level, each as a run of the query's positions beside its node in the panel's trie, and
// is split by the next symbol to go a level up.
type rootCorrector struct {
	corrector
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

// rootsFit reports whether every product, at most √(|S|·|T|), fits an int64 in fixed point, and
// every count a columnCount.
func rootsFit(p *Panel, q *Query) bool {
	return len(q.codes)*p.longest < 1<<(2*(63-angle.RootBits)) && p.longest < int(math.MaxUint32/once)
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
func (r *rootCorrector) correct(sums *[MaxColumns]uint64, n int) bool {
	if beyond := n - len(r.vocabulary.grams); beyond > 0 {
		r.climb(beyond - 1)
	}
	if r.trie.work > r.budget {
		return false
	}
	for _, b := range r.frontier {
		node := &r.trie.nodes[b.node]
		counts := r.trie.counts[node.counts:][:node.columns]
		if len(b.places) == 1 {
			counts = counts[:node.repeating]
		}
		r.sparse(sums, counts, len(b.places), node.most)
		r.trie.work += len(counts) + len(b.places)
	}
	return true
}

// climb splits the frontier by the symbol that lies offset past the seeds.
func (r *rootCorrector) climb(offset int) {
	packing := &r.vocabulary.packing
	next := r.next[:0]
	for _, b := range r.frontier {
		if r.trie.nodes[b.node].firstChild == 0 {
			r.trie.expand(b.node, packing, r.panel.postings.text, offset)
		}
		for rest := b.places; len(rest) > 0; {
			symbol, n := gather(rest, packing, r.query.text, offset)
			next = r.keep(next, branch{rest[:n], r.trie.child(b.node, symbol)})
			rest = rest[n:]
		}
	}
	r.frontier, r.next = next, r.frontier
}
