package tandem

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestFind(t *testing.T) {
	const left, right, long = "GTCAGTTGCCATCGATGTCC", "TCGACTGCATGGTCTAAGCT", "ATGGCTAAGCGTTACCGATTGCAGGCATTCAG"
	for middle, want := range map[string][][]int{
		"AAAAAAA":                 nil,
		"AAAAAAAA":                {{1}},
		strings.Repeat("GAA", 12): {{3}},
		strings.Repeat("GGA", 8) + "GCA" + strings.Repeat("GGA", 8): {{3}},
		strings.Repeat("AG", 9) + strings.Repeat("AATA", 6):         {{2, 4}},
		strings.Repeat("AG", 9) + long + strings.Repeat("CA", 9):    {{2}, {2}},
		long + long: {{len(long)}},
	} {
		var got [][]int
		tracts := Find([]byte(left + middle + right))
		for _, tract := range tracts {
			var units []int
			for _, r := range tract.Repeats {
				units = append(units, r.Unit)
			}
			got = append(got, units)
		}
		if !slices.EqualFunc(got, want, slices.Equal) || want != nil && (tracts[0].Start > len(left) || tracts[len(tracts)-1].End < len(left)+len(middle)) {
			t.Errorf("%s: got %v", middle, tracts)
		}
	}
}

func TestRandomBasesHaveFewTracts(t *testing.T) {
	rng, seq := rand.New(rand.NewPCG(1, 2)), make([]byte, 20_000)
	for i := range seq {
		seq[i] = "ACGT"[rng.IntN(4)]
	}
	if got := len(Find(seq)); got > 20 {
		t.Errorf("got %d", got)
	}
}
