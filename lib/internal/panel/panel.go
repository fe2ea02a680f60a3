package panel

import (
	"math"
	"slices"

	"wad/internal/scratch"
	"wad/lib/internal/angle"
	"wad/lib/internal/kernel"
	"wad/lib/internal/weights"
)

// MaxColumns is the most strings that a panel holds.
const MaxColumns = 256

// maxDepth is the most levels that a panel holds norms for.
const maxDepth = 4096

// Panel is an index of a few hundred strings, its columns. It is read-only.
type Panel struct {
	// Members says which string each column is.
	Members []int32

	scheme  weights.Scheme
	seqs    [][]byte         // by column
	byHash  map[uint64]int32 // the first column with each hash
	lengths []int32
	longest int
	symbols int
	width   int // the columns, padded to whole blocks

	depth int
	terms []kernel.Term
	// The norms of each group of columns, level by level, as far as its longest goes or depth.
	norms  []kernel.GroupNorms
	starts []uint32
	// greatest[n-1] is the largest raw A_n of any column, up to the level of the seeds.
	greatest []float64
	dense    []countTable
	postings postings // empty where the dense levels are all that count
}

// Build returns the panel of the strings seqs[m] for each m in members, which must be among those
// of the Vocabulary.
func (w *Worker) Build(seqs [][]byte, members []int32, scheme weights.Scheme) *Panel {
	v := w.vocabulary
	p := &Panel{Members: slices.Clone(members), scheme: scheme, byHash: make(map[uint64]int32, len(members))}
	SortAlike(p.Members, seqs)
	p.width = (len(members) + kernel.Block - 1) / kernel.Block * kernel.Block
	p.seqs, p.lengths = make([][]byte, len(members)), make([]int32, len(members))
	for c, m := range p.Members {
		length := v.length(seqs[m])
		p.seqs[c], p.lengths[c] = seqs[m], int32(length)
		p.longest, p.symbols = max(p.longest, length), p.symbols+length
	}

	p.layOutNorms()
	p.greatest = make([]float64, len(v.grams))
	p.dense = make([]countTable, min(v.DenseLevels(), p.depth))
	for n := range p.dense {
		p.dense[n] = newCountTable(v.grams[n].size, p.width, v.sqrt)
	}
	sparse := p.depth > len(p.dense)
	if sparse {
		w.filer.start(v, &p.postings, p.symbols+len(members))
	}
	for c, seq := range p.seqs {
		w.count(&w.column, seq)
		p.fill(c, &w.column, v.sqrt)
		if sparse {
			w.filer.add(c, &w.column)
		}
	}
	if sparse {
		w.filer.finish()
	}
	return p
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

// fill enters the norms and dense counts of column c.
func (p *Panel) fill(c int, q *Query, sqrt bool) {
	if _, seen := p.byHash[q.hash]; !seen {
		p.byHash[q.hash] = int32(c)
	}
	norms, lane := p.norms[p.starts[c/kernel.Group]:][:min(p.depth, len(q.codes))], uint(c)%kernel.Group
	for n := range norms {
		norm := angle.NormOf(q.squared(n+1, sqrt))
		norms[n].Squared[lane], norms[n].Inverse[lane] = norm.Squared, norm.Inverse
	}
	for n := range p.greatest {
		p.greatest[n] = max(p.greatest[n], q.rawSquared(n+1))
	}
	for n := range p.dense {
		p.dense[n].enter(c, q.dense[n].grams)
	}
}

// fitsInt32 reports whether no raw dot product of q at level n, or later, can overflow.
func (p *Panel) fitsInt32(q *Query, n int) bool {
	return q.rawSquared(n)*p.greatest[n-1] < 0x1p62*(1-0x1p-20)
}

// Seq returns the string of a column.
func (p *Panel) Seq(column int) []byte { return p.seqs[column] }
