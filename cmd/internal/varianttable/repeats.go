package varianttable

import (
	"context"
	"strconv"

	"wad/internal/parallel"
	"wad/lib/repeat"
	"wad/lib/variant"
)

// ByGroup lists the variants of each group. The groups come in the order of their first variants.
func ByGroup(variants []variant.Variant) (members [][]int) {
	places := map[int]int{}
	for i, v := range variants {
		place, met := places[v.Group]
		if !met {
			place, members = len(members), append(members, nil)
			places[v.Group] = place
		}
		members[place] = append(members[place], i)
	}
	return members
}

// FindLocus returns the repeats of the variants of one group, or nil.
func FindLocus(variants []variant.Variant, members []int) *repeat.Locus {
	seqs := make([][]byte, len(members))
	for k, i := range members {
		seqs[k] = variants[i].Seq
	}
	return repeat.Find(seqs)
}

// Describe finds the repeats of each group, and the structure of each variant.
func (t *Table) Describe(ctx context.Context, threads int) error {
	groups := ByGroup(t.Variants)
	loci := make([]*repeat.Locus, len(groups))
	t.Loci, t.Structures = map[int]*repeat.Locus{}, make([]repeat.Structure, len(t.Variants))
	err := parallel.For(ctx, parallel.ThreadsOrAll(threads), len(groups), func(_, g int) {
		if loci[g] = FindLocus(t.Variants, groups[g]); loci[g] != nil {
			for _, i := range groups[g] {
				t.Structures[i] = loci[g].Describe(t.Variants[i].Seq)
			}
		}
	})
	for g, locus := range loci {
		if locus != nil {
			t.Loci[t.Variants[groups[g][0]].Group] = locus
		}
	}
	return err
}

func (t *Table) repeatCells(v int) (motif, units, structure string) {
	locus := t.Loci[t.Variants[v].Group]
	if locus == nil || len(t.Structures[v].Runs) == 0 {
		return notAvailable, notAvailable, notAvailable
	}
	return locus.Motifs()[0], strconv.Itoa(t.Structures[v].Units(0)), t.Structures[v].String()
}
