package twobit

import "wad/lib/internal/kernel"

// vector is set unless the kernel in use is the one in Go. Each of the others needs AVX2.
var vector = !kernel.Scalar(kernel.Chosen())

// longestHashed is the longest k-mer that hashAVX2 takes, in 32 bits.
const longestHashed = 16

//go:noescape
func packAVX2(packed, letters []byte) (plain bool)

func pack(packed, letters []byte) (plain bool) {
	if vector {
		return packAVX2(packed, letters)
	}
	return packGo(packed, letters)
}

//go:noescape
func fillWindowsAVX2(windows []Window, packed []byte)

func fillWindows(windows []Window, packed []byte) {
	if vector {
		fillWindowsAVX2(windows, packed)
	} else {
		fillWindowsGo(windows, packed)
	}
}

//go:noescape
func tallyAVX2(reach *counts, marked []int32, first int32, windows, others []Window, table []uint16) (found int)

func tally[T Place](reach *counts, marked []int32, first int32, windows, others []Window, table []T) (found int) {
	if small, ok := any(table).([]uint16); ok && vector {
		return tallyAVX2(reach, marked, first, windows, others, small)
	}
	return tallyGo(reach, marked, first, windows, others, table)
}

//go:noescape
func hashAVX2(hashes []uint32, packed []byte, k int)

func hash(hashes []uint32, packed []byte, k int) {
	if vector && k <= longestHashed {
		hashAVX2(hashes, packed, k)
	} else {
		hashGo(hashes, packed, k)
	}
}

//go:noescape
func minimaAVX2(found, hashes []uint32, width int) (n int)

func minima(found, hashes []uint32, width int) (n int) {
	if vector {
		return minimaAVX2(found, hashes, width)
	}
	return minimaGo(found, hashes, width)
}

//go:noescape
func tallyFoursAVX2(parts *[2]counts, fours []Fours)

func tallyFours(parts *[2]counts, fours []Fours) {
	if vector {
		tallyFoursAVX2(parts, fours)
	} else {
		tallyFoursGo(parts, fours)
	}
}

//go:noescape
func aboveAVX2(places, values []int32, limit int32) (found int)

func above(places, values []int32, limit int32) (found int) {
	if vector {
		return aboveAVX2(places, values, limit)
	}
	return aboveGo(places, values, limit)
}
