package repeat

// A copy of a long motif is matched by following each diagonal of the edit table as far as it goes
// with 0, 1, 2… edits (Ukkonen 1985), which costs the motif's length plus the square of the edits.
// That is tried only where a copy ends or none lies, and given up when it gains too little from each
// edit, so the time is linear in the sequence.

import (
	"slices"
	"strings"

	"wad/lib/internal/symbols"
)

const (
	// longestShort parts short tandem repeats, in which one changed base is an interruption that people count and
	// name, from minisatellites, whose copies nearly all differ.
	longestShort = 6
	// basesPerEdit is the fewest bases of a motif for each edit in a copy. Unrelated DNA has an edit in two.
	basesPerEdit = 4
	// A match is given up when its edits, beyond the first few, have gained less than this many bases each.
	leastGain, freeEdits = 3, 3
)

// A unit is a copy of a motif in a sequence, exact or nearly so.
type unit struct{ start, end, edits int32 }

// findUnits returns the copies of motif in seq, by their starts. They may overlap.
func findUnits(seq, motif string) []unit {
	if len(motif) <= longestShort {
		return findShortUnits(seq, motif)
	}
	var (
		units   []unit
		ends    []int // of the units that reach beyond i
		m       = matcher{motif: motif}
		seeking int // the edits of a copy just before, in a gap, as long as each next start fits better
	)
	for i := range len(seq) {
		inGap := seeking > 0 || len(ends) == 0 && startsAlike(seq[i:], motif)
		atEnd := slices.Contains(ends, i)
		if atEnd {
			ends = slices.DeleteFunc(ends, func(end int) bool { return end == i })
		}
		if !inGap && !atEnd && !strings.HasPrefix(seq[i:], motif) {
			continue
		}
		bases, edits := m.match(seq[i:])
		if inGap && bases > 0 && (seeking == 0 || edits < seeking) {
			seeking = edits
		} else {
			seeking = 0
		}
		if bases > 0 && !periodic(seq[i:i+bases]) {
			units = append(units, unit{int32(i), int32(i + bases), int32(edits)})
			ends = append(ends, i+bases)
		}
	}
	return units
}

// startsAlike reports whether half of the first few bases agree, which spares the match at nine places in ten.
func startsAlike(seq, motif string) bool {
	const few = longestShort + 1
	return len(seq) >= few && 2*alike(seq[:few], motif) >= few
}

// findShortUnits allows substitutions alone.
func findShortUnits(seq, motif string) (units []unit) {
	most := len(motif) / basesPerEdit
	for i := 0; i+len(motif) <= len(seq); i++ {
		edits := 0
		for k := 0; k < len(motif) && edits <= most; k++ {
			if seq[i+k] != motif[k] {
				edits++
			}
		}
		if edits == 0 || edits <= most && !periodic(seq[i:i+len(motif)]) {
			units = append(units, unit{int32(i), int32(i + len(motif)), int32(edits)})
		}
	}
	return units
}

// periodic reports a word such as AGAG, which is a repeat of its own and no unit.
func periodic(word string) bool { return len(symbols.Motif([]byte(word))) < len(word) }

type matcher struct {
	motif string
	// By diagonal, how many bases of the motif are matched with the edits so far, and with one more.
	reach, next []int
}

// match returns how many bases at the start of seq are a copy of the motif, or 0; and with how many edits.
func (m *matcher) match(seq string) (bases, _ int) {
	const pad = 2 // unreachable diagonals on each side
	m.reach = append(m.reach[:0], -1, -1, -1)
	for edits := range len(m.motif)/basesPerEdit + 1 {
		m.next = append(m.next[:0], -1, -1)
		furthest, length := 0, len(m.motif)
		for longer := -edits; longer <= edits; longer++ {
			k := longer + edits - 1 + pad // its place in reach
			at := max(m.reach[k]+1, m.reach[k-1], m.reach[k+1]+1, -longer)
			at = min(at, length, len(seq)-longer)
			for at >= 0 && at < length && at+longer < len(seq) && m.motif[at] == seq[at+longer] {
				at++
			}
			// Of the ends that tie, the one that keeps the motif's length.
			if at == length && (bases == 0 || max(longer, -longer) < length-bases) {
				bases = length + longer
			}
			m.next, furthest = append(m.next, at), max(furthest, at)
		}
		if bases > 0 || furthest < leastGain*(edits-freeEdits) {
			return bases, edits
		}
		m.next = append(m.next, -1, -1)
		m.reach, m.next = m.next, m.reach
	}
	return 0, 0
}
