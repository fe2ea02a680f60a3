package variant

// Equal sequences may be reads that were made apart and have no error, or one read that was given again.

import "wad/lib/internal/portable"

const (
	// If leastDistinct sequences or more all have a multiple of some number of copies, up to mostRepeats,
	// every read may have been given so many times.
	leastDistinct, mostRepeats = 8, 10
	// A pool with leastVaried distinct sequences has reads with errors, and not just some alleles.
	leastVaried = 6
)

// commonFactor returns how many times every read may have been given.
func commonFactor(sizes []int64) int64 {
	if len(sizes) < leastDistinct {
		return 1
	}
	var factor int64
	for _, size := range sizes {
		for size != 0 {
			factor, size = size, factor%size
		}
	}
	if factor > mostRepeats {
		return 1
	}
	return factor
}

// showErrors reports whether most sequences lie in varied pools. If they do not, their equal counts are
// those of molecules without errors, as in a simulation or a table of alleles.
func showErrors(pools []pool) bool {
	lead := 0
	for _, p := range pools {
		if p.group != None && len(p.distinct) >= leastVaried {
			lead += len(p.distinct)
		} else {
			lead -= len(p.distinct)
		}
	}
	return lead > 0
}

// copiesAreReads reports whether equal sequences were read apart, as in an accurate run, where a few
// have many copies. In a noisy run they are one read given again, and would pass for a tight group.
func copiesAreReads(sizes []int64) bool {
	const many = 4
	var lead int64
	for _, size := range sizes {
		if size >= many {
			lead += size
		} else if size > 1 {
			lead -= size
		}
	}
	return lead > 0
}

// witnesses returns how many of the copies of a sequence, among so many reads with so many errors
// each, can have been read apart. The rest are one read given again. The reads of a run differ in
// quality, so that the best have about half the mean errors.
func witnesses(copies, reads int64, errors float64) float64 {
	return float64(min(copies, 1+int64(2*float64(reads)*portable.Exp(-errors/2))))
}
