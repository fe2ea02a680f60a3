//go:build !amd64

package align

func rowsLoop() rowsFunc { return fillRowsGo }
