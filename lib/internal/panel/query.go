package panel

import (
	"hash/maphash"
	"slices"

	"wad/internal/scratch"
	"wad/lib/internal/angle"
)

// Query is a string made ready to be measured against any panel of one Vocabulary. Its memory is
// reused by the next Prepare.
type Query struct {
	seq     []byte
	hash    uint64
	codes   []int32
	foreign bool    // some symbol or seed is not in the vocabulary
	text    []byte  // the codes, packed
	seeds   []int32 // the number of the seed at each position
	// The positions with a seed, in chains or single.
	chains  []chain
	singles []int32
	// By single: its seed, and the symbols after that.
	probes []probe
	words  []uint64

	dense []denseLevel
	// repeats[n-1] is how far A_n exceeds the number of n-grams; it is 0 past the end.
	repeats []int64
	norms   []angle.Norm // the levels asked for so far
}

type probe struct{ seed, class uint32 }

// Prepare makes q the query for seq, which it keeps.
func (w *Worker) Prepare(q *Query, seq []byte) {
	if q.seq = seq; len(seq) > MaxLength {
		return
	}
	w.count(q, seq)
	for n := range q.dense {
		q.dense[n].pairUp()
	}
	packing, seed := &w.vocabulary.packing, len(w.vocabulary.grams)
	q.words, q.probes, q.norms = scratch.Sized(q.words, len(q.singles)), scratch.Sized(q.probes, len(q.singles)), q.norms[:0]
	for i, at := range q.singles {
		class := uint(noClass)
		if left := q.left(int(at)); left != 0 {
			class = classOf(left)
		}
		q.words[i], q.probes[i] = packing.word(q.text, int(at)+seed), probe{uint32(q.seeds[at]), uint32(class)}
	}
}

// count is the part of Prepare that a column needs too.
func (w *Worker) count(q *Query, seq []byte) {
	q.seq = seq
	v := w.vocabulary
	q.hash = maphash.Bytes(v.hashSeed, seq)
	q.codes = v.encode(q.codes, seq)
	q.text = v.packing.blank(q.text, len(q.codes))
	v.packing.put(q.text, 0, q.codes)
	if len(q.dense) != v.DenseLevels() {
		q.dense = make([]denseLevel, v.DenseLevels())
	}

	q.repeats = q.repeats[:0]
	ids := emptyGrams(q.seeds, len(q.codes))
	for n := range v.grams {
		ids = ids[:max(len(q.codes)-n, 0)]
		codes, next, radix := q.codes[len(q.codes)-len(ids):], v.grams[n].next, v.radix()
		for p, id := range ids {
			ids[p] = next[id*radix+codes[p]]
		}
		if n < len(q.dense) {
			q.repeats = append(q.repeats, q.dense[n].count(ids, w.byGram, v.grams[n].size))
		}
	}
	q.seeds = ids
	q.foreign = slices.Contains(ids, 0)
	w.link(q)
	w.findChains(q)
	w.countRepeats(q)
}

// rawSquared returns A_n of the raw counts.
func (q *Query) rawSquared(n int) float64 {
	if n > len(q.repeats) {
		return q.grams(n)
	}
	return q.grams(n) + float64(q.repeats[n-1])
}

// grams returns the number of n-grams, which is A_n of the counts' square roots.
func (q *Query) grams(n int) float64 { return float64(max(len(q.codes)-n+1, 0)) }

func (q *Query) squared(n int, sqrt bool) float64 {
	if sqrt {
		return q.grams(n)
	}
	return q.rawSquared(n)
}

// normsTo returns the norms of the first levels.
func (q *Query) normsTo(levels int, sqrt bool) []angle.Norm {
	for len(q.norms) < levels {
		q.norms = append(q.norms, angle.NormOf(q.squared(len(q.norms)+1, sqrt)))
	}
	return q.norms
}

// Seq returns the string that q was prepared from.
func (q *Query) Seq() []byte { return q.seq }
