//go:build !linux

package memory

// swap is a generous guess, since macOS and Windows grow theirs on demand.
func swap() int64 { return 64 << 30 }

func processLimits(int64) []limit { return nil }
