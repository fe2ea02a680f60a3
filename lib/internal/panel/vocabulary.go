package panel

import (
	"hash/maphash"
	"math"
	"math/bits"
	"sort"

	"wad/internal/scratch"
	"wad/lib/internal/kernel"
	"wad/lib/internal/symbols"
	"wad/lib/internal/weights"
)

// MaxLength is the most bytes in a column or a query: squared norms must be exact as float64.
const MaxLength = 1 << 26

// Vocabulary numbers the symbols and short n-grams of a set of strings. Panels of those strings
// and queries against them share one, so that a query is prepared once. It is read-only.
type Vocabulary struct {
	kernel      kernel.Kernel
	sqrt        bool
	alphabet    symbols.Alphabet
	packing     packing
	hashSeed    maphash.Seed
	classOf     []uint8 // by code
	firstShared uint    // the first class of several symbols
	// grams[n-1] is level n. The last level is that of the seeds; those before it are dense.
	grams []gramLevel
	// The levels up to skipped have no weight. None after deepest is held, and those after
	// usualDepth count only for pairs that are all but equal.
	skipped, usualDepth, deepest int
}

// unknown is the code of a symbol, and the number of an n-gram, that the vocabulary lacks.
const unknown = 0

// gramLevel numbers the n-grams of one length from 1; 0 is any that has no number.
type gramLevel struct {
	size int // one more than the highest number
	// next is indexed by the number of an (n−1)-gram and the code of the symbol after it.
	next []int32
}

// Config is what a Vocabulary needs to know besides the strings.
type Config struct {
	Kernel        kernel.Kernel
	Scheme        weights.Scheme
	Unicode, Sqrt bool
}

// NewVocabulary returns the vocabulary of seqs, with as many dense levels as should be fastest.
func NewVocabulary(seqs [][]byte, c Config) *Vocabulary {
	return newVocabulary(seqs, c, (*Vocabulary).chooseDenseLevels)
}

// newVocabulary lets tests choose the dense levels.
func newVocabulary(seqs [][]byte, c Config, denseLevels func(v *Vocabulary, seqs [][]byte, total int) int) *Vocabulary {
	v := &Vocabulary{kernel: c.Kernel, sqrt: c.Sqrt, hashSeed: maphash.MakeSeed(), alphabet: symbols.Alphabet{Unicode: c.Unicode}}
	total := 0
	for _, s := range seqs {
		v.alphabet.Add(s)
		total += len(s)
	}
	v.packing = newPacking(max(2, bits.Len(uint(v.terminator()))))
	v.classify()
	v.findDepths(c.Scheme)
	v.grams = make([]gramLevel, denseLevels(v, seqs, total)+1)
	// Where the strings hold most of the possible seeds, finding out which is not worth a pass.
	if v.possibleGrams(len(v.grams)) <= total/3 {
		v.numberAll()
	} else {
		v.number(seqs)
	}
	return v
}

func (v *Vocabulary) findDepths(scheme weights.Scheme) {
	// Past mostSkipped, so few pairs share an n-gram that it is worth learning which do.
	const mostSkipped, tinyAngle = 64, 1e-3
	v.skipped, v.deepest = min(scheme.First()-1, mostSkipped), min(scheme.Last(), maxDepth)
	tiny := tinyAngle * scheme.At(scheme.First())
	v.usualDepth = sort.Search(v.deepest, func(n int) bool { return scheme.Limit(n+1) <= tiny })
}

func (v *Vocabulary) seedLength() int { return len(v.grams) }

// DenseLevels returns K.
func (v *Vocabulary) DenseLevels() int { return len(v.grams) - 1 }

func (v *Vocabulary) seeds() *gramLevel { return &v.grams[len(v.grams)-1] }

// terminator is the code that ends a column. A query ends in 0, so the two never match.
func (v *Vocabulary) terminator() int32 { return int32(v.alphabet.Size() + 1) }

// shareable reports whether a query and a column can agree in a code.
func (v *Vocabulary) shareable(code int32) bool { return code != unknown && code != v.terminator() }

// radix is the number of codes that a query may hold.
func (v *Vocabulary) radix() int32 { return int32(v.alphabet.Size() + 1) }

func (v *Vocabulary) length(s []byte) int { return symbols.Len(s, v.alphabet.Unicode) }

// encode returns the codes of s, in the memory of buf if they fit.
func (v *Vocabulary) encode(buf []int32, s []byte) []int32 {
	buf = scratch.Sized(buf, v.length(s))
	symbols.Encode(&v.alphabet, buf, s)
	return buf
}

// possibleGrams returns how many n-grams the alphabet allows, up to the largest int32.
func (v *Vocabulary) possibleGrams(n int) int {
	return int(min(math.Pow(float64(v.alphabet.Size()), float64(n)), math.MaxInt32))
}

// numberAll fills v.grams with every n-gram that the alphabet allows.
func (v *Vocabulary) numberAll() {
	shorter, radix := 2, int(v.radix())
	for n := range v.grams {
		level := gramLevel{size: 1, next: make([]int32, shorter*radix)}
		for slot := radix; slot < len(level.next); slot++ {
			if slot%radix != 0 {
				level.next[slot] = int32(level.size)
				level.size++
			}
		}
		v.grams[n], shorter = level, level.size
	}
}

// number fills v.grams with every n-gram of seqs.
func (v *Vocabulary) number(seqs [][]byte) {
	radix := v.radix()
	for n := range v.grams {
		v.grams[n] = gramLevel{size: 1, next: make([]int32, 2*radix)}
	}
	var codes, ids []int32
	for _, s := range seqs {
		codes = v.encode(codes, s)
		ids = emptyGrams(ids, len(codes))
		for n := range min(len(v.grams), len(codes)) {
			if n > 0 {
				v.grams[n].reserve(v.grams[n-1].size, radix)
			}
			v.grams[n].add(ids[:len(codes)-n], codes[n:], radix)
		}
	}
	for n := 1; n < len(v.grams); n++ {
		v.grams[n].reserve(v.grams[n-1].size, radix)
	}
}

// emptyGrams returns the number of the 0-gram, 1, for each of n positions.
func emptyGrams(buf []int32, n int) []int32 {
	buf = scratch.Sized(buf, n)
	for p := range buf {
		buf[p] = 1
	}
	return buf
}

// reserve makes room for the extensions of all shorter grams.
func (g *gramLevel) reserve(shorter int, radix int32) {
	if missing := shorter*int(radix) - len(g.next); missing > 0 {
		g.next = append(g.next, make([]int32, missing)...)
	}
}

// add extends each gram in ids by its symbol in codes, numbering those that are new.
func (g *gramLevel) add(ids, codes []int32, radix int32) {
	next := g.next
	codes = codes[:len(ids)]
	for p, id := range ids {
		slot := &next[id*radix+codes[p]]
		if *slot == 0 {
			*slot = int32(g.size)
			g.size++
		}
		ids[p] = *slot
	}
}
