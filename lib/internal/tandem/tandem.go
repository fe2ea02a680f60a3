// Package tandem finds the tandem repeats of a sequence.
//
// A repeat with a unit of u bases matches itself shifted by u. So for each u the sequence is laid
// against itself, and the stretches that score well are kept. That takes time in step with the
// length times LongestUnit.
package tandem

import (
	"cmp"
	"slices"
)

// LongestUnit is the longest unit that is sought.
const LongestUnit = 64

const (
	// A match scores 1. A changed base spoils two comparisons, so a repeat may have one in eight.
	mismatch = 3
	// dropOff ends a repeat, so that two with other sequence between them stay two.
	dropOff = 12
	// leastScore is met by chance once in about 2,000 bases. It takes a homopolymer of 8.
	leastScore = 7
	// enoughScore lets a long unit count with less than two whole copies.
	enoughScore = 16
	// nearby repeats are one tract: a gap between them could belong to either.
	nearby = 4
)

// Repeat is the bases from Start up to End, which repeat every Unit bases.
type Repeat struct{ Start, End, Unit int }

// Tract is one repeat, or several that touch.
type Tract struct {
	Start, End int
	Repeats    []Repeat // in the order of their starts
}

// Find returns the tracts of seq, in order.
func Find(seq []byte) []Tract {
	var repeats []Repeat
	for unit := 1; unit <= min(LongestUnit, len(seq)/2); unit++ {
		repeats = appendRepeats(repeats, seq, unit)
	}
	slices.SortStableFunc(repeats, func(a, b Repeat) int { return cmp.Compare(a.Start, b.Start) })
	var tracts []Tract
	for _, r := range repeats {
		if len(tracts) == 0 || r.Start > tracts[len(tracts)-1].End+nearby {
			tracts = append(tracts, Tract{Start: r.Start})
		}
		last := &tracts[len(tracts)-1]
		last.End, last.Repeats = max(last.End, r.End), append(last.Repeats, r)
	}
	return tracts
}

// appendRepeats adds the repeats of one unit to those of the shorter units.
func appendRepeats(repeats []Repeat, seq []byte, unit int) []Repeat {
	shorter, shifted := len(repeats), seq[unit:]
	least := max(leastScore, min(unit, enoughScore))
	// A repeat that scores enough has a run of four matches, and most places are quickly seen to have none.
	for i := 0; i+4 <= len(shifted); i++ {
		if [4]byte(seq[i:]) != [4]byte(shifted[i:]) {
			continue
		}
		start, _ := extend(seq, shifted, i-1, -1)
		end, score := extend(seq, shifted, start+1, 1)
		if r := (Repeat{start + 1, end + unit, unit}); score >= least && !explained(r, repeats[:shorter]) {
			repeats = append(repeats, r)
		}
		i = max(i, end)
	}
	return repeats
}

// extend compares from place i in one direction, and returns the first place past the best stretch.
func extend(seq, shifted []byte, i, step int) (end, best int) {
	end = i
	for score := 0; i >= 0 && i < len(shifted) && score >= best-min(dropOff, best+mismatch); i += step {
		if seq[i] != shifted[i] {
			score -= mismatch
		} else if score++; score > best {
			end, best = i+step, score
		}
	}
	return end, best
}

// explained reports whether shorter units cover most of r, as CAG does CAGCAG.
func explained(r Repeat, shorter []Repeat) bool {
	covered := 0
	for _, s := range shorter {
		covered += max(0, min(r.End, s.End)-max(r.Start, s.Start))
	}
	return 4*covered >= 3*(r.End-r.Start)
}
