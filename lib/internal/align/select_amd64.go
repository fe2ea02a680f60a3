package align

import "wad/lib/internal/kernel"

// rowsLoop returns the vector loop unless the kernel in use is the one in Go. Each of the others needs AVX2.
func rowsLoop() rowsFunc {
	if kernel.Scalar(kernel.Chosen()) {
		return fillRowsGo
	}
	return fillRowsAVX2
}
