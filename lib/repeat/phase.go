package repeat

import (
	"cmp"
	"slices"
	"strings"
)

const (
	// allPhasesUpTo is the longest motif whose every phase is tried. A longer one starts where its repeat does.
	allPhasesUpTo = 12
	// phaseAlleles bounds the work on a cohort. Later alleles seldom change the best phase.
	phaseAlleles = 8
	// customSaving is just under what a copy of three bases saves, so that custom never costs an allele a copy.
	customSaving = 3*baseSaving - 1
)

// customary are the phases in which the literature writes some motifs. They settle near ties, which are common:
// with a C after it, a run of CGG has as many copies of GGC.
var customary = strings.Fields(`CAG CTG CGG CCG GAA TTC CCTG CAGG TCTA TAGA GATA TATC AATG CATT
	AAAAG CTTTT AAGGG CCCTT ATTCT AGAAT GGGGCC GGCCCC GGCCTG CAGGCC TTAGGG CCCTAA`)

// turn puts each motif in the phase that saves most, the main one first.
func (f *finder) turn() {
	for m := range f.motifs {
		start := slices.Clone(f.motifs)
		best, bestWorth := start, f.worth(m)
		for _, by := range f.phases(m) {
			if f.motifs = turned(start, m, by); slices.Equal(f.motifs, start) {
				continue
			}
			if worth := f.worth(m); slices.Compare(worth[:], bestWorth[:]) > 0 {
				best, bestWorth = f.motifs, worth
			}
		}
		f.motifs = best
	}
}

// phases returns the numbers of bases by which a motif is worth turning.
func (f *finder) phases(m int) (by []int) {
	motif := f.motifs[m]
	for k := range min(len(motif), allPhasesUpTo+1) {
		by = append(by, k)
	}
	if len(motif) <= allPhasesUpTo {
		return by
	}
	for allele, seq := range f.seqs {
		for _, t := range f.tractsOf(allele) {
			if k := slices.IndexFunc(t.spans, func(s span) bool { return int(s.motif) == m }); k >= 0 {
				// The part of a copy that comes before the first whole one.
				before := seq[max(0, int(t.spans[k].start)-len(motif)):t.spans[k].start]
				part, _ := agree(before+motif, len(before)+len(motif)-1, len(motif)-1, -1, len(motif), giveUp)
				return []int{len(motif) - part}
			}
		}
	}
	return nil
}

// turned turns one motif, and with it the later ones of its length, so that TCTG stays in step with TCTA.
func turned(motifs []string, m, by int) []string {
	motifs = slices.Clone(motifs)
	lead := rotate(motifs[m], by)
	motifs[m] = lead
	for k := m + 1; k < len(motifs); k++ {
		if len(motifs[k]) != len(lead) {
			continue
		}
		phases := make([]string, len(lead))
		for by := range phases {
			phases[by] = rotate(motifs[k], by)
		}
		motifs[k] = slices.MaxFunc(phases, func(a, b string) int { return cmp.Compare(alike(a, lead), alike(b, lead)) })
	}
	return motifs
}

func rotate(motif string, by int) string { return motif[by:] + motif[:by] }

// sameCycle reports whether two motifs differ at most in phase.
func sameCycle(a, b string) bool {
	for by := 0; by < len(a) && len(a) == len(b); by++ {
		if a[by] == b[0] && strings.HasPrefix(b, a[by:]) && strings.HasSuffix(b, a[:by]) {
			return true
		}
	}
	return false
}

func alike(a, b string) (bases int) {
	for i := range len(a) {
		if a[i] == b[i] {
			bases++
		}
	}
	return bases
}

// worth ranks the phase of a motif: by what all the motifs save, then by how like the main motif it is, and then
// by how early its runs start.
func (f *finder) worth(m int) (worth [3]int) {
	if len(f.motifs[m]) == len(f.motifs[0]) {
		worth[1] = alike(f.motifs[m], f.motifs[0])
	}
	for allele := range min(len(f.seqs), phaseAlleles) {
		first := true
		for _, t := range f.tractsOf(allele) {
			worth[0] += t.saving
			if k := slices.IndexFunc(t.spans, func(s span) bool { return int(s.motif) == m }); first && k >= 0 {
				worth[2], first = worth[2]-int(t.spans[k].start), false
			}
		}
		if !first && slices.Contains(customary, f.motifs[m]) {
			worth[0] += customSaving
		}
	}
	return worth
}
