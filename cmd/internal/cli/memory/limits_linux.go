package memory

import (
	"fmt"
	"math"
	"os"

	"golang.org/x/sys/unix"
)

func swap() int64 {
	var info unix.Sysinfo_t
	if unix.Sysinfo(&info) != nil {
		return 0
	}
	return int64(info.Totalswap) * int64(info.Unit)
}

// processLimits returns how far ulimit lets the heap grow, given the bytes that it has mapped. The
// limits count addresses, of which Go reserves over a gigabyte that it never fills.
func processLimits(mapped int64) []limit {
	var limits []limit
	for _, l := range []struct {
		resource int
		column   int   // of /proc/self/statm, which has what counts against the limit
		spare    int64 // what the heap may have reserved and not yet mapped
		source   string
	}{
		{unix.RLIMIT_AS, 0, 64 << 20, "under ulimit -v"},
		{unix.RLIMIT_DATA, 5, 0, "under ulimit -d"},
	} {
		var rlimit unix.Rlimit
		if unix.Getrlimit(l.resource, &rlimit) != nil || rlimit.Cur > math.MaxInt64/2 {
			continue
		}
		bytes := int64(rlimit.Cur)
		var pages [6]int64
		statm, _ := os.ReadFile("/proc/self/statm")
		if _, err := fmt.Sscan(string(statm), &pages[0], &pages[1], &pages[2], &pages[3], &pages[4], &pages[5]); err == nil {
			bytes += mapped + l.spare - pages[l.column]*int64(os.Getpagesize())
		}
		limits = append(limits, limit{budget{bytes, bytes}, l.source})
	}
	return limits
}
