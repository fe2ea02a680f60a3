// Package pileup lays reads on a template, and says where they differ from it: at sites, and in the
// lengths of its repeats. Its types are the data that pass between the other stages.
package pileup

import (
	"slices"

	"wad/lib/internal/align"
	"wad/lib/variant/internal/dna"
)

// FullTrust is the Trust of a base that is good in every copy of a read.
const FullTrust = 255

// poorTrust is what a poor base still counts for: beside a repeat, a true variant is often poor in every read.
const poorTrust = 0.25

// Read is one distinct sequence, on the strand of its group.
type Read struct {
	Bases []byte
	// Trust is, for each base, the share of the copies in which its quality is good. Nil trusts all.
	Trust []byte
	// Weight is how many witnesses its copies are.
	Weight    float64
	Strand    int   // 1 if it was read on the other strand, and else 0
	Haplotype uint8 // 1 or 2, or 0 if that is not known
}

// TrustIn returns the trust in an edit of a class, from poorTrust to 1. A short gap has that of the worst
// base about it, since it could lie anywhere in its run.
func (r *Read) TrustIn(e align.Edit, class Class) float64 {
	if r.Trust == nil || class >= LongGap {
		return 1
	}
	from, to := int(e.At), int(e.At)+1
	if e.Kind != align.Substitution {
		for to < len(r.Bases) && r.Bases[to] == r.Bases[from] {
			to++
		}
		from = max(0, from-1)
	}
	return poorTrust + (1-poorTrust)*float64(slices.Min(r.Trust[from:to]))/FullTrust
}

// Turned returns r on the other strand, in the same memory.
func (r Read) Turned() Read {
	slices.Reverse(r.Trust)
	r.Bases, r.Strand = dna.Turn(r.Bases), 1-r.Strand
	return r
}

// Row is a read and its alignment to a template.
type Row struct {
	Read
	align.Alignment
}

// Pile is reads that are aligned to one template.
type Pile struct {
	*Template
	Rows []Row
}

// New aligns the reads of rows to t.
func New(t *Template, rows []Row, al *align.Aligner) *Pile {
	p, ref := &Pile{t, make([]Row, len(rows))}, t.Reference()
	for i := range rows {
		p.Rows[i] = Row{rows[i].Read, al.Align(ref, rows[i].Bases)}
	}
	return p
}

// Weight adds up the weights of rows.
func Weight(rows []Row) float64 {
	sum := 0.0
	for i := range rows {
		sum += rows[i].Weight
	}
	return sum
}

// Haplotypes adds up the weights of the rows of haplotype 1, and of haplotype 2.
func Haplotypes(rows []Row) (weights [2]float64) {
	for i := range rows {
		if h := rows[i].Haplotype; h > 0 {
			weights[h-1] += rows[i].Weight
		}
	}
	return weights
}

// Part returns the rows for which in is true, and the others.
func (p *Pile) Part(in func(row int) bool) (inside, outside *Pile) {
	inside, outside = &Pile{Template: p.Template}, &Pile{Template: p.Template}
	for i, row := range p.Rows {
		if in(i) {
			inside.Rows = append(inside.Rows, row)
		} else {
			outside.Rows = append(outside.Rows, row)
		}
	}
	return inside, outside
}

// Draw returns at most n rows that stand for all, taken at even steps of their summed weight.
func Draw(rows []Row, n int) []Row {
	if len(rows) <= n {
		return rows
	}
	step := Weight(rows) / float64(n)
	drawn, next := make([]Row, 0, n), step/2
	for _, row := range rows {
		times := 0.0
		for next -= row.Weight; next < 0; next += step {
			times++
		}
		if times > 0 {
			row.Weight = times
			drawn = append(drawn, row)
		}
	}
	return drawn
}

// Coverage returns, for each place of the template, the weight on each strand of the rows that lie
// over it. If side is not nil, only its rows count.
func (p *Pile) Coverage(side []bool) [][2]float64 {
	cover := make([][2]float64, len(p.Bases)+1)
	for i := range p.Rows {
		if row := &p.Rows[i]; side == nil || side[i] {
			cover[row.From][row.Strand] += row.Weight
			cover[row.To][row.Strand] -= row.Weight
		}
	}
	for pos := range p.Bases {
		cover[pos+1][0] += cover[pos][0]
		cover[pos+1][1] += cover[pos][1]
	}
	return cover
}
