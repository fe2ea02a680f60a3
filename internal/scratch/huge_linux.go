package scratch

import "golang.org/x/sys/unix"

// adviseHugePages covers the whole pages around a part of the heap. It is only a hint to the
// system, so a refusal does not matter.
func adviseHugePages(start, size uintptr) {
	const page = 2 << 20
	from, to := start&^(page-1), (start+size+page-1)&^(page-1)
	_, _, _ = unix.Syscall(unix.SYS_MADVISE, from, to-from, unix.MADV_HUGEPAGE)
}
