package pileup

import (
	"wad/lib/internal/align"
	"wad/lib/variant/internal/dna"
)

// Class is a kind of difference that has an error rate of its own.
type Class uint8

// LongestRun is the longest homopolymer that is not a tract.
const LongestRun = 7

// leastGapRun is the shortest run that often loses or gains several bases at once.
const leastGapRun = 3

// Substitutions come first, as 4 times the true base plus the one read.
const (
	// Deletion + n takes a base from a run of n + 1, and Insertion + n adds one to a run of n.
	Deletion  Class = 16
	Insertion       = Deletion + LongestRun
	ShortGap        = Insertion + LongestRun + 1 // of 2 or 3 bases
	LongGap         = ShortGap + 1
	Clip            = LongGap + 1 // the read goes on, but as something else
	Slip            = Clip + 1    // any gap in a tract
	Classes         = Slip + 1
)

// IsSubstitution reports whether c is one of the twelve.
func (c Class) IsSubstitution() bool { return c < Deletion }

// On returns c as the instrument met it in a read of the given strand.
func (c Class) On(strand int) Class {
	if strand == 1 && c.IsSubstitution() {
		return Deletion - 1 - c
	}
	return c
}

// Opposite returns the class of the difference that undoes one of class c.
func (c Class) Opposite() Class {
	switch {
	case c.IsSubstitution():
		return c%4*4 + c/4
	case c < Insertion:
		return c - Deletion + Insertion
	case c < ShortGap:
		return min(c-Insertion+Deletion, Insertion-1)
	}
	return c
}

// ClassOf returns the class of an edit of a read. It is false for one that does not count: outside
// the window, or at an unknown base.
func (t *Template) ClassOf(e align.Edit, read []byte) (Class, bool) {
	pos := int(e.Pos)
	switch {
	case pos >= t.End || max(pos+1, e.End()) <= t.Start:
		return 0, false
	case e.Kind == align.Substitution:
		return Class(4*t.Bases[pos] + read[e.At]), t.Bases[pos] != dna.Unknown && read[e.At] != dna.Unknown
	case t.TractAt(pos, e.End()) >= 0:
		return Slip, true
	case e.Len > 3:
		return LongGap, true
	}
	// A short gap is as likely as the longest run that it lies in makes it.
	run, first := 0, Insertion
	for i := range int(e.Len) {
		if e.Kind == align.Deletion {
			run, first = max(run, t.Run(pos+i, t.Bases[pos+i])), Deletion-1
		} else {
			run = max(run, t.Run(pos, read[int(e.At)+i]))
		}
	}
	if last := e.End() - 1; e.Kind == align.Deletion && min(t.Run(pos, t.Bases[pos]), t.Run(last, t.Bases[last])) > 1 && t.Bases[pos] != t.Bases[last] {
		// So is a base lost from each of two runs that meet.
		run = max(run, leastGapRun)
	}
	if e.Len > 1 && run < leastGapRun {
		return ShortGap, true
	}
	return first + Class(min(run, LongestRun)), true
}

// Census counts the sites of each class that the window has, whether or not a read shows them.
func (t *Template) Census() (sites [Classes]float64) {
	for pos := t.Start; pos < t.End; pos++ {
		base := t.Bases[pos]
		if base == dna.Unknown {
			continue
		}
		for other := range byte(4) {
			if other != base {
				sites[4*base+other]++
			}
		}
		sites[Clip]++
		if t.TractAt(pos, pos) >= 0 {
			continue
		}
		if pos == t.Start || t.Bases[pos-1] != base {
			run := Class(min(t.Run(pos, base), LongestRun))
			sites[Deletion+run-1]++
			sites[Insertion+run]++
		}
		// Two or three bases are new here, and a gap of each length is a gain or a loss.
		sites[Insertion] += 2
		sites[ShortGap] += 4
		sites[LongGap] += 4
	}
	return sites
}
