package output

import (
	"os"

	"golang.org/x/sys/unix"
)

// widenPipe lets a pipe hold a megabyte, so that its two ends take turns less often. It fails,
// harmlessly, on any other file.
func widenPipe(file *os.File) {
	_, _ = unix.FcntlInt(file.Fd(), unix.F_SETPIPE_SZ, 1<<20)
}
