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
// first, for which long strings are sorted only so deep and short ones not at all (slots.go). No
// window takes more than a few bytes a symbol. Short DNA has a quicker way still (matches.go).
package ngram

import (
	"math"

	"wad/internal/scratch"
	"wad/lib/internal/angle"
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
	sortedTo int // the deepest level that suffixes is good for
	first    int // the level of window[0]
	window   []Level
	stack    []node
	table    table
	tree     tree
	matcher  matcher
	matched  bool // the matcher has the pair, and nothing else has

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
	if !c.sqrt && !endlessS && !endlessT {
		if window := c.matcher.start(c.window, s, t); window != nil {
			c.first, c.window, c.matched = 1, window, true
			return len(s) + len(t) + 1
		}
	}
	return c.join(s, t, endlessS, endlessT)
}

// join is Load for the tree and the suffix array.
func (c *Counter) join(s, t []byte, endlessS, endlessT bool) (depth int) {
	c.matched = false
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
	if c.narrow() {
		c.bytes = encode(c, scratch.Sized(c.bytes, size+symbols.Padding)[:size], s, t)
	} else {
		c.words = encode(c, scratch.Sized(c.words, size), s, t)
	}
	c.suffixes, c.lcp = scratch.Sized(c.suffixes, size), scratch.Sized(c.lcp, size)
	c.first, c.window, c.sortedTo = 1, c.window[:0], 0
	return depth
}

func (c *Counter) narrow() bool { return c.alphabet.Size() < math.MaxUint8 }

// encode writes the strings to text, each followed by a code that no symbol has.
func encode[T suffix.Symbol](c *Counter, text []T, s, t []byte) []T {
	for i, str := range [2][]byte{s, t} {
		side := c.sides[i]
		part := text[side.start:][:side.length]
		symbols.Encode(&c.alphabet, part[:side.counted()], str)
		for p := side.counted(); p < len(part); p++ {
			part[p] = part[p-side.period]
		}
		text[side.start+side.length] = T(i * (c.alphabet.Size() + 1))
	}
	return text
}

const firstWindow = 96

// At returns level n of the current pair, for n from 1 to Load's depth. It is cheapest to ask in
// increasing order. The level is valid until the next call.
func (c *Counter) At(n int) *Level {
	if uint(n-c.first) >= uint(len(c.window)) {
		c.moveWindow(n)
	}
	return &c.window[n-c.first]
}

// From is like At, but returns with level n those after it that are at hand.
func (c *Counter) From(n int) []Level {
	c.At(n)
	return c.window[n-c.first:]
}

// moveWindow works out some levels, of which n is one.
func (c *Counter) moveWindow(n int) {
	const growth, passes, atOnce = 32, 12, 16
	if c.matched {
		c.window = c.matcher.extend(c.window, min((n+atOnce-1)/atOnce*atOnce, c.matcher.starts[2]-2))
		return
	}
	symbols := len(c.suffixes)
	if n <= firstWindow && c.fillShort(min(firstWindow, symbols)) {
		return
	}
	size := min(max(firstWindow, n*growth), max(symbols/passes, min(symbols, 4096)))
	if last := n + size - 1; last > c.sortedTo && c.narrow() {
		sort(c, c.bytes, last)
	} else if last > c.sortedTo {
		sort(c, c.words, last)
	}
	c.fill(n, size)
}

// sort fills c.suffixes, well enough for the levels up to last.
func sort[T suffix.Symbol](c *Counter, text []T, last int) {
	const cached = 1 << 19
	alphabet, sa, lcp := c.alphabet.Size()+2, c.suffixes, c.lcp
	countS, startT, countT := int32(c.sides[0].counted()), int32(c.sides[1].start), int32(c.sides[1].counted())
	entry := func(p, shared int32) int32 {
		inS, inT := uint32(p-countS)>>31, uint32((p-startT-countT)&^(p-startT))>>31
		return shared<<2 | int32(inS|inT<<1)
	}
	if len(text) > cached && last <= firstWindow && suffix.SortShallow(text, alphabet, firstWindow, sa, lcp, &c.work) {
		for i, p := range sa {
			sa[i] = entry(p, lcp[i])
		}
		c.sortedTo = firstWindow
		return
	}
	suffix.Sort(text, alphabet, sa, &c.work)
	suffix.CommonPrefixes(text, sa, lcp)
	for i, p := range sa {
		sa[i] = entry(p, lcp[p])
	}
	c.sortedTo = math.MaxInt
}
