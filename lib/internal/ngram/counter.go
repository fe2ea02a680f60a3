// Package ngram counts the n-grams of two strings at every length n at once, in linear time.
//
// In the suffix array of the strings joined, the suffixes that start with one n-gram are
// adjacent, and the nested intervals of the LCP array are the nodes of the suffix tree. A node
// with s suffixes of the first string and t of the second stands for one n-gram at each length
// between its parent's depth and its own, and adds s², t² and s·t to those levels: one range
// update. Leaves need no visit, as every n-gram occurrence is counted once beforehand and a node
// adds only s² − s.
//
// Levels are worked out in windows of growing size, on demand. Most distances need only the
// first, and no window takes more than a few bytes a symbol.
package ngram

import (
	"math"

	"wad/lib/internal/angle"
	"wad/lib/internal/scratch"
	"wad/lib/internal/suffix"
	"wad/lib/internal/symbols"
)

// Level holds the squared norms and the dot product of two vectors of n-gram counts.
type Level struct {
	A1, A2, B uint64
	// Root is the dot product of the counts' square roots, if the Counter was asked for it.
	Root angle.Root
}

// Counter gives the Levels of one pair after another. It serves one goroutine at a time.
type Counter struct {
	sqrt     bool
	alphabet symbols.Alphabet
	sides    [2]side
	// suffixes has an entry a suffix, in sorted order: the LCP with the one before, shifted left
	// by two, and a bit for each string that counts it.
	suffixes []int32
	first    int // the level of window[0]
	window   []Level
	stack    []node

	bytes []uint8
	words []int32
	lcp   []int32
	work  suffix.Workspace
}

// side places one string in the joined text.
type side struct {
	start, length int
	period        int // of an endless repeat; 0 for a finite string
}

// counted returns how many of the side's suffixes start n-grams.
func (s side) counted() int {
	if s.period > 0 {
		return s.period
	}
	return s.length
}

// grams returns how many n-grams the side has.
func (s side) grams(n int) uint64 {
	if s.period > 0 {
		return uint64(s.period)
	}
	return uint64(max(s.length-n+1, 0))
}

// NewCounter returns a Counter over code points or bytes. With sqrt, norms are those of the
// counts' square roots, and Level.Root is set.
func NewCounter(unicode, sqrt bool) *Counter {
	return &Counter{sqrt: sqrt, alphabet: symbols.Alphabet{Unicode: unicode}}
}

// Load makes s and t the current pair. An endless string stands for itself repeated for ever, and
// has one n-gram for each of its own positions. Load returns a depth from which no level changes.
func (c *Counter) Load(s, t []byte, endlessS, endlessT bool) (depth int) {
	c.alphabet.Reset()
	c.alphabet.Add(s)
	c.alphabet.Add(t)
	lengths := [2]int{symbols.Len(s, c.alphabet.Unicode), symbols.Len(t, c.alphabet.Unicode)}
	// Two repeats that agree over the sum of their periods agree for ever (Fine and Wilf).
	depth = lengths[0] + lengths[1] + 1
	size := 0
	for i, endless := range [2]bool{endlessS, endlessT} {
		c.sides[i] = side{start: size, length: lengths[i]}
		if endless && lengths[i] > 0 {
			c.sides[i].period = lengths[i]
			c.sides[i].length += depth
		}
		size += c.sides[i].length + 1
	}
	if c.alphabet.Size() < math.MaxUint8 {
		c.bytes = scratch.Sized(c.bytes, size)
		index(c, c.bytes, s, t)
	} else {
		c.words = scratch.Sized(c.words, size)
		index(c, c.words, s, t)
	}
	c.first, c.window = 1, c.window[:0]
	return depth
}

// index joins the strings in text, each followed by a code that no symbol has, and sorts it.
func index[T suffix.Symbol](c *Counter, text []T, s, t []byte) {
	for i, str := range [2][]byte{s, t} {
		side := c.sides[i]
		part := text[side.start:][:side.length]
		symbols.Encode(&c.alphabet, part[:side.counted()], str)
		for p := side.counted(); p < len(part); p++ {
			part[p] = part[p-side.period]
		}
		text[side.start+side.length] = T(i * (c.alphabet.Size() + 1))
	}
	c.suffixes = scratch.Sized(c.suffixes, len(text))
	c.lcp = scratch.Sized(c.lcp, len(text))
	suffix.Sort(text, c.alphabet.Size()+2, c.suffixes, &c.work)
	suffix.CommonPrefixes(text, c.suffixes, c.lcp, &c.work)

	// Marking the sides here, in text order, leaves the gathering no branch.
	lcp := c.lcp
	for p := range lcp {
		lcp[p] <<= 2
	}
	for i, side := range c.sides {
		for p := range side.counted() {
			lcp[side.start+p] |= 1 << i
		}
	}
	for i, p := range c.suffixes {
		c.suffixes[i] = lcp[p]
	}
}

// At returns level n of the current pair, for n from 1 to Load's depth. It is cheapest to ask in
// increasing order.
func (c *Counter) At(n int) Level {
	if n < c.first || n >= c.first+len(c.window) {
		const firstWindow, growth, passes = 80, 32, 12
		size := len(c.suffixes)
		c.fill(n, min(max(firstWindow, n*growth), max(size/passes, min(size, 4096))))
	}
	return c.window[n-c.first]
}
