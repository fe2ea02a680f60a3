package main

import (
	"bytes"
	"fmt"
	"slices"

	"wad/cmd/internal/cli/memory"
)

const lessMemory = "use wad-group to group a whole run, or index fewer sequences: with --ref only the references are held, and the input streams"

// fitMemory refuses an index that cannot fit, and notes whether a triangle of distances fits beside it.
func (j *job) fitMemory() error {
	if fitsEasily(j.seqs) {
		return nil
	}
	distinct := slices.Clone(j.seqs)
	slices.SortFunc(distinct, bytes.Compare)
	distinct = slices.CompactFunc(distinct, bytes.Equal)
	if j.lean = !fitsEasily(distinct); !j.lean {
		return nil
	}
	what := fmt.Sprintf("the index of %d distinct sequences (%s)", len(distinct), memory.Size(int64(totalLength(distinct))))
	return memory.Check(memory.LeastForIndex(distinct, j.options), what, lessMemory)
}

func fitsEasily(seqs [][]byte) bool {
	const mostTriangle, mostPending = 512 << 20, 128 << 20 // as lib/matrix has them
	triangle := min(4*int64(len(seqs))*int64(len(seqs)), mostTriangle)
	return memory.Fits(memory.MostForIndex(totalLength(seqs)) + triangle + min(triangle, mostPending))
}

func totalLength(seqs [][]byte) (total int) {
	for _, seq := range seqs {
		total += len(seq)
	}
	return total
}
