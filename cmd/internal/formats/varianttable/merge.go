package varianttable

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"wad/cmd/internal/input/samples"
	"wad/lib/variant"
)

// Merge joins the tables that were read. It refuses a sample whose locus is in two of them, since
// those may be the same reads, and their shares are of different wholes.
func (e *Earlier) Merge(ctx context.Context, threads int) (*Table, error) {
	named := len(e.groups.list)
	for i, v := range e.variants {
		if slices.SortFunc(v.Calls, bySample); v.Group < 0 {
			e.variants[i].Group = named + ^v.Group
		}
	}
	merged, err := variant.Merge(ctx, e.variants, variant.MergeOptions{FixedGroups: named, Threads: threads})
	if err != nil {
		return nil, err
	}
	wholes, err := e.wholes(merged)
	if err != nil {
		return nil, err
	}
	for i, v := range merged {
		for j := range v.Calls {
			call := &v.Calls[j]
			call.Sample = e.loci[call.Sample].sample
			call.Share = wholes[[2]int{v.Group, call.Sample}].shareOf(*call)
		}
		merged[i].Calls = oneForEachSample(v.Calls)
	}
	return &Table{Variants: merged, Samples: samples.Spell(e.samples.list), Groups: e.groups.list, Primers: true}, nil
}

// A whole is one sample's reads in one of the new groups, chimeras apart.
type whole struct {
	first  locus
	joined bool    // it has calls of other loci too
	reads  int64   // in its calls
	all    float64 // with those that thresholds left out, as the earlier shares tell them
}

// wholes goes by group and sample. The numbers of separate runs are unrelated, so only the new
// groups tell which loci are one.
func (e *Earlier) wholes(merged []variant.Variant) (map[[2]int]whole, error) {
	wholes := map[[2]int]whole{}
	for _, v := range merged {
		for _, call := range v.Calls {
			l := e.loci[call.Sample]
			key := [2]int{v.Group, l.sample}
			w, begun := wholes[key]
			if !begun {
				w.first = l
			} else if w.first.table != l.table {
				return nil, e.givenTwice(w.first, l)
			}
			if w.joined = w.joined || l != w.first; call.Chimera == nil {
				w.reads += call.Reads
				w.all += float64(call.Reads) / cmp.Or(min(l.share, 1), 1)
			}
			wholes[key] = w
		}
	}
	return wholes, nil
}

// shareOf keeps a call's share unless its group was joined to another or divided.
func (w whole) shareOf(call variant.Call) float64 {
	switch reads := float64(call.Reads); {
	case !w.joined && w.reads == w.first.reads:
		return call.Share
	case call.Chimera != nil:
		return reads / (w.all + reads)
	default:
		return reads / w.all
	}
}

func bySample(a, b variant.Call) int { return a.Sample - b.Sample }

func (e *Earlier) givenTwice(first, second locus) error {
	if first.table > second.table {
		first, second = second, first
	}
	return fmt.Errorf("%s: line %d: group %.80s of sample %.80q is given twice: it is also group %.80s in %s, line %d; "+
		"leave one out, rename the sample in one, or run their reads together",
		second.file, second.line, second.group, e.samples.list[second.sample], first.group, first.file, first.line)
}

// oneForEachSample adds up the calls that two groups of one table have brought to one variant.
func oneForEachSample(calls []variant.Call) (joined []variant.Call) {
	slices.SortStableFunc(calls, func(a, b variant.Call) int { return cmp.Or(bySample(a, b), cmp.Compare(b.Reads, a.Reads)) })
	for _, call := range calls {
		if last := len(joined) - 1; last >= 0 && joined[last].Sample == call.Sample {
			joined[last].Reads += call.Reads
			joined[last].Share = min(joined[last].Share+call.Share, 1)
		} else {
			joined = append(joined, call)
		}
	}
	return joined
}

// DropRare leaves out each call that has fewer reads or a smaller share, and renumbers the variants.
// It returns the reads that the counts lose.
func (t *Table) DropRare(minReads int64, minShare float64) (rare int64) {
	before := t.Tally().Reads
	var kept []int
	reads := make([]int64, len(t.Variants))
	for i := range t.Variants {
		v := &t.Variants[i]
		v.Calls = slices.DeleteFunc(v.Calls, func(call variant.Call) bool { return call.Reads < minReads || call.Share < minShare })
		for _, call := range v.Calls {
			reads[i] += call.Reads
		}
		if len(v.Calls) > 0 {
			kept = append(kept, i)
		}
	}
	slices.SortStableFunc(kept, func(a, b int) int { return cmp.Compare(reads[b], reads[a]) })
	variants, places := make([]variant.Variant, len(kept)), make(map[int]int, len(kept))
	for place, i := range kept {
		variants[place], places[i] = t.Variants[i], place
	}
	for _, v := range variants {
		for j, call := range v.Calls {
			if c := call.Chimera; c != nil {
				v.Calls[j].Chimera = &variant.Chimera{Left: indexOf(places, c.Left), Right: indexOf(places, c.Right), Junction: c.Junction}
			}
		}
	}
	t.Variants = variants
	return before - t.Tally().Reads
}

// indexOf returns the variant that key leads to, or variant.None.
func indexOf[K comparable](variants map[K]int, key K) int {
	if v, known := variants[key]; known {
		return v
	}
	return variant.None
}
