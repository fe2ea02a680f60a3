package pileup

import (
	"bytes"
	"cmp"
	"slices"

	"wad/lib/internal/tandem"
)

const (
	// tractBorder is how far outside a tract an error may push a gap that belongs in it.
	tractBorder = 2
	// A read spans a tract if it aligns for leastFlank bases beyond that on each side.
	leastFlank = 3
	// A flank under bareFlank is too short to hold an alignment in place.
	bareFlank = 12
	// One of up to shortFlank may fail to, and is then sought by its first flankWord bases.
	shortFlank, flankWord = 24, 8
)

// Counts reports whether the length of a tract counts, which it does if it reaches into the window.
func (t *Template) Counts(tract *tandem.Tract) bool {
	return tract.End > t.Start && tract.Start < t.End
}

// Bounds returns the places between which a tract is measured. Reads that are mostly one tract, with
// next to no flank, were cut at the repeat, and are measured from their own ends.
func (t *Template) Bounds(tract *tandem.Tract) (from, to int, bareFrom, bareTo bool) {
	size := len(t.Bases)
	from, to = max(0, tract.Start-tractBorder), min(size, tract.End+tractBorder)
	if 2*(tract.End-tract.Start) >= size {
		if bareFrom = tract.Start < bareFlank; bareFrom {
			from = 0
		}
		if bareTo = size-tract.End < bareFlank; bareTo {
			to = size
		}
	}
	return from, to, bareFrom, bareTo
}

// Spelling returns the bases that a read has between the bounds of a tract, and how many more they
// are than the template's. It is false if the read does not span the tract.
func (t *Template) Spelling(tract *tandem.Tract, row *Row) (bases []byte, growth int, spans bool) {
	from, to, bareFrom, bareTo := t.Bounds(tract)
	if row.To <= from || row.From >= to {
		return nil, 0, false
	}
	start, end := 0, len(row.Bases)
	// The aligner may clip a short flank sooner than pay for the gap that leads to it.
	switch flank := t.Bases[max(0, from-flankWord):from]; {
	case bareFrom:
	case row.From <= from-leastFlank:
		start = row.ReadPos(from)
	case from > shortFlank || len(flank) < flankWord/2:
		return nil, 0, false
	default:
		if start = bytes.LastIndex(row.Bases[:min(end, row.ReadFrom+shortFlank)], flank); start < 0 {
			return nil, 0, false
		}
		start += len(flank)
	}
	switch flank := t.Bases[to:min(len(t.Bases), to+flankWord)]; {
	case bareTo:
	case row.To >= to+leastFlank:
		end = row.ReadPos(to)
	case len(t.Bases)-to > shortFlank || len(flank) < flankWord/2:
		return nil, 0, false
	default:
		after := max(0, row.ReadTo-shortFlank)
		if end = bytes.Index(row.Bases[after:], flank); end < 0 {
			return nil, 0, false
		}
		end += after
	}
	if start > end {
		return nil, 0, false
	}
	return row.Bases[start:end], end - start - (to - from), true
}

// Growth returns how much longer a tract is in a read, rounded to a unit, and whether the read spans it.
func (t *Template) Growth(tract *tandem.Tract, unit int, row *Row) (growth int, spans bool) {
	if _, growth, spans = t.Spelling(tract, row); !spans {
		return 0, false
	}
	return t.Rounded(tract, unit, row, growth), true
}

// Rounded takes the growth of a tract in a read. Unless the unit is 0, it rounds each gap to whole units,
// which takes out the single bases that a noisy instrument loses or adds.
func (t *Template) Rounded(tract *tandem.Tract, unit int, row *Row, growth int) int {
	if unit == 0 {
		return growth
	}
	round := func(gap int) int { return (gap + cmp.Compare(gap, 0)*((unit-1)/2)) / unit * unit }
	from, to, _, _ := t.Bounds(tract)
	whole := 0
	for _, e := range row.Edits {
		if from <= int(e.Pos) && int(e.Pos) < to {
			whole, growth = whole+round(e.Growth()), growth-e.Growth()
		}
	}
	// What is left is that of an end that does not align.
	return whole + round(growth)
}

// Length is the weight, on each strand, of the reads in which a tract has grown by so many bases.
type Length struct {
	Growth int
	Weight [2]float64
}

// Sum adds up the strands.
func (l Length) Sum() float64 { return l.Weight[0] + l.Weight[1] }

// Lengths returns those that a tract has in the rows that span it, the shortest first. The unit is
// that of [Template.Growth].
func (p *Pile) Lengths(tract *tandem.Tract, unit int) []Length {
	var lengths []Length
	for r := range p.Rows {
		row := &p.Rows[r]
		if growth, spans := p.Growth(tract, unit, row); spans {
			i, met := slices.BinarySearchFunc(lengths, growth, func(l Length, g int) int { return cmp.Compare(l.Growth, g) })
			if !met {
				lengths = slices.Insert(lengths, i, Length{Growth: growth})
			}
			lengths[i].Weight[row.Strand] += row.Weight
		}
	}
	return lengths
}

// Total adds up the weights of lengths.
func Total(lengths []Length) float64 {
	sum := 0.0
	for _, l := range lengths {
		sum += l.Sum()
	}
	return sum
}

// Quantile returns the least growth that the given share of the weight does not pass.
func Quantile(lengths []Length, share float64) int {
	left := float64(share * Total(lengths))
	for _, l := range lengths {
		if left -= l.Sum(); left <= 0 {
			return l.Growth
		}
	}
	return lengths[len(lengths)-1].Growth
}

// Commonest returns the length with the most weight.
func Commonest(lengths []Length) (most Length) {
	for _, l := range lengths {
		if l.Sum() > most.Sum() {
			most = l
		}
	}
	return most
}
