package variant

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"slices"

	"wad/internal/parallel"
	"wad/lib/variant/internal/catalog"
	"wad/lib/variant/internal/dna"
	"wad/lib/variant/internal/pileup"
)

// MergeOptions apply to [Merge]. The zero value is ready to use.
type MergeOptions struct {
	// FixedGroups keeps the groups whose numbers are less, such as regions, as they are.
	FixedGroups int
	// Threads limits the goroutines at work. Zero means one for each CPU.
	Threads int
}

// Merge joins the variants of earlier results. The caller numbers their samples, their groups and the
// variants that chimeras name each as one series. Groups that have nearly the same variant become one,
// and are numbered anew from FixedGroups on.
//
// Each group is turned to one strand, and variants that differ only in how far their ends reach
// become one, with their calls in a sample added up. Shares are kept, and added up likewise.
// The result is in the order of [Result.Variants], with no medoids.
func Merge(ctx context.Context, earlier []Variant, o MergeOptions) ([]Variant, error) {
	variants, err := cloneVariants(earlier)
	if err != nil {
		return nil, err
	}
	variants, _ = rank(variants)
	entries := make([]catalog.Entry, len(variants))
	for i, v := range variants {
		// No two entries are of one sample, so that a short variant is not taken for a fragment.
		entries[i] = catalog.Entry{Group: v.Group, Sample: i, Settled: v.Group < o.FixedGroups}
	}
	if err = addTemplates(ctx, entries, variants, o.Threads); err != nil {
		return nil, err
	}
	for i, place := range catalog.Regroup(ctx, entries, o.FixedGroups) {
		v := &variants[i]
		if v.Group, entries[i].Group = place.Group, place.Group; place.Reverse {
			v.Seq, entries[i].Template = dna.Letters(dna.OnStrand(entries[i].Bases, true)), nil
			turnCalls(v)
		}
	}
	if err = cmp.Or(ctx.Err(), addTemplates(ctx, entries, variants, o.Threads)); err != nil {
		return nil, err
	}
	homes := catalog.Join(entries, catalog.Exact)
	for i, home := range homes {
		v := &variants[i]
		for _, c := range v.Calls {
			c.Chimera.renumber(func(parent int) int { return homes[parent].Entry })
		}
		if home.Reverse {
			turnCalls(v)
		}
		if home.Entry != i {
			variants[home.Entry].Calls, v.Calls = append(variants[home.Entry].Calls, v.Calls...), nil
		}
	}
	addUpCalls(variants)
	variants, _ = rank(variants)
	return variants, nil
}

// addTemplates gives one to each entry that has none. Equal sequences share theirs.
func addTemplates(ctx context.Context, entries []catalog.Entry, variants []Variant, threads int) error {
	shared := map[string]*pileup.Template{}
	var firsts []int
	for i, v := range variants {
		if entries[i].Template != nil {
			continue
		}
		if shared[string(v.Seq)] == nil {
			shared[string(v.Seq)], firsts = new(pileup.Template), append(firsts, i)
		}
		entries[i].Template = shared[string(v.Seq)]
	}
	return parallel.Try(ctx, parallel.ThreadsOrAll(threads), len(firsts), func(_, task int) error {
		i := firsts[task]
		*entries[i].Template = *pileup.Ends{}.Template(dna.Encode(slices.Clone(variants[i].Seq)))
		return nil
	})
}

// cloneVariants copies variants whole, and refuses those that make no sense.
func cloneVariants(earlier []Variant) ([]Variant, error) {
	variants := slices.Clone(earlier)
	for i := range variants {
		v := &variants[i]
		if len(v.Seq) == 0 || len(bytes.Trim(v.Seq, "ACGTN")) > 0 {
			return nil, fmt.Errorf("variant %d: %w", i, ErrNotDNA)
		}
		if v.Group < 0 {
			return nil, fmt.Errorf("variant %d has no group", i)
		}
		v.Seq, v.Calls, v.Medoid = slices.Clone(v.Seq), slices.Clone(v.Calls), None
		for j, call := range v.Calls {
			if call.Chimera == nil {
				continue
			}
			c := *call.Chimera
			if v.Calls[j].Chimera = &c; min(c.Left, c.Right) < None || max(c.Left, c.Right) >= len(variants) {
				return nil, fmt.Errorf("variant %d names the parents %d and %d, but there are %d variants", i, c.Left, c.Right, len(variants))
			}
		}
	}
	return variants, nil
}

func turnCalls(v *Variant) {
	for _, c := range v.Calls {
		if c.Chimera != nil {
			c.Chimera.turn(len(v.Seq))
		}
	}
}
