// Package scratch reuses slices from one call to the next, so that hot paths do not allocate.
package scratch

// Sized returns a slice of length n, in the memory of s if that is large enough. Its contents
// are unspecified.
func Sized[T any](s []T, n int) []T {
	if n <= cap(s) {
		return s[:n]
	}
	// The slack spares a reallocation for each slightly longer input.
	return Large[T](n + min(n/2, 4096))[:n]
}

// Zeroed is Sized with every element zero.
func Zeroed[T any](s []T, n int) []T {
	if n > cap(s) {
		return Sized(s, n)
	}
	s = s[:n]
	clear(s)
	return s
}

// Grown returns s with room for n more. Unlike append it doubles even a large slice, which halves
// the fresh memory that growing takes.
func Grown[T any](s []T, n int) []T {
	if len(s)+n <= cap(s) {
		return s
	}
	return append(Large[T](2*len(s) + n)[:0], s...)
}
