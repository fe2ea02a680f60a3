package ngram

// Short DNA with raw counts needs no tree. A maximal match of ℓ bases between two places adds ℓ − n + 1
// to level n: to B if they are in different strings, and else twice to that string's A. The matches of at
// least k bases are listed from a table of k-grams, with k such that few are there by chance. Each
// place is linked to the one before it in its slot, and to the nearest that follows another base, so a
// match that is not maximal is never met. The levels below k are counted in a table. The time is linear,
// since a pair with too many matches is left to the other methods.

import (
	"math/bits"

	"wad/internal/scratch"
	"wad/lib/internal/twobit"
)

const (
	// A link has 15 bits: a place, above the base before it or the string that it starts.
	beforeBits, linkMask      = 3, 1<<15 - 1
	startsFirst, startsSecond = 4, 5
	// mostPlaces is the longest joined text that they can link.
	mostPlaces = 1<<(15-beforeBits) - 1
	// stepsPerPlace bounds the windows that are compared. Beyond it the tree is quicker.
	stepsPerPlace = 4
	// sumBits holds any of three sums over the matches, which share a word: for A1, B and A2.
	sumBits = 21
)

// A match is the two places at which it starts.
type match struct{ later, earlier uint16 }

// matcher works out the levels of a pair from its maximal matches.
type matcher struct {
	packed  twobit.Seq
	windows []twobit.Window // of both strings from 1 on, with an empty one after each
	starts  [3]int          // of the strings, and where a third would
	// A slot has a link to its latest place, and 16 bits above that one to the nearest that follows another base.
	// By place, links has the same, but the lower one is to the place before it in its slot.
	slots, links []int32
	matched      []int32 // the places that start a maximal match with an earlier one
	matches      []match
	counts       []uint64 // of the n-grams below k: the first string's in the low half, the second's in the high one

	ending []uint64 // by length, the matches
	// For the next level: what the matches add to it, and how many of them reach it.
	sums, reaching uint64
}

// start returns the levels below k in window, or nil if the pair does not suit.
func (m *matcher) start(window []Level, s, t []byte) []Level {
	size := len(s) + len(t) + 3
	k := (bits.Len(uint(2*size)) + 1) / 2
	if size > mostPlaces || min(len(s), len(t)) < k {
		return nil
	}
	m.windows, m.starts = scratch.Sized(m.windows, size+twobit.Slack), [...]int{1, len(s) + 2, size}
	for i, seq := range [...][]byte{s, t} {
		if m.packed.Set(seq); !m.packed.Plain() {
			return nil
		}
		m.packed.Windows(m.windows[m.starts[i]:])
	}
	m.slots, m.counts = scratch.Zeroed(m.slots, 1<<(2*k)), scratch.Zeroed(m.counts, 1<<(2*k-2))
	m.links = scratch.Zeroed(m.links, size+twobit.Slack)[:size]
	var met [2]uint64
	for i := range met {
		from, to := m.starts[i], m.starts[i+1]-k
		link(m.slots, m.links[from:to], m.windows[from:to], int32(from<<beforeBits|(startsFirst+i)))
		met[i] = countGrams(m.counts, m.windows[from:to+1], 1<<(32*i))
	}
	if !m.listMatches(k) {
		return nil
	}
	window = scratch.Sized(window, k-1)
	window[k-2] = m.level(k-1, met[0], met[1]&(1<<32-1), met[1]>>32)
	m.countShorter(window[:k-2])
	return window
}

// link files some places in their slots. own is the link to the first.
//
//go:noinline
func link(slots, links []int32, windows []twobit.Window, own int32) {
	mask := len(slots) - 1
	_, links = slots[mask], links[:len(windows)]
	for i, w := range windows {
		slot := &slots[int(w)&mask]
		old := *slot
		latest, other := old&linkMask, old<<16
		if (latest^own)&(1<<beforeBits-1) == 0 {
			other = old - latest
		}
		links[i], *slot = other|latest, other|own
		own = own | (1<<beforeBits - 1) + 1 + int32(w&3)
	}
}

// countGrams adds one to the count of each window's first bases, and returns the sum of the counts that it met.
//
//go:noinline
func countGrams(counts []uint64, windows []twobit.Window, one uint64) (met uint64) {
	mask := len(counts) - 1
	_ = counts[mask]
	for _, w := range windows {
		count := &counts[int(w)&mask]
		met, *count = met+*count, *count+one
	}
	return met
}

// listMatches counts the matches by their lengths. It reports false if that takes too long.
func (m *matcher) listMatches(k int) bool {
	m.matched, m.ending = scratch.Sized(m.matched, len(m.links)+twobit.Slack), scratch.Zeroed(m.ending, len(m.links)+1)
	m.matches = scratch.Sized(m.matches, stepsPerPlace*len(m.links))
	count := m.findStarts(twobit.Above(m.matched, m.links, linkMask))
	if count == len(m.matches) || !m.measure(m.matches[:count], len(m.matches)-count) {
		return false
	}
	m.sums -= m.reaching * uint64(k-1)
	return true
}

// findStarts lists the matches of some places, as long as there is room, and counts them.
func (m *matcher) findStarts(places []int32) (count int) {
	links, matches := m.links, m.matches
	for _, i := range places {
		before := int32(m.windows[i-1] & 3)
		if int(i) == m.starts[1] {
			before = startsSecond
		}
		for other := links[i] >> 16; other != 0 && count < len(matches); count++ {
			matches[count] = match{uint16(i), uint16(other >> beforeBits)}
			other = links[other>>beforeBits] & linkMask
			same := ((other^before)&(1<<beforeBits-1) - 1) >> 31
			other ^= (other ^ links[other>>beforeBits]>>16) & same
		}
	}
	return count
}

// measure adds up the matches. It reports false if they have more than so many further windows.
func (m *matcher) measure(matches []match, further int) bool {
	windows, ending, second := m.windows, m.ending, uint(m.starts[1]-1)
	var sums, count uint64
	for _, at := range matches {
		i, j := uint(at.later), uint(at.earlier)
		// The sum is that for A1, B or A2 as none, one or both of the places are in the second string.
		one := uint64(1) << (sumBits * ((second-i)>>63 + (second-j)>>63) & 63)
		length := uint(twobit.Common(windows[i], windows[j]))
		for common := length; common == twobit.Longest; length += common {
			if further--; further < 0 {
				return false
			}
			common = uint(twobit.Common(windows[i+length], windows[j+length]))
		}
		ending[length] += one
		sums, count = sums+one*uint64(length), count+one
	}
	m.sums, m.reaching = sums, count
	return true
}

// level takes the pairs of places that share an n-gram: within the first string, across, and within the second.
func (m *matcher) level(n int, first, across, second uint64) Level {
	grams := func(i int) uint64 { return uint64(max(m.starts[i+1]-m.starts[i]-n, 0)) }
	return Level{A1: grams(0) + 2*first, A2: grams(1) + 2*second, B: across}
}

// countShorter fills the levels below that of counts, by summing those over each last base.
func (m *matcher) countShorter(window []Level) {
	counts := m.counts
	for n := len(window); n > 0; n-- {
		quarter := len(counts) / 4
		c, g, t := counts[quarter:][:quarter], counts[2*quarter:][:quarter], counts[3*quarter:][:quarter]
		counts = counts[:quarter]
		for i := range 2 { // a string's last gram starts no longer one
			counts[int(m.windows[m.starts[i+1]-1-n])&(quarter-1)] += 1 << (32 * i)
		}
		var a1, a2, b uint64
		for i := range counts {
			counts[i] += c[i] + g[i] + t[i]
			first, second := counts[i]&(1<<32-1), counts[i]>>32
			a1, a2, b = a1+first*first, a2+second*second, b+first*second
		}
		window[n-1] = Level{A1: a1, A2: a2, B: b}
	}
}

// extend appends the levels up to last.
func (m *matcher) extend(window []Level, last int) []Level {
	const mask = 1<<sumBits - 1
	done, sums, reaching := len(window), m.sums, m.reaching
	window = scratch.Grown(window, last-done)[:last]
	for n := done + 1; n <= last; n++ {
		window[n-1] = m.level(n, sums&mask, sums>>sumBits&mask, sums>>(2*sumBits))
		sums, reaching = sums-reaching, reaching-m.ending[n]
	}
	m.sums, m.reaching = sums, reaching
	return window
}
