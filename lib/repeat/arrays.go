package repeat

// Arrays are found by their periods. Where a word of six bases was last seen d bases earlier, the
// sequence is compared with itself at that distance, in both directions, until it stops agreeing. No
// base is compared twice at one distance, and a clean array is not compared again at the multiples of
// its period, so the time is linear but for arrays so worn that many periods fit them.

import (
	"cmp"
	"slices"

	"wad/lib/internal/symbols"
)

const (
	wordBases     = 6
	longestPeriod = 2000
	// A base that agrees with the one a period earlier scores 1, and one that does not costs mismatch. So an array
	// needs two thirds of its bases to agree, where chance gives a quarter. It ends after a fall of giveUp.
	mismatch = 2
	giveUp   = 10
	// An interrupted repeat also repeats at the distance of its interruptions: FMR1's commonest allele at 30 bases.
	// The longer period must score twice as much, or have this many exact copies.
	manyCopies = 6
)

// An array is the bases from start up to end, which repeat at a period.
type array struct{ start, end, period, score int }

func (a array) len() int { return a.end - a.start }

// clean reports that no period can score twice as much on its bases.
func (a array) clean() bool { return 2*a.score > a.len()-a.period }

// findArrays returns the arrays of seq, by period.
func findArrays(seq string) []array {
	var (
		arrays  []array
		last    [1 << (2 * wordBases)]int32 // the end of each word
		reached = make([]int32, min(len(seq), longestPeriod)+1)
		around  array // the clean array that reaches furthest
	)
	word, known := 0, 0
	for i := range len(seq) {
		code := int(symbols.BaseCode[seq[i]])
		if word, known = (word<<2|code&3)%len(last), known+1; code > 3 {
			known = 0
		}
		if known < wordBases {
			continue
		}
		end, before := i+1, int(last[word])
		last[word] = int32(end)
		period := end - before
		if before == 0 || period > longestPeriod || end <= int(reached[period]) {
			continue
		}
		inside := around.period < period && around.start <= before && end+period <= around.end
		a := extend(seq, end, period, int(reached[period]), inside)
		reached[period] = int32(a.end)
		// Half a copy is enough, since an indel shifts the period; whether copies are whole is judged later.
		if a.score < max(wordBases, period/2) || inside && a.len() < manyCopies*period {
			continue
		}
		if arrays = append(arrays, a); a.clean() && a.end > around.end {
			around = a
		}
	}
	return dropMultiples(seq, arrays)
}

// extend grows the array of a period from at, leftwards no further than bound.
func extend(seq string, at, period, bound int, exact bool) array {
	fall := giveUp
	if exact {
		fall = 0
	}
	left, leftScore := agree(seq, at-1, max(period, bound)-1, -1, period, fall)
	right, rightScore := agree(seq, at, len(seq), 1, period, fall)
	return array{at - left - period, at + right, period, leftScore + rightScore}
}

// agree goes from one place by steps towards stop, and returns how many bases give the best score.
func agree(seq string, from, stop, step, period, fall int) (bases, best int) {
	for i, score := from, 0; i != stop && score >= best-fall; i += step {
		if seq[i] != seq[i-period] {
			score -= mismatch
		} else if score++; score > best {
			bases, best = (i-from)*step+1, score
		}
	}
	return bases, best
}

// dropMultiples leaves out each array that shorter periods explain nearly as well. An array that fits
// within one copy, as ACACAC in CTGGACACAC, is part of the motif and explains nothing.
func dropMultiples(seq string, arrays []array) (kept []array) {
	if len(arrays) < 2 {
		return arrays
	}
	slices.SortFunc(arrays, func(a, b array) int { return cmp.Or(a.period-b.period, a.start-b.start) })
	best := make([]int32, len(seq)) // for each base, the best array kept, counting from 1
	for _, a := range arrays {
		explained := 0
		for i := a.start; i < a.end; {
			from, k := i, best[i]
			for i < a.end && best[i] == k {
				i++
			}
			if k > 0 && kept[k-1].len() > a.period {
				explained += kept[k-1].score * (i - from) / kept[k-1].len()
			}
		}
		compared := a.len() - a.period
		exact := a.score == compared && a.len() >= manyCopies*a.period
		if !exact && a.score*a.len() < 2*explained*compared {
			continue
		}
		kept = append(kept, a)
		for i := a.start; i < a.end; i++ {
			if best[i] == 0 || kept[best[i]-1].score < a.score {
				best[i] = int32(len(kept))
			}
		}
	}
	return kept
}

// exactParts returns the stretches of an array that have no mismatch. A compound repeat such as TCTG then TCTA is
// one array, and only these tell its motifs.
func (a array) exactParts(seq string) (parts []array) {
	for at := a.start + a.period; at < a.end; at++ {
		bases, _ := agree(seq, at, a.end, 1, a.period, 0)
		if bases >= wordBases {
			parts = append(parts, array{at - a.period, at + bases, a.period, bases})
		}
		at += bases
	}
	return parts
}

// motif returns the commonest base at each place of the period, in the phase of the array's start.
func (a array) motif(seq string) string {
	motif := make([]byte, a.period)
	for place := range motif {
		var votes [5]int
		best := symbols.BaseCode[seq[a.start+place]]
		for i := a.start + place; i < a.end; i += a.period {
			code := symbols.BaseCode[seq[i]]
			if votes[code]++; votes[code] > votes[best] {
				best = code
			}
		}
		motif[place] = "ACGTN"[best]
	}
	return string(symbols.Motif(motif))
}
