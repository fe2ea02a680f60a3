package seqio

import (
	"errors"
	"io"
	"slices"

	"wad/cmd/internal/formats/regions"
)

// mostOpen is how many files are read side by side. Any more are read whole, before the first region.
const mostOpen = 128

// A RegionReader reads all files side by side, so that a region is done with as soon as each has passed it.
type RegionReader struct {
	*regions.Set
	// OnBytes is as that of a Reader.
	OnBytes func(n int64)

	*policy
	readers []*Reader
}

// NewRegionReader needs flags that have regions, and at least one file.
func NewRegionReader(files []string, f Flags, warn func(string)) *RegionReader {
	r := &RegionReader{Set: f.regions, policy: newPolicy(f, warn)}
	for i := range files {
		reader := newReader(files[i:i+1], r.policy)
		reader.opened, reader.sideBySide = i, true
		r.readers = append(r.readers, reader)
	}
	return r
}

// Each gives every record to use, those of one file in its order. It calls passed for each region once all its
// records have come: along the chromosomes of the first file, so that sorted files are never far ahead.
func (r *RegionReader) Each(use func(*Reader, Record) error, passed func(region int) error) error {
	defer func() {
		for _, reader := range r.readers {
			reader.closeFile()
		}
	}()
	readWhile := func(reader *Reader, more func() bool) error {
		reader.OnBytes = r.OnBytes
		for reader.err == nil && more() {
			record, err := reader.Read()
			if err == nil {
				err = use(reader, record)
			}
			if err != nil && !errors.Is(err, io.EOF) {
				return err
			}
		}
		return nil
	}
	for i, reader := range r.readers {
		if err := readWhile(reader, func() bool { return reader.count == 0 || i >= mostOpen }); err != nil {
			return err
		}
	}
	for _, chrom := range r.chromsInOrder() {
		for region, span := r.On(chrom).From, r.On(chrom); region < span.To; region++ {
			for _, reader := range r.readers[:min(len(r.readers), mostOpen)] {
				if err := readWhile(reader, func() bool { return !reader.aligned.cutter.hasPassed(&r.All[region]) }); err != nil {
					return err
				}
			}
			if err := passed(region); err != nil {
				return err
			}
		}
	}
	// What is left has no region, but it may be damaged or out of order, and a pipe's writer must be let finish.
	for _, reader := range r.readers {
		if err := readWhile(reader, func() bool { return true }); err != nil {
			return err
		}
	}
	return r.checkAligned()
}

func (r *RegionReader) chromsInOrder() []string {
	chroms := slices.Clone(r.Chroms)
	if first := r.readers[0].aligned; first != nil {
		slices.SortStableFunc(chroms, func(a, b string) int { return first.header.ranks[a] - first.header.ranks[b] })
	}
	return chroms
}

// FirstReadGroup returns the first in the header of a file that has been read, or nil.
func (p *policy) FirstReadGroup(file int) *ReadGroup { return p.readGroups[file] }
