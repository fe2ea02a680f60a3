package edit

import "wad/lib/internal/kernel"

// vectorLoops returns the loops over lanes, or nils if the kernel in use is the one in Go. Each of
// the others needs AVX2.
func vectorLoops() (levenshtein, lcs laneLoop) {
	if kernel.Scalar(kernel.Chosen()) {
		return nil, nil
	}
	return levenshteinAVX2, lcsAVX2
}
