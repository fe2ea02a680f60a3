package memory

// start is the entry point of a tool that the Makefile has linked.
func start() //nolint:unused // only the linker names it
