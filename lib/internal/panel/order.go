package panel

import (
	"bytes"
	"cmp"
	"math"
	"slices"
)

// SortAlike puts alike strings side by side, and equal ones too. Alike columns run for alike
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

// copies returns the range of columns that equal the query.
func (p *Panel) copies(q *Query) (from, to int) {
	first, found := p.byHash[q.hash]
	if !found {
		return 0, 0
	}
	// Only a collision of hashes makes the first loop turn.
	for from = int(first); from < len(p.seqs) && !bytes.Equal(p.seqs[from], q.seq); {
		from++
	}
	for to = from; to < len(p.seqs) && bytes.Equal(p.seqs[to], q.seq); {
		to++
	}
	return from, to
}
