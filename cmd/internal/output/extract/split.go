package extract

import (
	"bufio"
	"regexp"
)

// A part is one file of a Folder. Reads with and without qualities cannot share a file.
type part struct {
	cluster int
	fastq   bool
}

// partName matches the name of every part, and so the files of an earlier run.
var partName = regexp.MustCompile(`^(cluster(0|[1-9][0-9]*)|noise)\.fast[aq]$`)

// name is made of a number alone, so nothing in the input can lead out of the folder.
func (p part) name() string {
	if p.fastq {
		return clusterName(p.cluster) + ".fastq"
	}
	return clusterName(p.cluster) + ".fasta"
}

// bufferSize returns the memory for the nth part that is begun. The large clusters tend to come
// first; all the parts together take at most 45 MB and 4 kB each.
func bufferSize(n int) int { return min(max(8<<20/n, 4<<10), 256<<10) }

func (f *Folder) add(cluster int, r read) error {
	if err := r.check(); err != nil {
		return err
	}
	p := part{cluster, r.qual != nil}
	w := f.parts[p]
	if w == nil {
		w = newRecordWriter(bufio.NewWriterSize(appender{f, p}, bufferSize(len(f.parts)+1)))
		f.parts[p] = w
	}
	w.write(r)
	return f.err
}

// An appender opens its file for each write, so that there may be more parts than a process may have open.
type appender struct {
	folder *Folder
	part   part
}

func (a appender) Write(p []byte) (int, error) {
	if err := a.folder.appendTo(a.part.name(), p); err != nil {
		a.folder.err = err
		return 0, err
	}
	return len(p), nil
}

// Mixed reports whether some of the reads have qualities and some have none.
func (f *Folder) Mixed() bool {
	kinds := map[bool]bool{}
	for p := range f.parts {
		kinds[p.fastq] = true
	}
	return len(kinds) > 1
}

// Finish writes out what is buffered, but for the clusters that are left out. The files still lack their names.
func (f *Folder) Finish(leftOut []int) error {
	for _, cluster := range leftOut {
		delete(f.parts, part{cluster, false})
		delete(f.parts, part{cluster, true})
	}
	for _, w := range f.parts {
		if err := w.out.Writer.Flush(); err != nil {
			return err
		}
	}
	return f.syncIfReplacing()
}
