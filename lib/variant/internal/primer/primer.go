// Package primer finds the part of a sequence that lies between a pair of primers.
//
// Each primer is sought on both strands by Myers's bit-parallel edit distance, in which a base
// matches every IUPAC code that stands for it. That takes a few word operations for each base.
package primer

import (
	"fmt"
	"strings"

	"wad/lib/variant/internal/dna"
)

const (
	// shortest is the length below which a primer is found by chance in many amplicons.
	shortest = 10
	// longest fits a word. Of a longer primer, such as one with an adapter, the 3' end is sought.
	longest = 64
	// A primer may have one edit in so many bases: more where the other of its pair is found too.
	basesPerEditPaired, basesPerEditAlone = 5, 8
)

// Primer is ready to be sought.
type Primer struct {
	matches [dna.Unknown + 1]uint64 // by base, the places of the primer that it matches
	length  int
}

// New reads a primer in IUPAC codes, from 5' to 3'. Inosine, I, matches any base.
func New(codes string) (Primer, error) {
	const byBases = "-ACMGRSVTWYHKDBN" // bit b of a code's index says that it stands for base b
	var sets []int
	for _, code := range strings.NewReplacer("U", "T", "I", "N").Replace(strings.ToUpper(codes)) {
		set := strings.IndexRune(byBases, code)
		if set < 1 {
			return Primer{}, fmt.Errorf("the primer %q has %q, which is not an IUPAC code", codes, code)
		}
		sets = append(sets, set)
	}
	if len(sets)-strings.Count(strings.ToUpper(codes), "N") < shortest {
		return Primer{}, fmt.Errorf("the primer %q is too short to be found: it needs %d bases besides N", codes, shortest)
	}
	p := Primer{length: min(len(sets), longest)}
	for i, set := range sets[len(sets)-p.length:] {
		for base := range dna.Unknown {
			p.matches[base] |= uint64(set>>base&1) << i
		}
	}
	return p, nil
}

// find returns the place after the primer's best match in bases, and the edits of that match.
func (p *Primer) find(bases []byte) (end, edits int) {
	rises, falls := ^uint64(0), uint64(0)
	score, edits := p.length, p.length
	for i, base := range bases {
		match := p.matches[base] | falls
		same := ((match & rises) + rises) ^ rises | match
		up, down := falls|^(same|rises), rises&same
		score += int(up>>(p.length-1)&1) - int(down>>(p.length-1)&1)
		rises, falls = down<<1|^(same|up<<1), up<<1&same
		// A wrong last base ties with a missing one, and is the likelier.
		if score < edits || score == edits && end == i {
			end, edits = i+1, score
		}
	}
	return end, edits
}

// Panel is pairs of a forward and a reverse primer.
type Panel [][2]Primer

// Insert is the bases From up to To of a sequence. An end with no primer is the sequence's own.
type Insert struct {
	From, To       int
	CutFrom, CutTo bool // a primer was found there
	Reverse        bool // the forward primer lies on the other strand
}

// Primers counts the primers that were found.
func (in Insert) Primers() int {
	n := 0
	for _, cut := range [...]bool{in.CutFrom, in.CutTo} {
		if cut {
			n++
		}
	}
	return n
}

// Find returns what lies between the pair that fits bases best.
func (panel Panel) Find(bases []byte) Insert {
	best, bestScore := Insert{To: len(bases)}, 0
	if len(panel) == 0 {
		return best
	}
	turned := dna.OnStrand(bases, true)
	for i := range panel {
		for strand := range 2 {
			left, right := &panel[i][strand], &panel[i][1-strand]
			from, leftEdits := left.find(bases)
			tail, rightEdits := right.find(turned)
			to := len(bases) - tail
			consider := func(in Insert, score int) {
				if in.From < in.To && score > bestScore {
					in.Reverse = strand == 1
					best, bestScore = in, score
				}
			}
			leftScore, rightScore := left.length-3*leftEdits, right.length-3*rightEdits
			if leftEdits*basesPerEditPaired <= left.length && rightEdits*basesPerEditPaired <= right.length {
				consider(Insert{From: from, To: to, CutFrom: true, CutTo: true}, leftScore+rightScore)
			}
			if leftEdits*basesPerEditAlone <= left.length {
				consider(Insert{From: from, To: len(bases), CutFrom: true}, leftScore)
			}
			if rightEdits*basesPerEditAlone <= right.length {
				consider(Insert{To: to, CutTo: true}, rightScore)
			}
		}
	}
	return best
}
