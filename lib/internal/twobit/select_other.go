//go:build !amd64

package twobit

func pack(packed, letters []byte) (plain bool) {
	return packGo(packed, letters)
}

func fillWindows(windows []Window, packed []byte) {
	fillWindowsGo(windows, packed)
}

func tally[T Place](reach *counts, marked []int32, first int32, windows, others []Window, table []T) (found int) {
	return tallyGo(reach, marked, first, windows, others, table)
}

func hash(hashes []uint32, packed []byte, k int) {
	hashGo(hashes, packed, k)
}

func minima(found, hashes []uint32, width int) (n int) {
	return minimaGo(found, hashes, width)
}

func tallyFours(parts *[2]counts, fours []Fours) {
	tallyFoursGo(parts, fours)
}

func above(places, values []int32, limit int32) (found int) {
	return aboveGo(places, values, limit)
}
