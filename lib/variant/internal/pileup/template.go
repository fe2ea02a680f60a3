package pileup

import (
	"sort"

	"wad/lib/internal/align"
	"wad/lib/internal/tandem"
	"wad/lib/variant/internal/primer"
)

const (
	// WideMargin is left out at an end where no primer is known. A degenerate one may lie there, and
	// gives one molecule several spellings. A short sequence loses an eighth.
	WideMargin = 25
	// PlainMargin is left out even of plain ends, where the aligner takes a gap for substitutions.
	PlainMargin = 4
	// A read fits if it aligns with at most one edit in basesPerEdit, which unrelated sequences do not.
	basesPerEdit = 4
	// It may stop short of the template by mostClipped bases that it has, or a quarter of what aligns:
	// a fragment may end in an adapter.
	mostClipped = 20
	// leastOverlap with the window is more than a primer, which is all that an off-target scrap shares.
	leastOverlap = 30
)

// Template is a sequence on which reads are laid: a draft or a consensus.
type Template struct {
	Bases  []byte
	Tracts []tandem.Tract
	Insert primer.Insert
	// Adapters counts the bases of adapter and barcode at each end, unless a primer was found.
	Adapters [2]int
	// Start and End bound the window, in which differences count.
	Start, End int
}

// Ends says where the window of a sequence starts and ends. The zero value leaves a wide margin.
type Ends struct {
	Panel primer.Panel
	// Plain is set if the ends of the run's reads are as reliable as their middles.
	Plain bool
}

// Template finds the repeats and the window of bases.
func (e Ends) Template(bases []byte) *Template {
	t := e.Window(bases)
	t.Tracts = tandem.Find(bases)
	return t
}

// Window finds only the window, which is much quicker.
func (e Ends) Window(bases []byte) *Template {
	t := Template{Bases: bases, Insert: e.Panel.Find(bases)}
	if t.Insert.Primers() == 0 {
		t.Adapters = adapters(bases)
	}
	return t.WithMargin(e.Plain)
}

// WithMargin returns t with the window that it has if its ends are plain, or are not.
func (t Template) WithMargin(plain bool) *Template {
	t.Start, t.End = t.Insert.From+t.Adapters[0], t.Insert.To-t.Adapters[1]
	margin := min(WideMargin, (t.End-t.Start)/8)
	if plain {
		margin = min(margin, PlainMargin)
	}
	if !t.Insert.CutFrom {
		t.Start += margin
	}
	if !t.Insert.CutTo {
		t.End -= margin
	}
	return &t
}

// Reference prepares t for the aligner. It is many times the size of t, and so is not kept.
func (t *Template) Reference() *align.Reference { return align.NewReference(t.Bases, t.Tracts) }

// Clipped returns how many bases at each end of the window do not align, though the read has them.
// A read that does not align at all has no ends.
func (t *Template) Clipped(row *Row) (start, end int) {
	if row.To == 0 {
		return 0, 0
	}
	return min(row.ReadFrom, max(0, row.From-t.Start)), min(len(row.Bases)-row.ReadTo, max(0, t.End-row.To))
}

// Fits reports whether a read is of the same kind as t, though perhaps another variant.
func (t *Template) Fits(row *Row) bool {
	start, end := t.Clipped(row)
	aligned := row.To - row.From
	return min(row.To, t.End)-max(row.From, t.Start) >= max(1, min(leastOverlap, (t.End-t.Start)/2)) &&
		start+end <= max(mostClipped, aligned/4) && len(row.Edits)*basesPerEdit <= max(aligned, row.ReadTo-row.ReadFrom)
}

// TractAt returns the index of the tract to whose length a gap from start up to end adds, or -1.
func (t *Template) TractAt(start, end int) int {
	i := sort.Search(len(t.Tracts), func(i int) bool { return t.Tracts[i].End+tractBorder > start })
	if i < len(t.Tracts) && t.Tracts[i].Start-tractBorder <= start && end <= t.Tracts[i].End+tractBorder {
		return i
	}
	return -1
}

// Run returns the length of the run of base that takes in pos or ends just before it.
func (t *Template) Run(pos int, base byte) int {
	start, end := pos, pos
	for start > 0 && t.Bases[start-1] == base {
		start--
	}
	for end < len(t.Bases) && t.Bases[end] == base {
		end++
	}
	return end - start
}
