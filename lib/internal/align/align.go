// Package align aligns reads to a reference that they resemble.
//
// Long exact matches outside the reference's repeats are chained as anchors, and what lies between
// two anchors is filled in by dynamic programming in a band. So an accurate read costs little more
// than comparing its bytes, and a noisy one a few short tables. A long gap has one cost at any
// length, which makes an expansion one event, and either end of either sequence may be clipped.
//
// Bases are the codes of symbols.BaseCode. Among alignments that score alike, gaps lie to the left.
package align

import "slices"

// The scores. A gap of n bases costs gapOpen + n·gapExtend, or longGap if that is less.
const (
	match     = 2
	mismatch  = 4
	gapOpen   = 4
	gapExtend = 2
	longGap   = 20
	clip      = 10
)

// Kind is a way in which a read differs from the reference.
type Kind uint8

// The kinds of edit.
const (
	Substitution Kind = iota
	Deletion          // the read lacks Len bases from Pos on
	Insertion         // the read has Len more bases before Pos
)

// Edit is one difference.
type Edit struct {
	Pos, At int32 // where it starts in the reference, and in the read
	Len     int32
	Kind    Kind
}

// Growth returns how much longer the edit makes the read.
func (e Edit) Growth() int {
	return [...]int{Substitution: 0, Deletion: -1, Insertion: 1}[e.Kind] * int(e.Len)
}

// End returns the first place of the reference after the edit.
func (e Edit) End() int {
	if e.Kind == Insertion {
		return int(e.Pos)
	}
	return int(e.Pos + e.Len)
}

// Alignment pairs the reference's bases From up to To with the read's ReadFrom up to ReadTo. It
// neither starts nor ends with a gap. The zero value is a read that does not align.
type Alignment struct {
	From, To         int
	ReadFrom, ReadTo int
	Edits            []Edit // in order
}

// ReadPos returns the place in the read that lies at pos of the reference, before any insertion there.
func (a *Alignment) ReadPos(pos int) int {
	at := pos - a.From + a.ReadFrom
	for _, e := range a.Edits {
		if int(e.Pos) >= pos {
			break
		}
		at += max(e.Growth(), int(e.Pos)-pos)
	}
	return at
}

// Aligner holds the memory for one goroutine's alignments. The zero value is ready to use.
type Aligner struct {
	anchors []anchor
	edits   []Edit
	table   table
}

// Align aligns read to ref.
func (al *Aligner) Align(ref *Reference, read []byte) Alignment {
	a := Alignment{To: len(ref.bases), ReadTo: len(read)}
	al.edits = al.edits[:0]
	part := box{clipStart: true}
	for _, next := range al.chain(ref, read) {
		part.i1, part.j1 = next.i, next.j
		al.fill(&a, ref.bases, read, part)
		part = box{i0: next.i + next.length, j0: next.j + next.length}
	}
	part.i1, part.j1, part.clipEnd = len(ref.bases), len(read), true
	al.fill(&a, ref.bases, read, part)

	a.Edits = al.edits
	shiftLeft(&a, ref.bases, read)
	trimGaps(&a)
	if a.From >= a.To {
		return Alignment{}
	}
	a.Edits = slices.Clone(a.Edits)
	return a
}

// shiftLeft moves each gap as far left as it goes, which an anchor may have kept it from.
func shiftLeft(a *Alignment, ref, read []byte) {
	bound := a.From
	for k := range a.Edits {
		e := &a.Edits[k]
		for int(e.Pos) > bound &&
			(e.Kind == Deletion && ref[e.Pos-1] == ref[e.Pos+e.Len-1] || e.Kind == Insertion && read[e.At-1] == read[e.At+e.Len-1]) {
			e.Pos, e.At = e.Pos-1, e.At-1
		}
		bound = e.End()
	}
}

// trimGaps takes a gap at either end for what it is: a read that starts or stops elsewhere.
func trimGaps(a *Alignment) {
	for len(a.Edits) > 0 && a.Edits[0].Kind != Substitution && int(a.Edits[0].Pos) == a.From {
		e := a.Edits[0]
		a.From, a.ReadFrom, a.Edits = e.End(), a.ReadFrom+max(0, e.Growth()), a.Edits[1:]
	}
	for n := len(a.Edits); n > 0 && a.Edits[n-1].Kind != Substitution && a.Edits[n-1].End() == a.To; n-- {
		e := a.Edits[n-1]
		a.To, a.ReadTo, a.Edits = int(e.Pos), int(e.At), a.Edits[:n-1]
	}
}
