package panel

import (
	"math"
	"slices"

	"wad/internal/scratch"
	"wad/lib/internal/angle"
	"wad/lib/internal/kernel"
	"wad/lib/internal/weights"
)

// Build returns the panel of the strings seqs[m] for each m in members, which must be among those
// of the Vocabulary. It is quickest if they are in the order of SortAlike.
func (w *Worker) Build(seqs [][]byte, members []int32, scheme weights.Scheme) *Panel {
	v := w.vocabulary
	p := &Panel{Members: slices.Clone(members), scheme: scheme, byHash: make(map[uint64]int32, len(members))}
	p.sameHash = make([]int32, len(members))
	p.width = (len(members) + kernel.Block - 1) / kernel.Block * kernel.Block
	p.seqs, p.lengths = make([][]byte, len(members)), make([]int32, len(members))
	for c, m := range p.Members {
		length := v.length(seqs[m])
		p.seqs[c], p.lengths[c] = seqs[m], int32(length)
		p.longest, p.symbols = max(p.longest, length), p.symbols+length
	}

	p.layOutNorms()
	p.greatest = make([]float64, v.seedLength())
	p.layOutTables(v)
	sparse := p.depth > max(p.denseLevels, v.skipped)
	if sparse {
		w.filer.start(v, &p.postings, p.symbols+len(members))
		if v.sqrt {
			w.repeated = scratch.Zeroed(w.repeated, v.seeds().size)
		}
	}
	for c, seq := range p.seqs {
		w.Prepare(&w.column, seq)
		for range p.denseLevels {
			w.countLevel(&w.column)
		}
		if sparse {
			w.countSparse(&w.column)
		}
		w.fill(p, c)
		if sparse {
			if w.filer.add(c, &w.column); v.sqrt {
				w.noteRepeatedSeeds()
			}
		}
	}
	for n := range p.roots {
		p.roots[n].file(w.large[n])
		w.large[n] = w.large[n][:0]
	}
	if sparse {
		if w.filer.finish(); v.sqrt {
			w.buildTrie(p)
		}
	}
	return p
}

func (p *Panel) layOutTables(v *Vocabulary) {
	if p.denseLevels = min(v.DenseLevels(), p.depth); v.sqrt {
		p.roots = make([]rootTable, p.denseLevels)
	} else {
		p.counts = make([]countTable, p.denseLevels)
	}
	for n := v.skipped; n < p.denseLevels; n++ {
		if v.sqrt {
			p.roots[n].blocks = newPlanes(v.grams[n].size, p.width)
		} else {
			p.counts[n] = newCountTable(v.grams[n].size, p.width)
		}
	}
}

// layOutNorms goes as deep as the weights count and do not overflow.
func (p *Panel) layOutNorms() {
	p.terms = make([]kernel.Term, 0, min(p.longest, p.scheme.Last(), maxDepth))
	for n := 1; n <= cap(p.terms); n++ {
		term := kernel.Term{Weight: p.scheme.At(n), Limit: p.scheme.Limit(n)}
		if term.Limit == 0 || math.IsInf(term.Weight, 1) {
			break
		}
		p.terms = append(p.terms, term)
	}
	p.depth = len(p.terms)
	size := 0
	for group := range slices.Chunk(p.lengths, kernel.Group) {
		p.starts = append(p.starts, uint32(size))
		size += min(p.depth, int(slices.Max(group)))
	}
	p.norms = scratch.Large[kernel.GroupNorms](size)
}

// fill enters the norms and counts of w.column as column c.
func (w *Worker) fill(p *Panel, c int) {
	v, q := w.vocabulary, &w.column
	p.noteHash(c, q.hash)
	norms, lane := p.norms[p.starts[c/kernel.Group]:][:min(p.depth, len(q.codes))], uint(c)%kernel.Group
	for n := range norms {
		norm := angle.NormOf(q.squared(n+1, v.sqrt))
		norms[n].Squared[lane], norms[n].Inverse[lane] = norm.Squared, norm.Inverse
	}
	for n := range p.greatest {
		p.greatest[n] = max(p.greatest[n], q.rawSquared(n+1))
	}
	for n := v.skipped; n < p.denseLevels; n++ {
		if v.sqrt {
			w.large[n] = p.roots[n].enter(c, q.dense[n].grams, w.large[n])
		} else {
			p.counts[n].enter(c, q.dense[n].grams)
		}
	}
}

// noteRepeatedSeeds marks in w.repeated the seeds that w.column has more than once.
func (w *Worker) noteRepeatedSeeds() {
	for at, l := range w.links {
		if l.previous != none {
			w.repeated[w.column.seeds[at]] = true
		}
	}
}

// buildTrie makes the trie of the seeds that are marked in w.repeated.
func (w *Worker) buildTrie(p *Panel) {
	for _, s := range w.filer.singles {
		if w.repeated[s.seed] {
			w.builder.addSingle(s.seed, int32(s.after), s.column)
		}
	}
	for _, c := range w.filer.chains {
		w.builder.addChain(c.seed, uint8(c.column), c.chain)
	}
	w.builder.build(&p.trie, p.postings.text, w.filer.end)
	p.seedNode = scratch.Large[int32](len(w.repeated))
	for i, n := range p.trie.nodes[:p.trie.seeds] {
		p.seedNode[n.key] = int32(i + 1)
	}
}
