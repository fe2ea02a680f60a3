package panel

import (
	"hash/maphash"
	"slices"

	"wad/internal/scratch"
	"wad/lib/internal/angle"
)

// Query is a string that can be measured against any panel of one Vocabulary, by one Worker at a
// time. Its levels are counted when a measurement first needs them, and its memory is reused by
// the next Prepare.
type Query struct {
	seq     []byte
	hash    uint64
	length  int // in symbols
	codes   []int32
	foreign bool   // some symbol or seed is not in the vocabulary
	text    []byte // the codes, packed
	// The number of the n-gram at each position, for the last level counted. In the end, the seeds.
	seeds   []int32
	counted int
	// The positions with a seed, in chains or single.
	chains  []chain
	singles []int32
	// By single: its seed, and the symbols after that.
	probes []probe
	words  []uint64

	dense []denseLevel
	// repeats[n-1] is how far the raw A_n exceeds the number of n-grams; it is 0 past the end.
	// It is not found for skipped levels, nor for square-root counts past the seeds.
	repeats []int64
	norms   []angle.Norm // the levels asked for so far

	// For square-root counts: the seeds that it repeats, and the others.
	trie trie
	once []seedAt
}

type seedAt struct{ seed, after int32 }

type probe struct{ seed, class uint32 }

// Prepare makes q the query for seq, which it keeps.
func (w *Worker) Prepare(q *Query, seq []byte) {
	v := w.vocabulary
	q.seq, q.hash, q.length = seq, maphash.Bytes(v.hashSeed, seq), v.length(seq)
	if len(seq) > MaxLength {
		return
	}
	if len(q.dense) != v.DenseLevels() {
		q.dense = make([]denseLevel, v.DenseLevels())
	}
	q.codes = v.encode(q.codes, seq)
	q.seeds, q.counted = emptyGrams(q.seeds, q.length), 0
	q.repeats, q.norms = q.repeats[:0], q.norms[:0]
}

// readyDense makes q ready to be measured at the dense levels up to last.
func (w *Worker) readyDense(q *Query, last int) {
	if q.counted >= last {
		return
	}
	// Unknown n-grams share a number, which spoils the raw norms until countSparse finds them anew.
	if w.countDense(q, last); !w.vocabulary.sqrt && (len(q.seeds) == 0 || slices.Contains(q.seeds, unknown)) {
		w.readySparse(q)
	}
}

func (w *Worker) countDense(q *Query, last int) {
	for n := q.counted; n < last; n++ {
		if w.countLevel(q); w.vocabulary.sqrt {
			q.dense[n].splitFrequent()
		} else {
			q.dense[n].pairUp()
		}
	}
}

// readySparse makes q ready to be measured at every level.
func (w *Worker) readySparse(q *Query) {
	if q.counted == w.vocabulary.seedLength() {
		return
	}
	w.countDense(q, len(q.dense))
	if w.countSparse(q); w.vocabulary.sqrt {
		w.buildOwnTrie(q)
	}
	packing, seed := &w.vocabulary.packing, w.vocabulary.seedLength()
	q.words, q.probes = scratch.Sized(q.words, len(q.singles)), scratch.Sized(q.probes, len(q.singles))
	for i, at := range q.singles {
		class := uint8(noClass)
		if left := q.left(int(at)); left != unknown {
			class = w.vocabulary.classOf[left]
		}
		q.words[i], q.probes[i] = packing.word(q.text, int(at)+seed), probe{uint32(q.seeds[at]), uint32(class)}
	}
}

// buildOwnTrie sets q.trie and q.once. It needs w.links.
func (w *Worker) buildOwnTrie(q *Query) {
	seed := int32(w.vocabulary.seedLength())
	q.once = scratch.Sized(q.once, len(q.singles))[:0]
	for _, at := range q.singles {
		switch l := w.links[at]; {
		case q.seeds[at] == unknown:
		case l.previous == none && !l.followed:
			q.once = append(q.once, seedAt{q.seeds[at], at + seed})
		default:
			w.builder.addSingle(q.seeds[at], at+seed, 0)
		}
	}
	for _, c := range q.chains {
		w.builder.addChain(q.seeds[c.after-seed], 0, c)
	}
	w.builder.build(&q.trie, q.text, len(q.codes))
}

// countLevel numbers the n-grams of the next level, and counts them if that is dense and has weight.
func (w *Worker) countLevel(q *Query) {
	v, n := w.vocabulary, q.counted
	ids := q.seeds[:max(q.length-n, 0)]
	codes, next, radix := q.codes[q.length-len(ids):][:len(ids)], v.grams[n].next, v.radix()
	for p, id := range ids {
		ids[p] = next[id*radix+codes[p]]
	}
	q.seeds, q.counted = ids, n+1
	if n < min(v.skipped, len(q.dense)) {
		q.repeats = append(q.repeats, 0)
	} else if n < len(q.dense) {
		q.repeats = append(q.repeats, q.dense[n].count(ids, w.byGram, v.grams[n].size))
	}
}

// countSparse goes on from the dense levels to the seeds, the chains and the later norms.
func (w *Worker) countSparse(q *Query) {
	v := w.vocabulary
	for q.counted < v.seedLength() {
		w.countLevel(q)
	}
	q.text = v.packing.blank(q.text, len(q.codes))
	v.packing.put(q.text, 0, q.codes)
	q.foreign = slices.Contains(q.seeds, unknown)
	seedRepeats := w.link(q)
	w.findChains(q)
	if v.sqrt {
		q.repeats = append(q.repeats, seedRepeats)
	} else {
		w.countRepeats(q)
	}
}

// code returns the code at a position, which may be the one after the last.
func (q *Query) code(at int) int32 {
	if at == len(q.codes) {
		return unknown
	}
	return q.codes[at]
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
