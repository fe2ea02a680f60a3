package seqio

import (
	"errors"
	"fmt"
	"io"
	"os"
	"sync/atomic"
	"time"

	"wad/cmd/internal/formats/bamindex"
	"wad/cmd/internal/input/infile"
)

// A skipper lets the scan of a sorted BAM file jump ahead by its index. It only ever jumps beyond what
// has been read, so the records are those that a plain scan gives.
type skipper struct {
	*bamindex.Index
	name    string // of the index
	onBytes func(n int64)
	// reached is how far into the file the present stream has read, which it does ahead of its use.
	reached *atomic.Int64
	resumed *infile.Reader // nil before the first jump
}

// countInto returns an onBytes that also adds to reached.
func countInto(reached *atomic.Int64, onBytes func(n int64)) func(n int64) {
	return func(n int64) {
		reached.Add(n)
		if onBytes != nil {
			onBytes(n)
		}
	}
}

// newSkipper returns nil if a file has no index that can be trusted.
func newSkipper(bam string, header *samHeader, warn func(string)) *skipper {
	name := bamindex.Find(bam)
	if name == "" || !header.sorted {
		return nil
	}
	index, err := readIndex(bam, name)
	if err == nil && index.References() != len(header.references) {
		err = errors.New("it is of another file")
	}
	if err != nil {
		warn(fmt.Sprintf("%s is not used, since %v; all of %s is read, and samtools index would spare that", name, err, bam))
		return nil
	}
	return &skipper{Index: index, name: name}
}

func readIndex(bam, name string) (*bamindex.Index, error) {
	// samtools sort --write-index closes the index a moment before the BAM file.
	const moment = time.Second
	indexInfo, err := os.Stat(name)
	if err != nil {
		return nil, err
	}
	if info, err := os.Stat(bam); err != nil || info.ModTime().Sub(indexInfo.ModTime()) > moment {
		return nil, errors.New("it is older than its BAM file")
	}
	data, err := os.ReadFile(name)
	if err != nil {
		return nil, err
	}
	return bamindex.Parse(data)
}

func (p *bamRecords) skipTo(reference, pos int) error {
	s := p.skipper
	if s == nil {
		return nil
	}
	for ; reference < s.References(); reference, pos = reference+1, 0 {
		offset, hasReads := s.Before(reference, pos)
		if !hasReads {
			continue
		}
		if offset.Block() > s.reached.Load() {
			return p.jump(offset)
		}
		return nil
	}
	return io.EOF
}

func (p *bamRecords) jump(to bamindex.Offset) (err error) {
	s := p.skipper
	if s.onBytes != nil {
		s.onBytes(to.Block() - s.reached.Load())
	}
	s.close()
	s.reached = new(atomic.Int64)
	s.reached.Store(to.Block())
	s.resumed, err = infile.ResumeBAM(p.file, to.Block(), countInto(s.reached, s.onBytes))
	if err != nil {
		return fmt.Errorf("%w, where %s points; if that is of another file, remove it", err, s.name)
	}
	p.in = s.resumed.BAM()
	if _, err := p.in.Discard(to.Within()); err != nil {
		return p.explain(err)
	}
	return nil
}

func (s *skipper) close() {
	if s != nil && s.resumed != nil {
		_ = s.resumed.Close() // it cannot fail
	}
}
