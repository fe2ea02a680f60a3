package seqio

// coverage is what all files together have shown of the regions.
type coverage struct {
	covered       []bool // by region
	cuts, clipped int    // the latter lack a part of a flank
	unaligned     string // a file none of whose reads is aligned
	someAligned   bool   // a file has aligned reads
}

func (c *coverage) count(region int, hasFlanks bool) {
	c.covered[region] = true
	c.cuts++
	if !hasFlanks {
		c.clipped++
	}
}

// Uncovered returns how many regions no read has covered so far.
func (c *coverage) Uncovered() (count int) {
	for _, covered := range c.covered {
		if !covered {
			count++
		}
	}
	return count
}

// MostLackFlanks reports whether most reads end inside a flank.
func (c *coverage) MostLackFlanks() bool { return 2*c.clipped > c.cuts }

// checkAligned allows some files to have no aligned read, as a blank control may, but not all.
func (c *coverage) checkAligned() error {
	if c.unaligned != "" && !c.someAligned {
		return errUnaligned(c.unaligned)
	}
	return nil
}
