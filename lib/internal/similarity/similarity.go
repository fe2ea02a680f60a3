// Package similarity is the weighted angle distance as grouping needs it: from 0 for unrelated
// strings of any length to 1 for equal ones.
//
//	similarity = Σ wₙ (1 − θₙ/(π/2)),   Σ wₙ = 1,
//
// with θₙ on square-root counts. The weights start at the level where unrelated strings stop
// sharing n-grams by chance, which is the later of the two strings' own, and then fall geometrically. A
// level at which a string has no n-gram is no evidence of likeness, and adds 0.
//
// Text and proteins go through package distance. DNA has a quicker way to the same angles (dna.go).
package similarity

import (
	"math"
	"unicode/utf8"

	"wad/lib/distance"
	"wad/lib/internal/portable"
	"wad/lib/internal/symbols"
	"wad/lib/internal/twobit"
)

const (
	// lastLevel is the longest n-gram that counts.
	lastLevel = twobit.Longest
	// pastChance is how many levels the weights start above the one at which a string would hold
	// every n-gram once. Unrelated DNA then shares a sixteenth of its n-grams at the first level.
	pastChance = 2
	// decay is the ratio of one level's weight to that of the level before.
	decay = 0.85
	// latestStart leaves enough levels to strings of any length.
	latestStart = 20
)

// Kind is what the symbols of the strings are.
type Kind int

// In DNA only A, C, G and T are symbols: no n-gram spans another letter. Text is UTF-8.
const (
	DNA Kind = iota
	Protein
	Text
)

// Alphabet describes all the strings that will be compared.
type Alphabet struct {
	Kind Kind
	// Size is the effective number of symbols, 1/Σp² for their shares p. It is at least 2.
	Size float64
}

// Count returns the number of symbols in s, and the level at which its weights start.
func (a Alphabet) Count(s []byte) (length int, first float64) {
	switch a.Kind {
	case Text:
		length = utf8.RuneCount(s)
	case Protein:
		length = len(s)
	case DNA:
		return a.countBases(s)
	}
	return length, a.FirstLevel(length)
}

// countBases starts later for a string that is poor in some bases, since its like share longer n-grams
// by chance: at the level where its own bases can spell poorMargin times as many n-grams as it has.
func (a Alphabet) countBases(s []byte) (length int, first float64) {
	const poorMargin = 8 // half of what pastChance leaves, so that ordinary DNA is not affected
	var squares float64
	for _, n := range symbols.CountBases(s) {
		length, squares = length+n, squares+float64(float64(n)*float64(n))
	}
	size := max(float64(length)*float64(length)/max(squares, 1), 2)
	own := portable.Log(float64(poorMargin*max(length, 1))) / portable.Log(size)
	return length, min(max(a.FirstLevel(length), own), latestStart)
}

// FirstLevel returns where the weights start for a string of this length. It is a fraction, so
// that a few symbols more or less make no jump: at 7.25, level 7 gets three quarters of its weight.
func (a Alphabet) FirstLevel(length int) float64 {
	return min(portable.Log(float64(max(length, 1)))/portable.Log(a.Size)+pastChance, latestStart)
}

// angles holds θₙ at index n.
type angles [lastLevel + 1]float64

// Measurer compares one string with many others. Each goroutine needs its own.
type Measurer struct {
	alphabet Alphabet
	first    float64
	theta    angles

	strands [2]strandIndex // for DNA, each built when it is first needed
	scan    scanner

	seq      []byte
	comparer *distance.Comparer
}

// NewMeasurer returns a Measurer of strings over a.
func NewMeasurer(a Alphabet) *Measurer {
	m := &Measurer{alphabet: a}
	if a.Kind != DNA {
		// These options are valid.
		m.comparer, _ = distance.NewComparer(distance.Options{Counts: distance.Sqrt, MaxN: lastLevel, Unicode: a.Kind == Text})
	}
	return m
}

// Set chooses the string that To compares with, and its first level. The string must not change
// until the next Set.
func (m *Measurer) Set(seq []byte, first float64) {
	m.seq, m.first = seq, first
	m.strands[0].current, m.strands[1].current = false, false
}

// anglesTo fills theta from level first up to the last at which the strings share an n-gram, and
// returns that level.
func (m *Measurer) anglesTo(other []byte, reverse bool, first int) (shared int) {
	if m.alphabet.Kind == DNA {
		return m.scan.angles(m.index(reverse), other, first, &m.theta)
	}
	_ = m.comparer.Levels(m.seq, other, func(l distance.Level) bool {
		if l.SqrtB > 0 {
			shared, m.theta[l.N] = l.N, l.Theta
		}
		return l.SqrtB > 0
	})
	return shared
}

// To returns the similarity to other, which has this first level, or to its reverse complement.
// Only DNA has one. The strings must pass distance.Options.Check.
func (m *Measurer) To(other []byte, first float64, reverse bool) float64 {
	start := max(first, m.first)
	shared := m.anglesTo(other, reverse, int(start))
	var sum, total float64
	weight, share := 1.0, math.Floor(start)+1-start
	for n := int(start); n <= lastLevel; n++ {
		w := float64(weight * share)
		if total += w; n <= shared {
			sum += float64(w * (1 - m.theta[n]/(math.Pi/2)))
		}
		weight, share = weight*decay, 1
	}
	return max(sum/total, 0)
}

// Decay is the cosines between two strings at a level n just past chance, and at 2n. Those of
// several pairs may be averaged.
type Decay struct{ Early, Late float32 }

// Overlap estimates the share of two strings in which they are related at all. Errors, at a rate of
// 1 − p, leave pⁿ of the n-grams of that share c, so c is (c·pⁿ)² / (c·p²ⁿ). It is about 1 for noisy
// reads of one molecule, and small for strings that have only a repeat or an adapter in common.
func (d Decay) Overlap() float32 {
	if d.Late == 0 {
		return 1
	}
	return d.Early * d.Early / d.Late
}

// DecayTo is like To, but returns the Decay.
func (m *Measurer) DecayTo(other []byte, first float64, reverse bool) Decay {
	n := min(int(max(first, m.first))+1, lastLevel/2)
	shared := m.anglesTo(other, reverse, n)
	cosine := func(n int) float32 {
		if n > shared {
			return 0
		}
		x := math.Pi/2 - m.theta[n]
		return float32(x * (1 - float64(x*x/6*(1-x*x/20)))) // its sine, to 0.5%, with the same bits everywhere
	}
	return Decay{cosine(n), cosine(2 * n)}
}

func (m *Measurer) index(reverse bool) *strandIndex {
	x, seq := &m.strands[0], m.seq
	if reverse {
		x = &m.strands[1]
	}
	if !x.current {
		if reverse {
			x.reversed = symbols.ReverseComplement(x.reversed, seq, false)
			seq = x.reversed
		}
		x.build(seq, int(m.first))
	}
	return x
}
