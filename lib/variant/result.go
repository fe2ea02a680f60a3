package variant

import (
	"bytes"
	"cmp"
	"slices"

	"wad/lib/variant/internal/catalog"
	"wad/lib/variant/internal/dna"
)

// result joins the molecules into variants, and applies the thresholds.
func (r *run) result(o *Options) *Result {
	variants, homes := r.join()
	addUpCalls(variants)
	setShares(variants)
	for i := range variants {
		variants[i].Calls = slices.DeleteFunc(variants[i].Calls, func(c Call) bool { return c.Reads < o.MinReads || c.Share < o.MinShare })
	}
	result := &Result{Records: make([]Assignment, len(r.placements))}
	var ranks []int
	result.Variants, ranks = rank(variants)

	var edits, bases float64
	for i, p := range r.placements {
		a, record := Assignment{Variant: None, Reason: p.reason}, r.in.records[i]
		if p.molecule != None {
			home := homes[p.molecule]
			a = result.assignment(ranks[home.Entry], record.Sample, o.KeepChimeras, Assignment{Reverse: p.reverse != home.Reverse, Reason: p.reason})
			edits += float64(float64(p.edits) * float64(record.Size))
			bases += float64(float64(p.bases) * float64(record.Size))
		}
		if result.Records[i] = a; a.Variant != None {
			if v := &result.Variants[a.Variant]; v.Medoid == None || p.distance < r.placements[v.Medoid].distance {
				v.Medoid = i
			}
		}
	}
	result.ErrorRate = edits / max(1, bases)
	return result
}

// assignment completes a, for a read of a variant in a sample.
func (r *Result) assignment(variant, sample int, keepChimeras bool, a Assignment) Assignment {
	if variant != None {
		calls := r.Variants[variant].Calls
		if at, called := slices.BinarySearchFunc(calls, sample, func(c Call, s int) int { return c.Sample - s }); called {
			if calls[at].Chimera != nil && !keepChimeras {
				return Assignment{Variant: None, Reason: Chimeric}
			}
			a.Variant = variant
			return a
		}
	}
	return Assignment{Variant: None, Reason: Rare}
}

// join returns a variant for each molecule, which has no calls if the molecule is the same as a
// commoner one; and for each molecule, its variant and whether that lies on its other strand.
func (r *run) join() ([]Variant, []catalog.Home) {
	order := r.commonestFirst()
	entries := make([]catalog.Entry, len(order))
	for i, number := range order {
		mol := r.molecules[number]
		entries[i] = catalog.Entry{Template: mol.Template, Group: mol.group, Sample: mol.sample, Settled: r.regions}
	}
	turned := catalog.Strands(entries)
	if r.regions {
		clear(turned)
	}
	variants, homes := make([]Variant, len(order)), make([]catalog.Home, len(order))
	for i, home := range r.joinEntries(entries, order) {
		homes[order[i]] = catalog.Home{Entry: order[home.Entry], Reverse: home.Reverse != turned[home.Entry]}
		if e := entries[i]; home.Entry == i {
			seq := dna.Letters(dna.OnStrand(e.Bases[e.Insert.From:e.Insert.To], turned[i]))
			variants[order[i]] = Variant{Seq: seq, Group: e.Group, Medoid: None, Primers: e.Insert.Primers()}
		}
	}
	for _, number := range order {
		mol, home := r.molecules[number], homes[number]
		call := Call{Sample: mol.sample, Reads: mol.reads, Doubt: mol.doubt, Shortest: mol.shortest, Longest: mol.longest}
		if c := mol.chimera; c != nil && homes[c.Left].Entry != home.Entry && homes[c.Right].Entry != home.Entry {
			call.Chimera = &Chimera{homes[c.Left].Entry, homes[c.Right].Entry, c.Junction - mol.Insert.From}
			if home.Reverse {
				call.Chimera.turn(mol.Insert.To - mol.Insert.From)
			}
		}
		variants[home.Entry].Calls = append(variants[home.Entry].Calls, call)
	}
	return variants, homes
}

// joinEntries finds the molecules that are one. If the run's ends are plain, those that differ in a
// margin stay apart, if that is sure, but with a doubt: one primer of a panel may be degenerate where the rest are not.
func (r *run) joinEntries(entries []catalog.Entry, order []int) []catalog.Home {
	if r.regions {
		return catalog.Join(entries, catalog.PlainMargin)
	}
	wide := catalog.Join(entries, catalog.WideMargin)
	if !r.ends.Plain {
		return wide
	}
	plain := catalog.Join(entries, catalog.PlainMargin)
	joined, differing := 0, 0
	for i := range entries {
		if wide[i].Entry != i {
			if joined++; plain[i].Entry != plain[wide[i].Entry].Entry && entries[i].Sample != entries[wide[i].Entry].Sample {
				differing++
			}
		}
	}
	// What is left of barcodes is plain in each sample, but tells most of them apart.
	if 2*differing > joined {
		return wide
	}
	for i := range entries {
		home, other := &plain[i], plain[wide[i].Entry]
		switch mol := r.molecules[order[i]]; {
		case home.Entry != i:
			*home = catalog.Home{Entry: plain[home.Entry].Entry, Reverse: home.Reverse != plain[home.Entry].Reverse}
		case other.Entry == i:
		case mol.sureSplit:
			mol.doubt = cmp.Or(mol.doubt, "differs from a commoner variant only near an end, where a primer may lie")
		default:
			*home = catalog.Home{Entry: other.Entry, Reverse: wide[i].Reverse != other.Reverse}
		}
	}
	return plain
}

// commonestFirst orders the molecules by the reads that their spelling has over all samples.
func (r *run) commonestFirst() []int {
	reads, order := map[string]int64{}, make([]int, len(r.molecules))
	for _, mol := range r.molecules {
		reads[string(mol.Bases)] += mol.reads
	}
	totals := make([]int64, len(order))
	for i, mol := range r.molecules {
		order[i], totals[i] = i, reads[string(mol.Bases)]
	}
	slices.SortStableFunc(order, func(a, b int) int {
		x, y := r.molecules[a], r.molecules[b]
		return cmp.Or(cmp.Compare(totals[b], totals[a]), bytes.Compare(x.Bases, y.Bases), cmp.Compare(y.reads, x.reads))
	})
	return order
}

// turn makes c fit the other strand of a sequence of the given length.
func (c *Chimera) turn(length int) { *c = Chimera{c.Right, c.Left, length - c.Junction} }

// addUpCalls leaves each variant one call for each sample. The largest part speaks for the whole.
func addUpCalls(variants []Variant) {
	for i := range variants {
		calls := variants[i].Calls
		slices.SortStableFunc(calls, func(a, b Call) int { return cmp.Or(a.Sample-b.Sample, cmp.Compare(b.Reads, a.Reads)) })
		variants[i].Calls = nil
		for _, parts := range runs[[]Call](calls, func(a, b Call) bool { return a.Sample == b.Sample }) {
			whole := parts[0]
			for _, part := range parts[1:] {
				whole.Reads, whole.Share = whole.Reads+part.Reads, min(1, whole.Share+part.Share)
			}
			variants[i].Calls = append(variants[i].Calls, whole)
		}
	}
}

func setShares(variants []Variant) {
	wholes := map[[2]int]int64{}
	for _, v := range variants {
		for _, c := range v.Calls {
			if c.Chimera == nil {
				wholes[[2]int{v.Group, c.Sample}] += c.Reads
			}
		}
	}
	for _, v := range variants {
		for i, c := range v.Calls {
			whole := wholes[[2]int{v.Group, c.Sample}]
			if c.Chimera != nil {
				whole += c.Reads
			}
			v.Calls[i].Share = float64(c.Reads) / float64(max(1, whole))
		}
	}
}

// rank returns the variants that have calls, those with the most reads first, and the place that each
// variant now has, or None. The parents of chimeras are renumbered.
func rank(variants []Variant) (ranked []Variant, ranks []int) {
	var order []int
	reads := make([]int64, len(variants))
	for i, v := range variants {
		for _, c := range v.Calls {
			reads[i] += c.Reads
		}
		if len(v.Calls) > 0 {
			order = append(order, i)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(reads[b], reads[a]), bytes.Compare(variants[a].Seq, variants[b].Seq), variants[a].Group-variants[b].Group)
	})
	ranks = slices.Repeat([]int{None}, len(variants))
	for place, i := range order {
		ranked, ranks[i] = append(ranked, variants[i]), place
	}
	for _, v := range ranked {
		for _, c := range v.Calls {
			c.Chimera.renumber(func(parent int) int { return ranks[parent] })
		}
	}
	return ranked, ranks
}

// renumber changes the parents that are known, if c is not nil.
func (c *Chimera) renumber(to func(parent int) int) {
	if c == nil {
		return
	}
	for _, parent := range [...]*int{&c.Left, &c.Right} {
		if *parent != None {
			*parent = to(*parent)
		}
	}
}
