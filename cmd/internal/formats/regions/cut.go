package regions

import (
	"sort"

	"github.com/biogo/hts/sam"
)

// Anchor is how many bases on each side of a region an alignment must cover, so that its length is known.
const Anchor = 10

// AnchoredAt returns the last position at which an alignment that covers r can start.
func (r *Region) AnchoredAt() int { return max(r.Start-Anchor, 0) }

// After returns the regions of a span that an alignment can cover if it starts at pos or later.
func (s *Set) After(span Span, pos int) Span {
	span.From += sort.Search(span.To-span.From, func(i int) bool { return s.All[span.From+i].AnchoredAt() >= pos })
	return span
}

// Alignment is where a read lies on a chromosome.
type Alignment struct {
	Pos   int
	Cigar sam.Cigar
	// ChromLength is 0 if it is not known. No anchor is needed beyond it.
	ChromLength int
}

// Cut returns the bases of the read that lie over a region and so many bases on each side, and whether it
// covers the region. An insertion at the region's edge belongs to it, since aligners put a repeat's there.
func (a Alignment) Cut(r *Region, flank int) (from, to int, covers bool) {
	low, high, anchorEnd := r.Start-flank, r.End+flank, r.End+Anchor
	if a.ChromLength > 0 {
		anchorEnd = min(anchorEnd, max(a.ChromLength, r.End))
	}
	take := func(start, end int) {
		if from == to {
			from = start
		}
		to = end
	}
	ref, read := a.Pos, 0
	for _, op := range a.Cigar {
		kind, n := op.Type(), op.Len()
		if ref > max(high, anchorEnd) || kind == sam.CigarSkipped && ref >= anchorEnd {
			break
		}
		switch kind {
		case sam.CigarMatch, sam.CigarEqual, sam.CigarMismatch:
			if start, end := max(ref, low), min(ref+n, high); start < end {
				take(read+start-ref, read+end-ref)
			}
			ref, read = ref+n, read+n
		case sam.CigarInsertion:
			if low < ref && ref < high || r.Start <= ref && ref <= r.End {
				take(read, read+n)
			}
			read += n
		case sam.CigarSoftClipped:
			read += n
		case sam.CigarDeletion:
			ref += n
		case sam.CigarSkipped: // an intron, which covers nothing
			if ref+n > r.AnchoredAt() {
				return 0, 0, false
			}
			ref, from, to = ref+n, 0, 0
		}
	}
	return from, to, a.Pos <= r.AnchoredAt() && ref >= anchorEnd
}
