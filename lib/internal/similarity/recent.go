package similarity

import (
	"math/bits"

	"github.com/zeebo/xxh3"
)

const (
	// mostSets of two strands each hold the first members of the groups of a deep run.
	mostSets = 256
	// recentBases bounds the strings of any one length that are kept, at about 10 bytes a base.
	recentBases = 1 << 19
)

// recent keeps the strands of the strings that were looked up last, since the same few are measured
// against read after read. Making a strand takes longer than looking it up.
type recent struct {
	sets  [mostSets][2]*keptStrand // in each, the later one first
	table table
}

type keptStrand struct {
	key xxh3.Uint128 // at 128 bits, no two strings are equal by chance
	strand
}

// strandOf returns the strand of seq, which is valid until the next call.
func (r *recent) strandOf(seq []byte, seed int) *strand {
	key := xxh3.Hash128(seq)
	key.Lo += uint64(seed)
	sets := min(1<<bits.Len(uint(recentBases/4/(len(seq)+1))), mostSets)
	set := &r.sets[key.Lo&uint64(sets-1)]
	if len(seq) <= recentBases && (set[0] == nil || set[0].key != key) { // one of the longest is enough
		set[0], set[1] = set[1], set[0]
	}
	if set[0] == nil {
		set[0] = new(keptStrand)
	}
	if set[0].key != key {
		set[0].key = key
		r.table.fill(&set[0].strand, seq, seed)
	}
	return &set[0].strand
}
