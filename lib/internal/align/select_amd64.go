package align

import (
	"sync"

	"wad/lib/internal/kernel"
)

// rowsLoop returns the vector loop unless the kernel in use is the one in Go. Each of the others needs AVX2.
var rowsLoop = sync.OnceValue(func() rowsFunc {
	if k, err := kernel.Select(); err != nil || kernel.Scalar(k) {
		return fillRowsGo
	}
	return fillRowsAVX2
})
