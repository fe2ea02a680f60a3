package varianttable

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strconv"

	"wad/internal/parallel"
	"wad/lib/repeat"
	"wad/lib/variant"
)

// Largest lists the variants of each group. The groups with most reads come first.
func Largest(variants []variant.Variant) [][]int {
	members, reads := map[int][]int{}, map[int]int64{}
	for i, v := range variants {
		members[v.Group] = append(members[v.Group], i)
		for _, call := range v.Calls {
			reads[v.Group] += call.Reads
		}
	}
	return slices.SortedFunc(maps.Values(members), func(a, b []int) int {
		x, y := variants[a[0]].Group, variants[b[0]].Group
		return cmp.Or(cmp.Compare(reads[y], reads[x]), x-y)
	})
}

// Describe finds the repeats of each group, and the structure of each variant.
func (t *Table) Describe(ctx context.Context, threads int) error {
	groups := Largest(t.Variants)
	loci := make([]*repeat.Locus, len(groups))
	t.Loci, t.Structures = map[int]*repeat.Locus{}, make([]repeat.Structure, len(t.Variants))
	err := parallel.For(ctx, parallel.ThreadsOrAll(threads), len(groups), func(_, g int) {
		seqs := make([][]byte, len(groups[g]))
		for k, i := range groups[g] {
			seqs[k] = t.Variants[i].Seq
		}
		if loci[g] = repeat.Find(seqs); loci[g] != nil {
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
