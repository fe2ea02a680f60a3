package pileup

import (
	"math/bits"

	"wad/lib/internal/align"
)

const (
	// Gaps longer than exactGap are one site if they start at one place and are of like length.
	exactGap = 16
	// leastClip is more than a few errors near the end of a read make the aligner leave out.
	leastClip = 8
)

// Site is one way of differing from the template at one place.
type Site struct {
	Pos   int
	Class Class
	Shows []Show // in the order of their rows
	Count
	// Untrusted is the weight, on each strand, of the reads that show it but are left out of Count.
	Untrusted [2]float64
}

// Show is a row that has a site's difference.
type Show struct {
	Row   int32
	Trust float32
}

// Count is the weight, on each strand, of the reads that show a site and of all that lie over it.
type Count struct{ Shown, Seen [2]float64 }

// Sum adds up the strands.
func (c Count) Sum() (shown, seen float64) { return c.Shown[0] + c.Shown[1], c.Seen[0] + c.Seen[1] }

// Less returns the count of the reads that are not in part.
func (c Count) Less(part Count) Count {
	for s := range 2 {
		c.Shown[s] = max(0, c.Shown[s]-part.Shown[s])
		c.Seen[s] = max(c.Shown[s], c.Seen[s]-part.Seen[s])
	}
	return c
}

// Flipped counts the reads that do not show the site.
func (c Count) Flipped() Count {
	return Count{[2]float64{max(0, c.Seen[0]-c.Shown[0]), max(0, c.Seen[1]-c.Shown[1])}, c.Seen}
}

// Sites returns those that some row shows, in the order in which they are first met.
func (p *Pile) Sites() []Site {
	var sites []Site
	index := map[uint64]int{}
	show := func(row, pos int, class Class, detail int, trust float64) {
		key := uint64(pos)<<32 | uint64(class)<<16 | uint64(uint16(detail))
		i, met := index[key]
		if !met {
			i, index[key] = len(sites), len(sites)
			sites = append(sites, Site{Pos: pos, Class: class})
		}
		sites[i].Shows = append(sites[i].Shows, Show{int32(row), float32(trust)})
	}
	for r := range p.Rows {
		row := &p.Rows[r]
		for _, e := range row.Edits {
			if class, counts := p.ClassOf(e, row.Bases); counts {
				show(r, int(e.Pos), class, gapDetail(e, row.Bases), row.TrustIn(e, class))
			}
		}
		start, end := p.Clipped(row)
		if start >= leastClip {
			show(r, row.From, Clip, 0, 1)
		}
		if end >= leastClip {
			show(r, row.To-1, Clip, 1, 1)
		}
	}
	cover := p.Coverage(nil)
	for i := range sites {
		s := &sites[i]
		s.Count = p.CountOf(s, nil, cover)
		s.Untrusted = [2]float64{cover[s.Pos][0] - s.Seen[0], cover[s.Pos][1] - s.Seen[1]}
	}
	return sites
}

// gapDetail tells apart the gaps of one class at one place.
func gapDetail(e align.Edit, read []byte) int {
	size := int(e.Len)
	if e.Kind == align.Substitution {
		return 0
	}
	if size > exactGap {
		size = exactGap + bits.Len(uint(size))
	}
	if e.Kind == align.Deletion {
		return -size
	}
	return size<<3 | int(read[e.At])
}

// CountOf counts a site in the rows of side, or in all if it is nil, given the coverage of those rows.
// A base that is not trusted is as if it had not been read.
func (p *Pile) CountOf(site *Site, side []bool, cover [][2]float64) Count {
	c := Count{Seen: cover[site.Pos]}
	for _, s := range site.Shows {
		if row := &p.Rows[s.Row]; side == nil || side[s.Row] {
			trusted := float64(row.Weight * float64(s.Trust))
			c.Shown[row.Strand] += trusted
			c.Seen[row.Strand] -= row.Weight - trusted
		}
	}
	return c.Less(Count{})
}
