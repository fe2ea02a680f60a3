package edit

import "golang.org/x/sys/cpu"

// vectorLoops returns the loops over lanes, or nils if this processor has none.
func vectorLoops() (levenshtein, lcs laneLoop) {
	if !cpu.X86.HasAVX2 {
		return nil, nil
	}
	return levenshteinAVX2, lcsAVX2
}
