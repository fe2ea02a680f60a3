package split

import (
	"cmp"
	"math/bits"
	"slices"

	"wad/lib/internal/portable"
)

const (
	// seedsOfAKind is how many lone sites are tried, and how many sets of two.
	seedsOfAKind = 5
	// pairedSites is how many of the likeliest sites are each compared with all the others of them.
	pairedSites = 256
)

// seeds returns the likeliest lone sites, and then the sets of two that most reads show together
// beyond chance. Chance is reckoned on each strand apart, since a strand has errors of its own.
func (t *siteTest) seeds() [][]*candidate {
	var seeds [][]*candidate
	for i := range min(len(t.candidates), seedsOfAKind) {
		seeds = append(seeds, []*candidate{&t.candidates[i]})
	}
	rows, n := t.pile.Rows, min(len(t.candidates), pairedSites)
	words := (len(rows) + 63) / 64
	sets, shown, onStrand := make([]uint64, n*words), make([][2]float64, n), [2]float64{1e-9, 1e-9}
	for i := range rows {
		onStrand[rows[i].Strand]++
	}
	for i := range n {
		for _, s := range t.candidates[i].Shows {
			sets[i*words+int(s.Row)/64] |= 1 << (s.Row % 64)
			shown[i][rows[s.Row].Strand]++
		}
	}
	type together struct {
		a, b     int
		surprise float64
	}
	var found []together
	for a := range n {
		best := together{a: a}
		for b := a + 1; b < n; b++ {
			both := 0
			for w, word := range sets[a*words : (a+1)*words] {
				both += bits.OnesCount64(word & sets[b*words+w])
			}
			seen, expected := float64(both), shown[a][0]*shown[b][0]/onStrand[0]+shown[a][1]*shown[b][1]/onStrand[1]
			if both < 2 || seen < 1.5*expected {
				continue
			}
			surprise := float64(seen*portable.Log(seen/expected)) - seen + expected
			if surprise > best.surprise && !t.near(t.candidates[a].Site, t.candidates[b].Site) {
				best.b, best.surprise = b, surprise
			}
		}
		if best.surprise > 0 {
			found = append(found, best)
		}
	}
	slices.SortStableFunc(found, func(x, y together) int { return cmp.Compare(y.surprise, x.surprise) })
	for _, f := range found[:min(len(found), seedsOfAKind)] {
		seeds = append(seeds, []*candidate{&t.candidates[f.a], &t.candidates[f.b]})
	}
	return seeds
}
