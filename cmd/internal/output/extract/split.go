package extract

import (
	"bufio"
	"regexp"

	"wad/cmd/internal/output"
)

// A Split is a folder with the reads of each cluster in a file.
type Split struct {
	*output.Folder
	parts map[part]*recordWriter
	err   error // of the latest write that failed
}

// CreateSplit is as output.CreateFolder. Call Finish before Commit.
func CreateSplit(name string) (*Split, error) {
	folder, err := output.CreateFolder(name, partName.MatchString)
	return &Split{Folder: folder, parts: map[part]*recordWriter{}}, err
}

// A part is one file of a Split. Reads with and without qualities cannot share a file.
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

func (s *Split) add(cluster int, r read) error {
	if err := r.check(); err != nil {
		return err
	}
	p := part{cluster, r.qual != nil}
	w := s.parts[p]
	if w == nil {
		w = newRecordWriter(bufio.NewWriterSize(appender{s, p.name()}, bufferSize(len(s.parts)+1)))
		s.parts[p] = w
	}
	w.write(r)
	return s.err
}

type appender struct {
	split *Split
	file  string
}

func (a appender) Write(p []byte) (int, error) {
	if err := a.split.Append(a.file, p); err != nil {
		a.split.err = err
		return 0, err
	}
	return len(p), nil
}

// Mixed reports whether some of the reads have qualities and some have none.
func (s *Split) Mixed() bool {
	kinds := map[bool]bool{}
	for p := range s.parts {
		kinds[p.fastq] = true
	}
	return len(kinds) > 1
}

// Finish writes out what is buffered, but for the clusters that are left out. The files still lack their names.
func (s *Split) Finish(leftOut []int) error {
	for _, cluster := range leftOut {
		for _, p := range []part{{cluster, false}, {cluster, true}} {
			delete(s.parts, p)
			s.LeaveOut(p.name())
		}
	}
	for _, w := range s.parts {
		if err := w.out.Writer.Flush(); err != nil {
			return err
		}
	}
	return nil
}
