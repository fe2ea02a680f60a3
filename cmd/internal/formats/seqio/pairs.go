package seqio

import (
	"errors"
	"fmt"
	"io"

	"wad/cmd/internal/formats/seqtable"
)

// A PairReader streams pairs in constant memory: from one file, records 1 and 2, 3 and 4 and so on,
// which for a table of pairs is row by row; from two, record i of each, or the only record of one
// with each record of the other.
type PairReader struct {
	a, b side // with one file, b is unused
}

// A side is one file of a PairReader.
type side struct {
	*Reader
	kept Record // a copy that outlasts the next Read
}

// NewPairReader reads one or two files, or standard input if there are none.
func NewPairReader(files []string, f Flags, warn func(string)) (*PairReader, error) {
	if len(files) > 2 {
		return nil, fmt.Errorf("pairs come from one file or two, not %d", len(files))
	}
	if err := checkStdin(files); err != nil {
		return nil, err
	}
	r, p := new(PairReader), newPolicy(f, warn)
	p.bare, p.pairs = true, true
	if len(files) == 2 {
		r.a.Reader, r.b.Reader = newReader(files[:1], p), newReader(files[1:], p)
	} else {
		r.a.Reader = newReader(files, p)
		r.a.want = seqtable.Pairs
	}
	return r, nil
}

// Read returns the next pair, or io.EOF. The bytes are valid until the next call, and must not be
// changed.
func (r *PairReader) Read() (a, b Record, err error) {
	if r.b.Reader == nil {
		return r.neighbours()
	}
	a, errA := r.a.next()
	if errA != nil && !errors.Is(errA, io.EOF) {
		return Record{}, Record{}, errA
	}
	b, errB := r.b.next()
	switch {
	case errB != nil && !errors.Is(errB, io.EOF):
		err = errB
	case errA != nil && errB != nil:
		err = io.EOF
	case errA != nil:
		a, err = r.a.ended(&r.b)
	case errB != nil:
		b, err = r.b.ended(&r.a)
	}
	return a, b, err
}

func (r *PairReader) neighbours() (a, b Record, err error) {
	if a, err = r.a.Read(); err != nil {
		return Record{}, Record{}, err
	}
	a = r.a.keep(a)
	if b, err = r.a.Read(); errors.Is(err, io.EOF) {
		err = fmt.Errorf("%s: record %d (%s) is left over: one file must hold an even number of records",
			r.a.file.Name(), r.a.count, a.ID)
	}
	return a, b, err
}

func (s *side) keep(record Record) Record {
	s.kept.ID = append(s.kept.ID[:0], record.ID...)
	s.kept.Seq = append(s.kept.Seq[:0], record.Seq...)
	return s.kept
}

// next reads a record, and keeps the first in case it is the only one.
func (s *side) next() (Record, error) {
	record, err := s.Read()
	if err == nil && s.count == 1 {
		s.keep(record)
	}
	return record, err
}

// ended returns the partner of the record that other has just read, now that s has no more.
func (s *side) ended(other *side) (Record, error) {
	if s.count == 1 {
		return s.kept, nil
	}
	if s.count == 0 && other.count == 1 {
		// One record against each of none is no pairs.
		if _, err := other.Read(); err != nil {
			return Record{}, err
		}
		return Record{}, fmt.Errorf("%s: its records are left over: %s has none", other.file.Name(), s.file.Name())
	}
	return Record{}, fmt.Errorf("%s: record %d (%s) is left over: %s has only %d",
		other.file.Name(), other.count, other.id, s.file.Name(), s.count)
}

// Close releases the open files.
func (r *PairReader) Close() error {
	if r.b.Reader != nil {
		r.b.closeFile()
	}
	return r.a.Close()
}
