package panel

import (
	"math"
	"slices"

	"wad/lib/internal/angle"
	"wad/lib/internal/kernel"
	"wad/lib/internal/scratch"
	"wad/lib/internal/weights"
)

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

	depth            int
	squared, inverse []float64 // the norms: depth rows of width
	// greatest[n-1] is the largest raw A_n of any column, up to the level of the seeds.
	greatest []float64
	dense    []countTable
	postings postings // empty where the dense levels are all that count
}

// countTable holds the counts of one dense level: for each block of columns, a row for each gram.
type countTable struct {
	rows   int
	narrow [][kernel.Block]int16
	wide   [][kernel.Block]int32 // in place of narrow, once a count outgrows it
}

// Build returns the panel of the strings seqs[m] for each m in members, which must be among those
// of the Vocabulary.
func (w *Worker) Build(seqs [][]byte, members []int32, scheme weights.Scheme) *Panel {
	v := w.vocabulary
	p := &Panel{Members: slices.Clone(members), scheme: scheme, byHash: make(map[uint64]int32, len(members))}
	sortAlike(p.Members, seqs)
	p.width = (len(members) + kernel.Block - 1) / kernel.Block * kernel.Block
	p.seqs, p.lengths = make([][]byte, len(members)), make([]int32, len(members))
	for c, m := range p.Members {
		length := v.length(seqs[m])
		p.seqs[c], p.lengths[c] = seqs[m], int32(length)
		p.longest, p.symbols = max(p.longest, length), p.symbols+length
	}

	p.depth = p.chooseDepth()
	p.squared, p.inverse = scratch.Large[float64](p.depth*p.width), scratch.Large[float64](p.depth*p.width)
	p.greatest = make([]float64, len(v.grams))
	p.dense = make([]countTable, min(v.DenseLevels(), p.depth))
	for n := range p.dense {
		rows := v.grams[n].size
		p.dense[n] = countTable{rows: rows, narrow: scratch.Large[[kernel.Block]int16](rows * p.width / kernel.Block)}
	}
	sparse := p.depth > len(p.dense)
	if sparse {
		w.filer.start(v, &p.postings, p.symbols+len(members))
	}
	for c, seq := range p.seqs {
		w.Prepare(&w.column, seq)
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

// chooseDepth stops where the weights end or overflow, and where a few long columns would make
// the table of norms mostly padding.
func (p *Panel) chooseDepth() int {
	depth := min(p.longest, p.scheme.Last(), maxDepth, max(256, 2*p.symbols/len(p.seqs)))
	for n := 1; n <= depth; n++ {
		if p.scheme.Limit(n) == 0 || math.IsInf(p.scheme.At(n), 1) {
			return n - 1
		}
	}
	return depth
}

// fill enters the norms and dense counts of column c.
func (p *Panel) fill(c int, q *Query, sqrt bool) {
	if _, seen := p.byHash[q.hash]; !seen {
		p.byHash[q.hash] = int32(c)
	}
	for n := range min(p.depth, len(q.codes)) {
		norm := angle.NormOf(q.squared(n+1, sqrt))
		p.squared[n*p.width+c], p.inverse[n*p.width+c] = norm.Squared, norm.Inverse
	}
	for n := range p.greatest {
		p.greatest[n] = max(p.greatest[n], q.rawSquared(n+1))
	}
	for n := range p.dense {
		t := &p.dense[n]
		if q.dense[n].wide && t.wide == nil {
			t.widen()
		}
		if t.wide != nil {
			enter(t.wide[c/kernel.Block*t.rows:], c, q.dense[n].grams)
		} else {
			enter(t.narrow[c/kernel.Block*t.rows:], c, q.dense[n].grams)
		}
	}
}

func enter[T int16 | int32](block [][kernel.Block]T, c int, grams []gramCount) {
	for _, g := range grams {
		block[g.id][uint(c)%kernel.Block] = T(g.count)
	}
}

func (t *countTable) widen() {
	t.wide = make([][kernel.Block]int32, len(t.narrow))
	for i := range t.narrow {
		for c, count := range t.narrow[i] {
			t.wide[i][c] = int32(count)
		}
	}
	t.narrow = nil
}

// fitsInt32 reports whether no raw dot product of q at level n, or later, can overflow.
func (p *Panel) fitsInt32(q *Query, n int) bool {
	return q.rawSquared(n)*p.greatest[n-1] < 0x1p62*(1-0x1p-20)
}

// Seq returns the string of a column.
func (p *Panel) Seq(column int) []byte { return p.seqs[column] }
