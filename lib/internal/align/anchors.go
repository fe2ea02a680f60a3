package align

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"wad/lib/internal/tandem"
)

const (
	// seedLength is seldom matched by chance, and is still common at 85% identity.
	seedLength = 12
	// anchorTrim is taken off both ends of an anchor, where a gap beside it may be better placed.
	anchorTrim = 3
	// mostShiftCost is what a change of diagonal costs a chain at most, in bases. It is more than a
	// chance seed is worth.
	mostShiftCost = seedLength + 4
	// lookBack bounds the anchors that one may follow.
	lookBack = 24
	// A repeat of manyCopies or more is taken to go on across as many bases as it has copies.
	manyCopies = 64
)

// Reference is a sequence that is ready to be aligned to, by any number of goroutines.
type Reference struct {
	bases []byte
	seeds []int32 // by hash, 1 + the place of the one seed that has it; 0 for none, or minus the number of several
	shift uint
	// before gives each place in a tract the tract's start, and any other place itself.
	before []int32
}

// NewReference indexes bases. No anchor ends in one of the tracts, where a match may be off by a unit.
func NewReference(bases []byte, tracts []tandem.Tract) *Reference {
	size := bits.Len(uint(4*len(bases) + 1))
	r := &Reference{bases: bases, seeds: make([]int32, 1<<size), shift: uint(64 - size), before: make([]int32, len(bases)+1)}
	for i := range r.before {
		r.before[i] = int32(i)
	}
	for _, t := range tracts {
		for i := t.Start; i < t.End; i++ {
			r.before[i] = int32(t.Start)
		}
		r.before[t.End] = int32(t.Start)
	}
	for i := 0; i+seedLength <= len(bases); i++ {
		if slot := r.slot(bases[i:]); *slot == 0 && int(r.before[i+1]) == i+1 && int(r.before[i+seedLength]) > i {
			*slot = int32(i + 1)
		} else {
			*slot = min(*slot, 0) - 1
		}
	}
	r.dropFlaws()
	return r
}

// dropFlaws drops the seeds that lie among copies of a long repeat, where errors have broken its tract.
// Such a seed is a flaw in one copy, and a noisy read has the same flaw in some other.
func (r *Reference) dropFlaws() {
	last, lastCopies := 0, 0
	for i := 0; i+seedLength <= len(r.bases); i++ {
		copies := -int(*r.slot(r.bases[i:]))
		if copies < manyCopies {
			continue
		}
		for flaw := last + 1; i-last <= min(copies, lastCopies) && flaw < i; flaw++ {
			slot := r.slot(r.bases[flaw:])
			*slot = min(*slot, -1)
		}
		last, lastCopies = i, copies
	}
}

func (r *Reference) slot(seed []byte) *int32 {
	key := binary.LittleEndian.Uint64(seed) | uint64(binary.LittleEndian.Uint32(seed[8:]))<<4
	return &r.seeds[key*0x9e3779b97f4a7c15>>r.shift]
}

// An anchor is an exact match at i in the reference and j in the read.
type anchor struct {
	i, j, length    int
	score, previous int // of the best chain that ends in it
}

// chain returns the anchors of the best chain, in order and apart.
func (al *Aligner) chain(ref *Reference, read []byte) []anchor {
	found := ref.appendAnchors(al.anchors[:0], read)
	last := -1
	for b := range found {
		next := &found[b]
		next.score, next.previous = next.length, -1
		for a := b - 1; a >= max(0, b-lookBack); a-- {
			if found[a].score+next.length <= next.score {
				continue
			}
			overlap := max(0, found[a].i+found[a].length-next.i)
			shift := next.i - next.j - (found[a].i - found[a].j)
			score := found[a].score + next.length - overlap - min(max(shift, -shift)/2, mostShiftCost)
			if overlap <= anchorTrim*2 && score > next.score {
				next.score, next.previous = score, a
			}
		}
		if last < 0 || next.score > found[last].score {
			last = b
		}
	}
	all := len(found)
	for ; last >= 0; last = found[last].previous {
		if a := found[last]; a.length > 2*anchorTrim {
			found = append(found, anchor{i: a.i + anchorTrim, j: a.j + anchorTrim, length: a.length - 2*anchorTrim})
		}
	}
	al.anchors = found
	slices.Reverse(found[all:])
	return found[all:]
}

// appendAnchors extends each seed of the read as far as it matches, and goes on from there.
func (r *Reference) appendAnchors(found []anchor, read []byte) []anchor {
	for j := 0; j+seedLength <= len(read); j++ {
		i := int(*r.slot(read[j:])) - 1
		if i < 0 {
			continue
		}
		if length := commonPrefix(r.bases[i:], read[j:]); length >= seedLength {
			found = append(found, anchor{i: i, j: j, length: int(r.before[i+length]) - i})
			j += length - 1
		}
	}
	return found
}

func commonPrefix(a, b []byte) int {
	n, length := 0, min(len(a), len(b))
	for ; n+8 <= length; n += 8 {
		if differ := binary.LittleEndian.Uint64(a[n:]) ^ binary.LittleEndian.Uint64(b[n:]); differ != 0 {
			return n + bits.TrailingZeros64(differ)/8
		}
	}
	for n < length && a[n] == b[n] {
		n++
	}
	return n
}
