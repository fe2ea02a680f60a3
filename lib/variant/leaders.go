package variant

// In a deep and accurate run most distinct sequences are a common one with a substitution or two.
// Such a sequence follows the common one, its leader, into a group, so that only the leaders and
// the rest have to be compared. If two sequences differ in fewer places than they have parts, one
// part is the same in both, so a few lookups find the leader.

import (
	"cmp"
	"context"
	"slices"

	"github.com/zeebo/xxh3"

	"wad/internal/parallel"
	"wad/lib/variant/internal/dna"
)

const (
	// fewDistinct sequences are grouped in a second or so, and all take part.
	fewDistinct = 10_000
	// A leader has leaderCopies, and so has no error itself as a rule.
	leaderCopies = 4
	// A follower differs in fewer than leaderParts places, and in at most one of basesPerChange.
	leaderParts, basesPerChange = 4, 50
	// mostLeaderBases bounds their memory.
	mostLeaderBases = 64 << 20
)

// leaderIndex holds leaders by the hash of each of their parts.
type leaderIndex struct {
	byPart map[uint64][]int32
	bases  map[int32][]byte
}

// findLeaders returns the leader of each distinct sequence, which is itself unless follow is set.
func findLeaders(ctx context.Context, in *input, distinct []copies, sizes []int64, follow bool) ([]int32, error) {
	leaders := make([]int32, len(distinct))
	var common []int32
	for d := range leaders {
		if leaders[d] = int32(d); sizes[d] >= leaderCopies {
			common = append(common, int32(d))
		}
	}
	if !follow {
		return leaders, nil
	}
	load := func(buf []byte, d int32) ([]byte, error) {
		buf, _, err := in.src.Append(buf, nil, int(distinct[d][0]))
		return dna.Encode(buf), err
	}
	slices.SortStableFunc(common, func(a, b int32) int { return cmp.Compare(sizes[b], sizes[a]) })
	x, held := leaderIndex{map[uint64][]int32{}, map[int32][]byte{}}, 0
	for _, d := range common {
		bases, err := load(nil, d)
		if err != nil {
			return nil, err
		}
		if held < mostLeaderBases && x.leaderOf(bases, d) == d {
			x.bases[d], held = bases, held+len(bases)
			for _, hash := range partHashes(bases) {
				x.byPart[hash] = append(x.byPart[hash], d)
			}
		}
	}
	return leaders, parallel.Try(ctx, in.threads, (len(distinct)+batchRecords-1)/batchRecords, func(_, batch int) (err error) {
		var bases []byte
		for d := int32(batch * batchRecords); int(d) < min(len(distinct), (batch+1)*batchRecords) && err == nil; d++ {
			if x.bases[d] == nil {
				bases, err = load(bases[:0], d)
				leaders[d] = x.leaderOf(bases, d)
			}
		}
		return err
	})
}

func partHashes(bases []byte) (hashes [leaderParts]uint64) {
	for part := range hashes {
		hashes[part] = xxh3.HashSeed(bases[part*len(bases)/leaderParts:(part+1)*len(bases)/leaderParts], uint64(len(bases)*leaderParts+part))
	}
	return hashes
}

// leaderOf returns a leader that bases may follow, or else own.
func (x *leaderIndex) leaderOf(bases []byte, own int32) int32 {
	// A part that many leaders share says little, so only the commonest few are tried.
	const mostTried = 16
	for _, hash := range partHashes(bases) {
		sharing := x.byPart[hash]
		for _, d := range sharing[:min(len(sharing), mostTried)] {
			if differBy(bases, x.bases[d], min(leaderParts-1, len(bases)/basesPerChange)) {
				return d
			}
		}
	}
	return own
}

// differBy reports whether a and b are of one length, and differ in at most so many places.
func differBy(a, b []byte, most int) bool {
	for i := 0; i < min(len(a), len(b)) && most >= 0; i++ {
		if a[i] != b[i] {
			most--
		}
	}
	return len(a) == len(b) && most >= 0
}
