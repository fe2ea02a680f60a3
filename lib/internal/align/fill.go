package align

import (
	"slices"

	"wad/internal/scratch"
)

const (
	// The band reaches leastBand diagonals past those of a box's corners, and one more for every
	// bandEvery bases, up to mostBand: errors drift further in a longer stretch.
	leastBand, bandEvery, mostBand = 4, 8, 120
	// mostCells bounds a table. A larger box is taken in pieces, until a side is down to shortSide.
	mostCells, shortSide = 1 << 22, 1024
	// The last pieceOverlap bases of a piece are aligned again, since a gap shows only by what follows it.
	pieceLength, pieceOverlap = 2048, 256
	// Two sequences of one length that differ in so few places score best without gaps.
	fewMismatches = 2 * (gapOpen + gapExtend) / (match + mismatch)
)

// A box is the reference from i0 up to i1 against the read from j0 up to j1.
type box struct {
	i0, i1, j0, j1     int
	clipStart, clipEnd bool
	// openEnd lets the path end anywhere on the far sides.
	openEnd bool
}

// fill aligns a box. It appends the edits, and moves an end of a that it clips.
func (al *Aligner) fill(a *Alignment, ref, read []byte, b box) {
	if al.fillWithoutGaps(ref, read, b) {
		return
	}
	// A long repeat has no anchors. Follow the diagonal through it a piece at a time.
	for min(b.i1-b.i0, b.j1-b.j0) > shortSide && (b.i1-b.i0)*bandOf(b).width > mostCells {
		first, length := len(al.edits), min(pieceLength, b.i1-b.i0, b.j1-b.j0)
		al.fillTable(a, ref, read, box{i0: b.i0, i1: b.i0 + length, j0: b.j0, j1: b.j0 + length, openEnd: true})
		i, j := b.i0+length-pieceOverlap, b.j0+length-pieceOverlap
		for k, e := range al.edits[first:] {
			if int(e.Pos) >= i {
				al.edits = al.edits[:first+k]
				break
			}
			past := max(0, e.End()-i)
			i, j = i+past, j+past+e.Growth()
		}
		b.i0, b.j0, b.clipStart = i, j, false
	}
	al.fillTable(a, ref, read, b)
}

func (al *Aligner) fillWithoutGaps(ref, read []byte, b box) bool {
	if b.i1-b.i0 != b.j1-b.j0 {
		return false
	}
	first, most := len(al.edits), fewMismatches
	if b.clipStart || b.clipEnd {
		most = 1 // a clip and a shift may do better than two
	}
	for i, j := b.i0, b.j0; i < b.i1; i, j = i+1, j+1 {
		if ref[i] == read[j] {
			continue
		}
		if len(al.edits)-first == most {
			al.edits = al.edits[:first]
			return false
		}
		al.edits = append(al.edits, Edit{int32(i), int32(j), 1, Substitution})
	}
	return true
}

// fillTable finds the best path through the box's band, from its end back to its start.
func (al *Aligner) fillTable(a *Alignment, ref, read []byte, b box) {
	ref, read = ref[b.i0:b.i1], read[b.j0:b.j1]
	t, first := &al.table, len(al.edits)
	floor := int32(impossible)
	if b.clipStart {
		floor = -clip
	}
	best := t.compute(ref, read, bandOf(b), floor)
	i, j := len(ref), len(read)
	if b.clipEnd && best-clip > t.at(i, j) {
		i, j = t.find(best)
		a.To, a.ReadTo = b.i0+i, b.j0+j
	}
	if b.openEnd {
		i, j = t.bestEnd(i, j)
	}
	for score := t.at(i, j); i > 0 || j > 0; score = t.at(i, j) {
		e := Edit{Len: 1}
		switch diagonal := t.at(i-1, j-1); {
		case diagonal+match == score && ref[i-1] == read[j-1]:
			i, j = i-1, j-1
			continue
		case score == floor:
			a.From, a.ReadFrom = b.i0+i, b.j0+j
			i, j = 0, 0
			continue
		case diagonal-mismatch == score:
			i, j = i-1, j-1
		default:
			e = t.gapInto(i, j)
			i, j = i+min(0, e.Growth()), j-max(0, e.Growth())
		}
		e.Pos, e.At = int32(b.i0+i), int32(b.j0+j)
		al.edits = append(al.edits, e)
	}
	slices.Reverse(al.edits[first:])
}

// A band gives each row of a table width columns, from start(row) on.
type band struct{ lowest, width, lastStart int }

func bandOf(b box) band {
	n, m := b.i1-b.i0, b.j1-b.j0
	reach := min(leastBand+min(n, m)/bandEvery, mostBand)
	width := (min(max(m-n, n-m)+2*reach, m) + lanes) / lanes * lanes
	return band{min(0, m-n) - reach, width, max(0, m+1-width)}
}

func (b band) start(row int) int { return max(0, min(row+b.lowest, b.lastStart)) }

// A table holds the best score of each pair of prefixes in a band. Each row has an impossible cell
// on either side, which it shares with its neighbour.
type table struct {
	band
	cells, short, long []int32
	read               []byte
}

func gapCost(length int) int32 { return int32(min(gapOpen+length*gapExtend, longGap)) }

// compute fills the table, in which no score is under floor, and returns the highest.
func (t *table) compute(ref, read []byte, b band, floor int32) (best int32) {
	const matchesNothing = 0xff
	columns, stride := b.lastStart+b.width, b.width+1
	t.band, t.cells = b, scratch.Sized(t.cells, (len(ref)+1)*stride+1)
	t.short, t.long = scratch.Sized(t.short, columns), scratch.Sized(t.long, columns)
	t.read = append(append(t.read[:0], matchesNothing), read...)
	for len(t.read) < columns {
		t.read = append(t.read, matchesNothing)
	}
	for j := range columns {
		t.short[j], t.long[j] = impossible, impossible
	}
	for j := 1; j < b.width; j++ {
		t.cells[1+j] = max(floor, -gapCost(j))
	}
	t.cells[0], t.cells[1], t.cells[stride] = impossible, 0, impossible

	// The band stands still, then moves a column with each row, then stands still again.
	done, fillRows := 0, rowsLoop()
	for phase, last := range [...]int{-b.lowest, b.lastStart - b.lowest, len(ref)} {
		if last = min(last, len(ref)); last > done {
			j := b.start(done + 1)
			best = max(best, fillRows(t.cells[done*stride:], t.short[j:], t.long[j:], t.read[j:], ref[done:last], b.width, phase%2, floor))
			done = last
		}
	}
	return best
}

func (t *table) at(i, j int) int32 {
	if j -= t.start(i); i < 0 || j < 0 || j >= t.width {
		return impossible
	}
	return t.cells[i*(t.width+1)+1+j]
}

// find returns the first cell that has the score.
func (t *table) find(score int32) (i, j int) {
	k := slices.Index(t.cells, score) - 1
	i = k / (t.width + 1)
	return i, t.start(i) + k%(t.width+1)
}

// bestEnd returns the best cell of the last row or column. One that stops short is credited with the
// matches to come, or the path would bend towards the corner.
func (t *table) bestEnd(lastRow, lastColumn int) (i, j int) {
	best := int32(impossible)
	for short := range mostBand {
		for _, end := range [...][2]int{{lastRow - short, lastColumn}, {lastRow, lastColumn - short}} {
			if score := t.at(end[0], end[1]) + int32(short*match/2); score > best {
				i, j, best = end[0], end[1], score
			}
		}
	}
	return i, j
}

// gapInto returns the shortest gap by which a cell got its score.
func (t *table) gapInto(i, j int) Edit {
	for length, score := 1, t.at(i, j); ; length++ {
		switch score + gapCost(length) {
		case t.at(i-length, j):
			return Edit{Len: int32(length), Kind: Deletion}
		case t.at(i, j-length):
			return Edit{Len: int32(length), Kind: Insertion}
		}
	}
}
