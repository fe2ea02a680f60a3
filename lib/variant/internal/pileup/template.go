package pileup

import (
	"sort"

	"wad/lib/internal/align"
	"wad/lib/internal/tandem"
	"wad/lib/variant/internal/primer"
)

const (
	// mostMargin is left out at an end where no primer is known. A degenerate one may lie there, and
	// gives one molecule several spellings. A short sequence loses an eighth.
	mostMargin = 25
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
	// Start and End bound the window, in which differences count.
	Start, End int
}

// NewTemplate finds the repeats and the window of bases.
func NewTemplate(bases []byte, panel primer.Panel) *Template {
	t := WithoutTracts(bases, panel)
	t.Tracts = tandem.Find(bases)
	return t
}

// WithoutTracts finds only the window, which is much quicker.
func WithoutTracts(bases []byte, panel primer.Panel) *Template {
	t := &Template{Bases: bases, Insert: panel.Find(bases)}
	t.Start, t.End = t.Insert.From, t.Insert.To
	margin := Margin(t.End - t.Start)
	if !t.Insert.CutFrom {
		t.Start += margin
	}
	if !t.Insert.CutTo {
		t.End -= margin
	}
	return t
}

// Margin returns the bases that do not count at each end of a sequence without primers.
func Margin(length int) int { return min(mostMargin, length/8) }

// Reference prepares t for the aligner. It is many times the size of t, and so is not kept.
func (t *Template) Reference() *align.Reference { return align.NewReference(t.Bases, t.Tracts) }

// Clipped returns how many bases at each end of the window do not align, though the read has them.
func (t *Template) Clipped(row *Row) (start, end int) {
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
