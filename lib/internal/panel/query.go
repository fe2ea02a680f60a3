package panel

import (
	"hash/maphash"
	"math"

	"wad/lib/internal/angle"
	"wad/lib/internal/kernel"
	"wad/lib/internal/scratch"
)

// Query is a string made ready to be measured against any panel of one Vocabulary. Its memory is
// reused by the next Prepare.
type Query struct {
	seq   []byte
	hash  uint64
	codes []int32
	text  []uint64 // the codes, packed
	seeds []int32  // the number of the seed at each position
	dense []denseLevel
	// repeats[n-1] is how far A_n exceeds the number of n-grams; it is 0 past the end.
	repeats []int64
	norms   []angle.Norm // the levels asked for so far
}

// denseLevel lists the distinct n-grams of one length that the vocabulary knows.
type denseLevel struct {
	grams []gramCount
	pairs []kernel.GramPair // the same for the kernel, unless a count is too large for it
	wide  bool
}

type gramCount struct{ id, count int32 }

// Prepare makes q the query for seq, which it keeps.
func (w *Worker) Prepare(q *Query, seq []byte) {
	q.seq, q.norms = seq, q.norms[:0]
	if len(seq) > MaxLength {
		return
	}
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
	w.countRepeats(q)
}

// count fills d from the grams at each position, and returns Σ c² − c. It leaves counts zero.
func (d *denseLevel) count(ids, counts []int32, size int) (repeats int64) {
	grams := scratch.Sized(d.grams, min(len(ids), size)+1)
	for _, id := range ids {
		counts[id]++
	}
	// Both loops keep a gram only if its count is above zero, with no branch to mispredict.
	distinct := 0
	if size <= len(ids) {
		for id, count := range counts[:size] {
			grams[distinct] = gramCount{int32(id), count}
			distinct += int(uint32(-count) >> 31)
		}
		clear(counts[:size])
	} else {
		for _, id := range ids {
			count := counts[id]
			counts[id] = 0
			grams[distinct] = gramCount{id, count}
			distinct += int(uint32(-count) >> 31)
		}
	}
	grams[distinct] = gramCount{} // partner of an odd last gram
	d.grams, d.pairs = grams[:distinct], scratch.Sized(d.pairs, (distinct+1)/2)
	most := int32(0)
	for _, g := range d.grams {
		repeats += int64(g.count) * int64(g.count-1)
		most = max(most, g.count)
	}
	d.wide = most > math.MaxInt16
	for i := range d.pairs {
		a, b := grams[2*i], grams[2*i+1]
		d.pairs[i] = kernel.GramPair{Rows: [2]uint32{uint32(a.id), uint32(b.id)}, Counts: [2]int16{int16(a.count), int16(b.count)}}
	}
	return repeats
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

func (q *Query) norm(n int, sqrt bool) angle.Norm {
	for len(q.norms) < n {
		q.norms = append(q.norms, angle.NormOf(q.squared(len(q.norms)+1, sqrt)))
	}
	return q.norms[n-1]
}

// Seq returns the string that q was prepared from.
func (q *Query) Seq() []byte { return q.seq }
