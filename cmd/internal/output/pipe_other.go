//go:build !linux

package output

import "os"

func widenPipe(*os.File) {}
