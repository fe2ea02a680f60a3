package consensus

import (
	"cmp"
	"slices"

	"wad/lib/variant/internal/kmers"
	"wad/lib/variant/internal/pileup"
)

// draft returns the read that has most of the words that others have, and fewest that they lack.
func draft(rows []pileup.Row) []byte {
	type tally struct {
		weight float64
		row    int // the last that had it, plus 1
	}
	tallies, words := map[uint32]tally{}, make([][]uint32, len(rows))
	for r := range rows {
		for w := range kmers.Words(rows[r].Bases) {
			if t := tallies[w.Hash]; t.row != r+1 {
				tallies[w.Hash], words[r] = tally{t.weight + rows[r].Weight, r + 1}, append(words[r], w.Hash)
			}
		}
	}
	support, all, count := make([]float64, len(rows)), 0.0, 1.0
	for r := range rows {
		for _, hash := range words[r] {
			support[r] += tallies[hash].weight - 1
		}
		all, count = all+float64(support[r]*rows[r].Weight), count+float64(float64(len(words[r]))*rows[r].Weight)
	}
	best, bestScore, usual := 0, 0.0, (all+1)/count
	for r := range rows {
		if score := support[r]/usual - float64(float64(len(words[r]))/2); r == 0 || score > bestScore {
			best, bestScore = r, score
		}
	}
	return rows[best].Bases
}

// A spelling is some bases that a read has, and its weight.
type spelling struct {
	bases  []byte
	weight float64
}

// ofMiddleLength returns the commonest spelling of the greatest length that more than the given
// weight reaches, or nil if there is not so much.
func ofMiddleLength(spellings []spelling, weight float64) []byte {
	slices.SortStableFunc(spellings, func(a, b spelling) int { return cmp.Compare(len(b.bases), len(a.bases)) })
	for _, s := range spellings {
		if weight -= s.weight; weight < 0 {
			bases, _ := commonest(spellings, len(s.bases))
			return bases
		}
	}
	return nil
}

// commonest returns the commonest spelling of a length, and its weight.
func commonest(spellings []spelling, length int) (best []byte, most float64) {
	weights := map[string]float64{}
	for _, s := range spellings {
		if len(s.bases) == length {
			if weights[string(s.bases)] += s.weight; weights[string(s.bases)] > most {
				best, most = s.bases, weights[string(s.bases)]
			}
		}
	}
	return best, most
}
