// Package readset holds a run's reads as lib/variant takes them: bases and qualities in a store,
// and each record's size, sample and group.
package readset

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"wad/cmd/internal/cli/memory"
	"wad/cmd/internal/formats/clustertable"
	"wad/cmd/internal/formats/seqio"
	"wad/cmd/internal/input/samples"
	"wad/cmd/internal/input/seqstore"
	"wad/lib/variant"
)

// heldInMemory bounds the bytes of bases and qualities that are kept out of the temporary files.
const heldInMemory = 128 << 20

// InParts is the advice for an input that is too large.
const InParts = "run some of the samples at a time, and join the tables with --merge"

// A Set is a variant.Source. Close it after use.
type Set struct {
	// Records has one for each sample of each record of the input.
	Records []variant.Record
	Reads   int64    // the sum of their sizes
	Samples []string // the names, as the input has them
	// Clusters has the table's number of each group. It is nil without a table.
	Clusters []int
	IDs      []string // of the input's records; nil unless they were asked for

	inputs []int32 // the record of the input that each of Records is of
	// The bases are apart from the qualities, since they can be packed, and are read more often.
	bases, qualities *seqstore.Store
	qual             []byte
}

// Input is what a Set is read from.
type Input struct {
	Reads   *seqio.Reader
	Files   []string // what Reads reads; "-" is standard input
	Samples *samples.Set
	Table   *clustertable.Table // gives the groups, unless it is nil
	KeepIDs bool
}

// Read reads the input to its end.
func Read(in Input) (*Set, error) {
	s := &Set{bases: seqstore.New(heldInMemory / 4), qualities: seqstore.New(heldInMemory / 2)}
	if err := s.fill(in); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

func (s *Set) fill(in Input) error {
	for {
		record, group, err := in.next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return err
		}
		if err := s.add(&record, group, in.Samples); err != nil {
			return in.Reads.Errorf("%w", err)
		}
		if in.KeepIDs {
			s.IDs = append(s.IDs, string(record.ID))
		}
		if err := s.keep(record); err != nil {
			return err
		}
	}
	names, places, err := in.Samples.Finish(in.Reads.FirstReadGroup)
	if err != nil {
		return err
	}
	s.Samples = names
	for i := range s.Records {
		s.Records[i].Sample = places[s.Records[i].Sample]
	}
	if in.Table != nil {
		s.closeGaps()
	}
	return cmp.Or(s.bases.Finish(), s.qualities.Finish())
}

func (s *Set) add(record *seqio.Record, group int, names *samples.Set) error {
	shares, err := names.Of(record)
	for _, share := range shares {
		if err := s.checkLimits(len(record.Seq), share.Reads); err != nil {
			return err
		}
		s.Reads += share.Reads
		s.inputs = append(s.inputs, int32(s.bases.Len()))
		s.Records = append(s.Records, variant.Record{
			Size: share.Reads, Sample: share.Sample, Group: group, Haplotype: uint8(record.Haplotype()),
		})
	}
	return err
}

// next returns a record and its cluster, or io.EOF.
func (in Input) next() (_ seqio.Record, cluster int, _ error) {
	record, err := in.Reads.Read()
	if in.Table == nil || err != nil && !errors.Is(err, io.EOF) {
		return record, variant.None, err
	}
	row, tableErr := in.Table.Next()
	if tableErr == nil {
		tableErr = in.Table.Match(row, record.ID, in.Files[record.File])
	}
	switch {
	case tableErr != nil:
		return record, 0, tableErr
	case row == nil:
		return record, 0, io.EOF
	}
	return record, row.Cluster, nil
}

// checkLimits refuses a run as soon as it is known to be too large, and not after all has been read.
func (s *Set) checkLimits(length int, size int64) error {
	const leastPerRecord, checkEvery = 24, 1 << 16 // the bytes are those of its assignment
	if err := checkLength(length); err != nil {
		return err
	}
	switch count := len(s.Records) + 1; {
	case count > variant.MaxRecords:
		return fmt.Errorf("the input has more than %d records, which is the limit; %s", variant.MaxRecords, InParts)
	case s.Reads+size < 0:
		return errors.New("the abundances add up to more than 9.2e18")
	case count%checkEvery == 0:
		return memory.Check(int64(count)*leastPerRecord, "the input up to here", InParts)
	}
	return nil
}

func checkLength(length int) error {
	if length > variant.MaxLength {
		return fmt.Errorf("it has %d bases, and the limit for a read is %d", length, variant.MaxLength)
	}
	return nil
}

func (s *Set) keep(record seqio.Record) error {
	if record.Placeholder {
		return cmp.Or(s.bases.Add(nil), s.qualities.Add(nil))
	}
	s.qual = record.AppendQual(s.qual[:0])
	return cmp.Or(s.bases.Add(record.Seq), s.qualities.Add(s.qual))
}

// closeGaps numbers the groups from 0, since a table's numbers may be of any size.
func (s *Set) closeGaps() {
	used := map[int]bool{}
	for _, r := range s.Records {
		used[r.Group] = true
	}
	delete(used, variant.None)
	s.Clusters = slices.Sorted(maps.Keys(used))
	for i, r := range s.Records {
		if r.Group != variant.None {
			s.Records[i].Group, _ = slices.BinarySearch(s.Clusters, r.Group)
		}
	}
}

// Append implements variant.Source.
func (s *Set) Append(seq, qual []byte, i int) ([]byte, []byte, error) {
	seq, err := s.bases.Append(seq, int(s.inputs[i]))
	if err == nil && qual != nil {
		qual, err = s.qualities.Append(qual, int(s.inputs[i]))
	}
	return seq, qual, err
}

// Close frees the temporary files.
func (s *Set) Close() {
	s.bases.Close()
	s.qualities.Close()
}
