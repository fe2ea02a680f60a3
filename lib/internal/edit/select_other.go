//go:build !amd64

package edit

func fastestLevenshtein() crossing { return crossLevenshtein }
