package repeat

import (
	"strconv"
	"strings"
)

// None is the Motif of a run that counts for no motif.
const None = -1

// Structure is the part of a sequence from the start of its first repeat to the end of its last.
// It has no runs if the sequence has no repeat.
type Structure struct {
	Start int // the bases before it
	Runs  []Run
}

// Run is some bases that stand once or more in a row.
type Run struct {
	Bases  string
	Copies int
	// Motif indexes [Locus.Motifs], or is None for an interruption. A copy of a motif of up to six
	// bases is exact; one of a longer motif may differ from it in a quarter of its bases.
	Motif int

	bare bool // it is not even like a motif, and so has no brackets
}

// Len returns the length in bases.
func (r Run) Len() int { return len(r.Bases) * r.Copies }

// Len returns the length in bases.
func (s Structure) Len() (bases int) {
	for _, r := range s.Runs {
		bases += r.Len()
	}
	return bases
}

// Units counts the copies of a motif, in all its runs.
func (s Structure) Units(motif int) (copies int) {
	for _, r := range s.Runs {
		if r.Motif == motif {
			copies += r.Copies
		}
	}
	return copies
}

// String returns the runs in bracket notation, as in [CGG]10 AGG [CGG]9.
func (s Structure) String() string {
	words := make([]string, len(s.Runs))
	for i, r := range s.Runs {
		if words[i] = r.Bases; !r.bare {
			words[i] = "[" + r.Bases + "]" + strconv.Itoa(r.Copies)
		}
	}
	return strings.Join(words, " ")
}
