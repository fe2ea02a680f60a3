package scratch

import "unsafe"

// Large is make for slices that may run to megabytes. It asks for huge pages, which take a
// fraction of the time to fault in; for a small set, faults would otherwise outweigh the work.
func Large[T any](n int) []T {
	const worthwhile = 64 << 10
	s := make([]T, n)
	if n > 0 {
		if size := uintptr(n) * unsafe.Sizeof(s[0]); size >= worthwhile {
			adviseHugePages(uintptr(unsafe.Pointer(&s[0])), size)
		}
	}
	return s
}
