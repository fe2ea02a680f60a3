package variant

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"wad/internal/parallel"
	"wad/lib/group"
	"wad/lib/variant/internal/dna"
	"wad/lib/variant/internal/kmers"
	"wad/lib/variant/internal/split"
)

// grouping says of each record which group it is in, and on which strand of it.
type grouping struct {
	groups  []int32
	reverse []bool
	// repeats is how many times each read was given.
	repeats int64
}

func groupRecords(ctx context.Context, in *input, o *Options, progress func(float64)) (*grouping, error) {
	all := make([]int32, len(in.records))
	for i := range all {
		all[i] = int32(i)
	}
	distinct := in.distinct(all)
	sizes := make([]int64, len(distinct))
	for i, c := range distinct {
		sizes[i] = in.size(c)
	}
	g := &grouping{groups: make([]int32, len(all)), reverse: make([]bool, len(all)), repeats: commonFactor(sizes)}
	options := group.Options{Threads: in.threads, Progress: progress, Reserve: o.Reserve}
	var err error
	switch {
	case o.Regions:
		for i, r := range in.records {
			g.groups[i], g.reverse[i] = int32(r.Group), r.Reverse
		}
	case o.Grouped:
		err = g.take(ctx, in, all)
	default:
		err = g.find(ctx, in, distinct, sizes, options)
	}
	if err == nil && g.repeats > 1 && !showErrors(g.pools(in)) {
		// Groups that were found, and not given, depend on the sizes.
		if g.repeats, options.Progress = 1, nil; !o.Grouped {
			err = g.find(ctx, in, distinct, sizes, options)
		}
	}
	return g, err
}

// find finds the groups.
func (g *grouping) find(ctx context.Context, in *input, distinct []copies, sizes []int64, o group.Options) error {
	sizes = slices.Clone(sizes)
	for i := range sizes {
		sizes[i] /= g.repeats
	}
	places, err := findGroups(ctx, in, distinct, sizes, o)
	if errors.Is(err, group.ErrTooLarge) {
		return fmt.Errorf("%w: %w", ErrTooLarge, err)
	}
	for d, place := range places {
		for _, i := range distinct[d] {
			g.groups[i], g.reverse[i] = int32(place.Group), place.Reverse
		}
	}
	return err
}

// findGroups places each distinct sequence.
func findGroups(ctx context.Context, in *input, distinct []copies, sizes []int64, o group.Options) ([]group.Assignment, error) {
	counted := copiesAreReads(sizes)
	leaders, err := findLeaders(ctx, in, distinct, sizes, counted && len(distinct) > fewDistinct)
	if err != nil {
		return nil, err
	}
	var order []int
	reads := make([]int64, len(distinct))
	for d, leader := range leaders {
		if reads[leader] += sizes[d]; int(leader) == d {
			order = append(order, d)
		}
	}
	// In the order of the input, the source is read from start to end.
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(distinct[a][0], distinct[b][0]) })
	firsts := firstCopies{src: in.src}
	for _, d := range order {
		if firsts.records = append(firsts.records, distinct[d][0]); counted {
			o.Sizes = append(o.Sizes, reads[d])
		}
	}
	found, err := group.FindIn(ctx, firsts, o)
	if err != nil {
		return nil, err
	}
	places, next := make([]group.Assignment, len(distinct)), len(found.Groups)
	turned := poorInPurines(found.Groups)
	for i, d := range order {
		places[d] = found.Records[i]
		if g := places[d].Group; g != group.Noise {
			places[d].Reverse = places[d].Reverse != turned[g]
		}
	}
	for d := range places {
		// A sequence that is like no other may still have been read many times.
		if int(leaders[d]) == d && places[d].Group == group.Noise && reads[d] >= split.FewestReads {
			places[d].Group, next = next, next+1
		}
	}
	for d, leader := range leaders {
		places[d] = places[leader]
	}
	return places, nil
}

// poorInPurines says which groups have more A and G on the other strand than their medoid's. An alignment
// breaks its ties towards one end, so a group is resolved on that strand, whichever read is its medoid.
func poorInPurines(groups []group.Group) []bool {
	poor := make([]bool, len(groups))
	for i, g := range groups {
		lead := 0
		for _, m := range g.Members {
			lead += dna.PurineLead(dna.Encode(bytes.Clone(m.Seq)))
		}
		poor[i] = lead < 0
	}
	return poor
}

// firstCopies is a source of some of the records, for package group.
type firstCopies struct {
	src     Source
	records []int32
}

func (f firstCopies) Len() int { return len(f.records) }

func (f firstCopies) Append(buf []byte, i int) ([]byte, error) {
	buf, _, err := f.src.Append(buf, nil, int(f.records[i]))
	return buf, err
}

// take takes the groups from the records, and puts the reads of each on its strand with more A and G.
func (g *grouping) take(ctx context.Context, in *input, records []int32) error {
	records = slices.Clone(records)
	slices.SortStableFunc(records, func(a, b int32) int { return cmp.Compare(in.records[a].Group, in.records[b].Group) })
	groups := runs[[]int32](records, func(a, b int32) bool { return in.records[a].Group == in.records[b].Group })
	return parallel.Try(ctx, in.threads, len(groups), func(_, task int) (err error) {
		strands, lead := kmers.Strands{}, 0
		var seq []byte
		for _, c := range in.distinct(groups[task]) {
			if seq, _, err = in.src.Append(seq[:0], nil, int(c[0])); err != nil || ctx.Err() != nil {
				return err
			}
			reverse := strands.Reverse(dna.Encode(seq))
			lead += dna.PurineLead(dna.OnStrand(seq, reverse))
			for _, i := range c {
				g.groups[i], g.reverse[i] = int32(in.records[i].Group), reverse
			}
		}
		for _, i := range groups[task] {
			g.reverse[i] = g.reverse[i] != (lead < 0)
		}
		return nil
	})
}
