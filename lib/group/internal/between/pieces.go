package between

// A rapid kit cuts a long amplicon into pieces. Those of its two ends have nothing in common, so the tree
// cannot hold them together. But some pieces of one group then overlap pieces of another: laid side by side,
// they match wherever both have bases, which neither relatives nor chimeras do. Such groups are parts of one.
//
// Only the members of groups of uneven length are tried, each against a few longer members of other groups.

import (
	"bytes"
	"slices"

	"wad/lib/group/internal/assign"
	"wad/lib/group/internal/compare"
	"wad/lib/group/internal/work"
	"wad/lib/internal/symbols"
)

const (
	// A group's lengths are even if half of its members are within evenRatio of the median.
	evenRatio = 1.05
	// A member is tried against those that are at least longerRatio as long.
	longerRatio = 1.25
	// They overlap if they are overlapSimilarity alike along leastOverlap of the shorter one.
	overlapSimilarity, leastOverlap = 0.75, 0.5
	// longerTried is how many groups a member is tried against.
	longerTried = 4
	// leastOverlapping is the share of its members that makes a group a part of another, if none of that
	// one's members overlaps a longer one of its own.
	leastOverlapping = 0.5
	// partCut is enough to join a part, since a piece may overlap only some of its members.
	partCut = 0.35
)

// Uneven reports whether a group has no usual length, as the reads of a whole amplicon have.
func Uneven(g assign.Profile) bool {
	lengths := make([]float64, len(g.Members))
	for i, m := range g.Members {
		lengths[i] = float64(m.Length)
	}
	slices.Sort(lengths)
	median := lengths[len(lengths)/2]
	usual := slices.DeleteFunc(lengths, func(l float64) bool { return l > median*evenRatio || l*evenRatio < median })
	return 2*len(usual) <= len(g.Members)
}

// An overlap is another group, on the strand that matches, and how many members overlap one of its own.
type overlap struct {
	assign.Place
	members int
}

// JoinPieces finds the groups of a that are parts of one, and lowers their cuts.
func (w Wholes) JoinPieces(pool *work.Pool, a *assign.Assigner) error {
	found := make([][]overlap, len(a.Groups))
	err := pool.Each(len(a.Groups), func(worker, g int) error {
		if Uneven(a.Groups[g]) {
			found[g] = findOverlaps(a.Workers[worker], int32(g))
		}
		return nil
	})
	for g, list := range found {
		for i, c := range list {
			back := assign.Place{Group: int32(g), Reverse: c.Reverse}
			mutual := slices.ContainsFunc(found[c.Group], func(d overlap) bool { return d.Place == back })
			// Scraps of an adapter lie within every group, so unless it is mutual a group joins only one other.
			mostly := i == 0 && float64(c.members) >= leastOverlapping*float64(len(a.Groups[g].Members))
			if mutual || mostly {
				w.join(int32(g), c.Place)
			}
		}
	}
	for g := range w {
		w[g] = w.root(int32(g))
	}
	for g, isPart := range w.Parts() {
		if isPart {
			a.Groups[g].Cut = min(a.Groups[g].Cut, partCut)
		}
	}
	return err
}

// findOverlaps returns the overlaps of a group's members, the commonest first.
func findOverlaps(w *assign.Worker, group int32) (found []overlap) {
	for i := range w.Groups[group].Members {
		own := &w.Groups[group].Members[i]
		if own.Complexity < leastComplexity {
			continue
		}
		isLonger := func(m *assign.Member) bool { return float64(m.Length) >= longerRatio*float64(own.Length) }
		for _, hit := range w.HitsElsewhere(own, longerTried, isLonger) {
			if !overlaps(w, own, hit) {
				continue
			}
			at := slices.IndexFunc(found, func(c overlap) bool { return c.Place == hit.Place })
			if at < 0 {
				at, found = len(found), append(found, overlap{Place: hit.Place})
			}
			found[at].members++
		}
	}
	slices.SortStableFunc(found, func(a, b overlap) int { return b.members - a.members })
	return found
}

// overlaps compares a member with a longer one: whole, and else along the stretch that both would cover.
func overlaps(w *assign.Worker, own *assign.Member, hit assign.Hit) bool {
	alike := func(a, b compare.Read, reverse bool) bool {
		w.Set(a)
		return a.Complexity >= leastComplexity &&
			compare.Corrected(w.Adjusted(b, reverse), own.Fidelity, hit.Fidelity) >= overlapSimilarity
	}
	if alike(own.Read, hit.Read, hit.OtherStrand) {
		return true
	}
	seq := own.Seq
	if hit.OtherStrand {
		seq = symbols.ReverseComplement(nil, seq, false)
	}
	shift, found := findShift(seq, hit.Seq)
	from, to := max(-shift, 0), min(len(seq), len(hit.Seq)-shift)
	if !found || float64(to-from) < leastOverlap*float64(len(seq)) {
		return false
	}
	return alike(w.Of(seq[from:to]).Clone(), w.Of(hit.Seq[from+shift:to+shift]), false)
}

// findShift returns where in other the start of seq would lie: the median of what some of its n-grams say.
func findShift(seq, other []byte) (shift int, found bool) {
	const tried, n = 64, 12 // n bases are rare by chance in the longest reads, and often survive their errors
	var shifts []int
	for at := 0; at+n <= len(seq); at += len(seq)/tried + 1 {
		if there := bytes.Index(other, seq[at:at+n]); there >= 0 {
			shifts = append(shifts, there-at)
		}
	}
	if len(shifts) == 0 {
		return 0, false
	}
	slices.Sort(shifts)
	return shifts[len(shifts)/2], true
}
