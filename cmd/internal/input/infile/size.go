package infile

import "os"

// TotalSize returns the size of the files, or 0 if one is a pipe.
func TotalSize(files []string) (total int64) {
	if len(files) == 0 {
		files = []string{"-"}
	}
	for _, name := range files {
		info, err := os.Stat(name)
		if name == "-" {
			info, err = os.Stdin.Stat()
		}
		if err != nil || !info.Mode().IsRegular() {
			return 0
		}
		total += info.Size()
	}
	return total
}
