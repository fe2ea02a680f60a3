package variant

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"slices"

	"wad/lib/group"
	"wad/lib/variant/internal/catalog"
	"wad/lib/variant/internal/dna"
	"wad/lib/variant/internal/kmers"
	"wad/lib/variant/internal/pileup"
)

// Merge joins the variants of earlier results. The caller numbers their samples, and the variants
// that chimeras name, as one series. A variant's Group is kept if it is 0 or more, as a region's is;
// those of None are grouped anew, under numbers after the largest that is kept.
//
// Each group is turned to one strand, and variants that differ only in how far their ends reach
// become one, with their calls in a sample added up. Shares are kept, and added up likewise.
// The result is in the order of [Result.Variants], with no medoids.
func Merge(ctx context.Context, earlier []Variant, threads int) ([]Variant, error) {
	variants, err := cloneVariants(earlier)
	if err != nil {
		return nil, err
	}
	variants, _ = rank(variants)
	entries := make([]catalog.Entry, len(variants))
	for i, v := range variants {
		// No two entries are of one sample, so that a short variant is not taken for a fragment.
		entries[i] = catalog.Entry{Group: v.Group, Sample: i, Settled: v.Group != None}
	}
	if err = regroup(ctx, variants, threads); err != nil {
		return nil, err
	}
	strands := map[int]kmers.Strands{}
	for i := range variants {
		v := &variants[i]
		if strands[v.Group] == nil {
			strands[v.Group] = kmers.Strands{}
		}
		if strands[v.Group].Reverse(dna.Encode(v.Seq)) {
			dna.Turn(v.Seq)
			turnCalls(v)
		}
	}
	err = inParallel(ctx, threadsOrAll(threads), len(variants), func(_, i int) error {
		entries[i].Template, entries[i].Group = pileup.Ends{}.Template(variants[i].Seq), variants[i].Group
		return nil
	})
	if err != nil {
		return nil, err
	}
	homes := catalog.Join(entries, catalog.Exact)
	for i, home := range homes {
		v := &variants[i]
		for _, c := range v.Calls {
			c.Chimera.renumber(func(parent int) int { return homes[parent].Entry })
		}
		if v.Seq = dna.Letters(v.Seq); home.Reverse {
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

// cloneVariants copies variants whole, and refuses those that make no sense.
func cloneVariants(earlier []Variant) ([]Variant, error) {
	variants := slices.Clone(earlier)
	for i := range variants {
		v := &variants[i]
		if len(v.Seq) == 0 || len(bytes.Trim(v.Seq, "ACGTN")) > 0 {
			return nil, fmt.Errorf("variant %d: %w", i, ErrNotDNA)
		}
		v.Seq, v.Calls, v.Medoid, v.Group = slices.Clone(v.Seq), slices.Clone(v.Calls), None, max(v.Group, None)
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

// regroup gives a group to each variant that has none. One that is like no other gets its own.
func regroup(ctx context.Context, variants []Variant, threads int) error {
	var loose []*Variant
	var seqs [][]byte
	first := 0
	for i := range variants {
		if first = max(first, variants[i].Group+1); variants[i].Group == None {
			loose, seqs = append(loose, &variants[i]), append(seqs, variants[i].Seq)
		}
	}
	found, err := group.Find(ctx, seqs, group.Options{Strands: group.BothStrands, Threads: threads})
	if err != nil {
		return err
	}
	// Groups are numbered as they are met, which is by their commonest variants.
	numbers := map[int]int{}
	for i, v := range loose {
		key := cmp.Or(found.Records[i].Group-group.Noise, -1-i)
		if _, met := numbers[key]; !met {
			numbers[key] = first + len(numbers)
		}
		v.Group = numbers[key]
	}
	return nil
}
