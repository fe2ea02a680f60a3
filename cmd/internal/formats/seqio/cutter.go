package seqio

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/biogo/hts/sam"

	"wad/cmd/internal/formats/regions"
)

// A cutter follows one file of alignments along the regions.
type cutter struct {
	*regions.Set
	header *samHeader
	file   string
	warn   func(string)

	records, aligned int
	chrom            string
	rank, pos        int          // of the latest aligned record; the rank is that of its chromosome in the header
	ahead            regions.Span // those of its chromosome that it may cover
	metChrom         bool         // there is no header, and some record was on a chromosome of the regions

	alignment regions.Alignment
	reach     int          // the position at which it ends
	left      regions.Span // those that it is still to be cut to
}

// isSorted reports whether the header promises an order that can be followed.
func (c *cutter) isSorted() bool { return c.header.sorted && len(c.header.references) > 0 }

// hasPassed reports whether no later record can cover a region.
func (c *cutter) hasPassed(r *regions.Region) bool {
	rank, known := c.header.ranks[r.Chrom]
	return c.records > 0 && c.isSorted() && (!known || cmp.Or(c.rank-rank, c.pos-r.AnchoredAt()) > 0)
}

// moveTo takes note of where a record lies.
func (c *cutter) moveTo(r *samRecord, at fmt.Stringer) error {
	c.records++
	if c.records == 1 {
		if err := c.checkChroms(); err != nil {
			return err
		}
	}
	if r.chrom == "" || r.Flags&sam.Unmapped != 0 {
		c.ahead.From = c.ahead.To
		c.chrom = ""
		return nil
	}
	rank := c.rank
	if r.chrom != c.chrom || !c.isSorted() {
		c.chrom, c.ahead, rank = r.chrom, c.On(r.chrom), c.header.ranks[r.chrom]
		c.metChrom = c.metChrom || len(c.header.references) == 0 && slices.Contains(c.Chroms, r.chrom)
	}
	if c.isSorted() && cmp.Or(rank-c.rank, r.Pos-c.pos) < 0 && c.aligned > 0 {
		return fmt.Errorf("%v: the header says that the file is sorted, but %.80q is out of order; run samtools sort", at, r.Name)
	}
	c.aligned++
	c.rank, c.pos, c.ahead = rank, r.Pos, c.After(c.ahead, r.Pos)
	length, _ := r.Cigar.Lengths()
	c.reach = r.Pos + length
	return nil
}

// mayCover reports whether the latest record reaches a region.
func (c *cutter) mayCover() bool {
	return c.ahead.From < c.ahead.To && c.All[c.ahead.From].Start <= c.reach
}

// start readies the latest record for nextCut.
func (c *cutter) start(r *samRecord, at fmt.Stringer) error {
	if _, bases := r.Cigar.Lengths(); bases != r.Seq.Length && len(r.Cigar) > 0 {
		return fmt.Errorf("%v: the read %.80q has %d bases, but its CIGAR has %d", at, r.Name, r.Seq.Length, bases)
	}
	c.alignment, c.left = regions.Alignment{Pos: r.Pos, Cigar: r.Cigar}, c.ahead
	if rank, known := c.header.ranks[r.chrom]; known {
		c.alignment.ChromLength = c.header.references[rank].length
	}
	return nil
}

// nextCut returns the next region that the latest record covers, and its bases there.
func (c *cutter) nextCut(flank int) (region, from, to int, found bool) {
	for !found && c.left.From < c.left.To && c.All[c.left.From].Start <= c.reach {
		region = c.left.From
		from, to, found = c.alignment.Cut(&c.All[region], flank)
		c.left.From++
	}
	if !found {
		c.left = regions.Span{}
	}
	return region, from, to, found
}

// hasFlanks reports whether the latest record covers a region's flanks too, as far as its chromosome goes.
func (c *cutter) hasFlanks(r *regions.Region, flank int) bool {
	return c.pos <= max(r.Start-flank, 0) && c.reach >= min(r.End+flank, cmp.Or(c.alignment.ChromLength, math.MaxInt))
}

// skipAhead tells the source of the first place at which a later record is wanted.
func (c *cutter) skipAhead(source samSource) error {
	if c.chrom == "" || !c.isSorted() || c.mayCover() {
		return nil
	}
	if c.ahead.From < c.ahead.To {
		return source.skipTo(c.rank, c.All[c.ahead.From].AnchoredAt())
	}
	// Looking through the references for each record would be slow, and a skip that is not taken now is hardly missed.
	const every = 256
	if c.aligned%every != 1 {
		return nil
	}
	for rank := c.rank + 1; rank < len(c.header.references); rank++ {
		if span := c.On(c.header.references[rank].name); span.To > 0 {
			return source.skipTo(rank, c.All[span.From].AnchoredAt())
		}
	}
	return source.skipTo(math.MaxInt, 0)
}

// checkChroms compares the chromosomes of the regions with those of the header, if it has any.
func (c *cutter) checkChroms() error {
	absent := slices.DeleteFunc(slices.Clone(c.Chroms), func(chrom string) bool {
		_, known := c.header.ranks[chrom]
		return known
	})
	if len(c.header.references) == 0 || len(absent) == 0 {
		return nil
	}
	its := c.header.references[0].name
	for _, name := range []string{"chr" + absent[0], strings.TrimPrefix(absent[0], "chr")} {
		if _, known := c.header.ranks[name]; known {
			its = name
		}
	}
	if len(absent) == len(c.Chroms) {
		return c.otherChroms(its)
	}
	c.warn(fmt.Sprintf("%s lacks %d of the chromosomes of %s, such as %.40q; it has %.40q", c.file, len(absent), c.File, absent[0], its))
	return nil
}

func (c *cutter) otherChroms(its string) error {
	return fmt.Errorf("%s has none of the chromosomes of %s: it has %.40q where the regions have %.40q", c.file, c.File, its, c.Chroms[0])
}

// end returns io.EOF, unless the whole file was of no use for a reason that can be named.
func (c *cutter) end() error {
	switch {
	case c.records == 0:
		return cmp.Or(c.checkChroms(), io.EOF)
	case c.aligned == 0 && len(c.header.references) == 0:
		return errUnaligned(c.file)
	case !c.metChrom && len(c.header.references) == 0:
		return c.otherChroms(c.chrom)
	}
	return io.EOF
}

func errUnaligned(file string) error {
	return fmt.Errorf("%s: these reads are not aligned, and --regions needs BAM or SAM that is; align them, as with minimap2 -a, or leave it out", file)
}
