package panel

import (
	"bytes"
	"cmp"
	"math"
	"slices"
)

// SortAlike puts alike strings side by side. Alike columns run for alike
// numbers of levels, which keeps all of a vector's lanes busy.
func SortAlike(members []int32, seqs [][]byte) {
	type keyed struct {
		key    uint64
		member int32
	}
	order := make([]keyed, len(members))
	for i, m := range members {
		order[i] = keyed{minimizer(seqs[m]), m}
	}
	slices.SortFunc(order, func(a, b keyed) int {
		if a.key != b.key {
			return cmp.Compare(a.key, b.key)
		}
		return bytes.Compare(seqs[a.member], seqs[b.member])
	})
	for i, k := range order {
		members[i] = k.member
	}
}

// Scattered reports whether seqs has alike strings that mostly are not side by side.
func Scattered(seqs [][]byte) bool {
	keys := make([]uint64, len(seqs))
	for i, s := range seqs {
		keys[i] = minimizer(s)
	}
	keys = slices.Compact(keys)
	runs := len(keys)
	slices.Sort(keys)
	return len(slices.Compact(keys)) < runs/3
}

// minimizer returns the least hash of any eight bytes of s. Reads of one locus mostly share it,
// and so do repeats of one motif in any phase.
func minimizer(s []byte) uint64 {
	const golden = 0x9e3779b97f4a7c15
	least, window := uint64(math.MaxUint64), uint64(0)
	for i, c := range s {
		if window = window<<8 | uint64(c); i >= 7 {
			least = min(least, window*golden)
		}
	}
	return least
}

// noteHash enters column c in the list of those with its hash.
func (p *Panel) noteHash(c int, hash uint64) {
	p.sameHash[c], p.byHash[hash] = p.byHash[hash]-1, int32(c+1)
}

// appendCopies appends the columns that equal the query.
func (p *Panel) appendCopies(copies []int, q *Query) []int {
	for c := p.byHash[q.hash] - 1; c != none; c = p.sameHash[c] {
		if bytes.Equal(p.seqs[c], q.seq) {
			copies = append(copies, int(c))
		}
	}
	return copies
}
