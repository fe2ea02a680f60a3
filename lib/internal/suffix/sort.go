// Package suffix builds suffix arrays and their longest-common-prefix arrays.
//
// Sorting is by induction (SA-IS: Nong, Zhang and Chan). A suffix is S-type if it is smaller
// than the next one and L-type otherwise, and LMS if it is S-type and follows an L-type. Given
// the order of the LMS suffixes, one scan to the right places every L-type suffix and one to the
// left every S-type. The same two scans, run on unsorted LMS suffixes, sort the stretches between
// them; naming those stretches gives a text at most half as long, whose suffix array is the order
// wanted. Time is linear, and the shorter text lives in the unused half of the array.
package suffix

import (
	"slices"

	"wad/internal/scratch"
)

// Symbol is a letter of a text: a code from 0 up to the alphabet's size.
type Symbol interface{ uint8 | int32 }

// Workspace holds the memory that Sort reuses. It serves one goroutine at a time.
type Workspace struct {
	counts, cursors []int32
	found           [256]int32
	items           []uint64
}

// Sort fills sa, which is as long as text, with the starts of the suffixes in increasing order.
func Sort[T Symbol](text []T, alphabet int, sa []int32, w *Workspace) {
	if len(text) == 0 {
		return
	}
	clear(sa)
	count(text, alphabet, w)
	tails, lms := w.tails(), 0
	eachLMS(text, w, func(positions []int32) {
		for _, p := range positions {
			tails[text[p]]--
			sa[tails[text[p]]] = p
		}
		lms += len(positions)
	})
	induce(text, sa, w)
	if lms < 2 {
		return
	}

	sorted, reduced := sa[:lms], sa[len(sa)-lms:]
	gatherLMS(text, sa, w.cursors)
	if names := nameStretches(text, sa, lms, w); names < lms {
		Sort(reduced, names, sorted, w)
		k := lms
		eachLMS(text, w, func(positions []int32) {
			for _, p := range positions {
				k--
				reduced[k] = p
			}
		})
		for i, rank := range sorted {
			sorted[i] = reduced[rank]
		}
		count(text, alphabet, w)
	}

	clear(sa[lms:])
	tails = w.tails()
	for i := lms - 1; i >= 0; i-- {
		p := sa[i]
		sa[i] = 0
		tails[text[p]]--
		sa[tails[text[p]]] = p
	}
	induce(text, sa, w)
}

func count[T Symbol](text []T, alphabet int, w *Workspace) {
	w.counts = scratch.Zeroed(w.counts, alphabet)
	w.cursors = scratch.Sized(w.cursors, alphabet)
	for _, c := range text {
		w.counts[c]++
	}
}

// heads points the cursors at the start of each symbol's bucket.
func (w *Workspace) heads() []int32 {
	sum := int32(0)
	for c, n := range w.counts {
		w.cursors[c] = sum
		sum += n
	}
	return w.cursors
}

// tails points the cursors just past each symbol's bucket.
func (w *Workspace) tails() []int32 {
	sum := int32(0)
	for c, n := range w.counts {
		sum += n
		w.cursors[c] = sum
	}
	return w.cursors
}

// less is 1 if a < b and otherwise 0. On real text a branch would be wrong half the time, and each
// wrong one also keeps the processor from overlapping its cache misses.
func less(a, b int32) int32 { return int32(uint32(a-b) >> 31) }

// eachLMS visits the LMS positions from right to left, some at a time.
func eachLMS[T Symbol](text []T, w *Workspace, visit func(positions []int32)) {
	small := int32(0)
	for end := len(text) - 1; end > 0; end -= len(w.found) {
		n := uint(0)
		for p, stop := end, max(end-len(w.found), 0); p > stop; p-- {
			before := less(int32(text[p-1]), int32(text[p])+small)
			w.found[n%uint(len(w.found))] = int32(p)
			n += uint(small &^ before)
			small = before
		}
		visit(w.found[:n])
	}
}

// induce places every suffix, given the LMS ones at the ends of their buckets. A complemented
// entry is one whose predecessor the current scan must not place. It leaves each cursor at the
// first S-type suffix of its bucket.
func induce[T Symbol](text []T, sa []int32, w *Workspace) {
	heads := w.heads()
	placeLarge := func(p int32) {
		c := text[p]
		before := text[p-less(0, p)]
		sa[heads[c]] = p ^ (int32(before)-int32(c))>>31
		heads[c]++
	}
	placeLarge(int32(len(text) - 1))
	for i := range sa {
		p := sa[i]
		sa[i] = ^p
		if p > 0 {
			placeLarge(p - 1)
		}
	}
	tails := w.tails()
	for i := len(sa) - 1; i >= 0; i-- {
		p := sa[i]
		if p <= 0 {
			sa[i] = p ^ p>>31
			continue
		}
		p--
		c := text[p]
		before := text[p-less(0, p)]
		tails[c]--
		sa[tails[c]] = p ^ (int32(c)-int32(before))>>31
	}
}

// gatherLMS moves the LMS entries of sa to its front, keeping their order.
func gatherLMS[T Symbol](text []T, sa, firstSmall []int32) {
	k := 0
	for i, p := range sa {
		c := text[p]
		sa[k] = p
		k += int(less(int32(c), int32(text[p-less(0, p)])) &^ less(int32(i), firstSmall[c]))
	}
}

// nameStretches ranks the stretches that start at the sorted LMS positions sa[:lms], writes the
// ranks in text order to the end of sa, and returns how many differ.
func nameStretches[T Symbol](text []T, sa []int32, lms int, w *Workspace) int {
	// LMS positions are never adjacent, so p/2 gives each a slot of its own.
	slots := sa[lms:]
	clear(slots)
	end := int32(len(text))
	eachLMS(text, w, func(positions []int32) {
		for _, p := range positions {
			slots[p/2], end = end-p, p
		}
	})
	var previous []T
	names := int32(0)
	for _, p := range sa[:lms] {
		stretch := text[p : p+slots[p/2]]
		if !slices.Equal(stretch, previous) {
			names++
		}
		previous = stretch
		slots[p/2] = names
	}
	k := len(slots) - 1
	for _, name := range slices.Backward(slots) {
		slots[k] = name - 1
		k -= int(less(0, name))
	}
	return int(names)
}
