package catalog

import (
	"context"

	"wad/lib/internal/align"
	"wad/lib/variant/internal/dna"
	"wad/lib/variant/internal/kmers"
	"wad/lib/variant/internal/pileup"
)

const (
	// Two entries are of one locus if they differ in at most one of basesPerEdit outside their repeats,
	// whose lengths do not count. Consensuses have no errors, so that is far stricter than the grouping of reads.
	basesPerEdit = 30
	// tried is how many entries each is aligned to.
	tried = 3
)

// Place is the group of an entry, and whether it must be turned to lie on that group's strand.
type Place struct {
	Group   int
	Reverse bool
}

// Regroup joins each group that is not settled to an earlier one that has nearly the same entry, or
// else gives it the next number from first on. A group lies on the strand of its first entry.
func Regroup(ctx context.Context, entries []Entry, first int) []Place {
	// A study has a spelling once for each sample. Only its first entry is indexed, and stands for the first that is placed.
	seqs, members := make([][]byte, len(entries)), map[int][]int{}
	firsts, equal, standsFor := map[string]int{}, make([]int, len(entries)), map[int]int{}
	for i, e := range entries {
		if members[e.Group] = append(members[e.Group], i); e.Settled {
			continue
		}
		if _, met := firsts[string(e.Bases)]; !met {
			firsts[string(e.Bases)], seqs[i] = i, e.Bases
		}
		equal[i] = firsts[string(e.Bases)]
	}
	index, places, placed := kmers.New(seqs), make([]Place, len(entries)), make([]bool, len(entries))
	isPlaced := make([]bool, len(entries)) // by first entry
	var searcher kmers.Searcher
	var aligner align.Aligner
	link := func(group []int) Place {
		for _, i := range group {
			if isPlaced[equal[i]] {
				return places[standsFor[equal[i]]]
			}
			for _, hit := range searcher.Best(index, entries[i].Bases, tried, func(j int) bool { return isPlaced[j] }) {
				if oneLocus(entries[hit.Seq].WithMargin(true), dna.OnStrand(entries[i].Bases, hit.Reverse), &aligner) {
					place := places[standsFor[hit.Seq]]
					return Place{place.Group, place.Reverse != hit.Reverse}
				}
			}
		}
		first++
		return Place{Group: first - 1}
	}
	for i, e := range entries {
		if placed[i] || ctx.Err() != nil {
			continue
		}
		place, strands := Place{Group: e.Group}, kmers.Strands{}
		if !e.Settled {
			place = link(members[e.Group])
		}
		for _, j := range members[e.Group] {
			// A settled group has entries of several runs, on either strand.
			places[j], placed[j] = Place{place.Group, place.Reverse || e.Settled && strands.Reverse(entries[j].Bases)}, true
			if !e.Settled && !isPlaced[equal[j]] {
				isPlaced[equal[j]], standsFor[equal[j]] = true, j
			}
		}
	}
	return places
}

func oneLocus(t *pileup.Template, bases []byte, al *align.Aligner) bool {
	row := &pileup.New(t, []pileup.Row{{Read: pileup.Read{Bases: bases}}}, al).Rows[0]
	start, end := t.Clipped(row)
	edits, aligned := start+end, min(row.To-row.From, row.ReadTo-row.ReadFrom)
	for _, e := range row.Edits {
		if class, counts := t.ClassOf(e, bases); counts && class != pileup.Slip {
			edits++
		}
	}
	unique := row.To - row.From
	for _, tract := range t.Tracts {
		unique -= max(0, min(tract.End, row.To)-max(tract.Start, row.From))
	}
	return edits*basesPerEdit <= unique && float64(aligned) >= leastLengthShare*float64(min(len(t.Bases), len(bases)))
}
