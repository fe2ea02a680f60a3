package catalog

import (
	"bytes"

	"wad/lib/variant/internal/dna"
)

// Strands says which entries are to be shown on their other strand. Those of a group lie on one
// strand, and stay so: the forward primer's if one of them has it, and else one that its first decides.
func Strands(entries []Entry) []bool {
	type choice struct{ turned, byPrimer bool }
	groups := map[int]choice{}
	for _, e := range entries {
		if c, met := groups[e.Group]; !c.byPrimer && e.Insert.Primers() > 0 {
			groups[e.Group] = choice{e.Insert.Reverse, true}
		} else if !met {
			groups[e.Group] = choice{turned: poorInPurines(e.Bases)}
		}
	}
	turned := make([]bool, len(entries))
	for i, e := range entries {
		if turned[i] = groups[e.Group].turned; e.Insert.Primers() > 0 {
			turned[i] = e.Insert.Reverse
		}
	}
	return turned
}

// poorInPurines reports whether the other strand has more A and G. That is the strand on which
// ribosomal genes and most repeats are written, and the variants of a locus seldom differ in it.
func poorInPurines(bases []byte) bool {
	lead := dna.PurineLead(bases)
	return lead < 0 || lead == 0 && bytes.Compare(dna.OnStrand(bases, true), bases) < 0
}
