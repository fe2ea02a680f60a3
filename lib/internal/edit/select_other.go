//go:build !amd64

package edit

func vectorLoops() (levenshtein, lcs laneLoop) { return nil, nil }
