package pairstream

import (
	"fmt"
	"io"
	"strconv"

	"wad/cmd/internal/formats/seqio"
)

// reader yields pairs that are valid until the next Read, and then io.EOF.
type reader interface {
	Read() (a, b seqio.Record, err error)
	Close() error
}

func (f *Flags) open(warn func(string)) (reader, error) {
	if !f.Strings {
		return seqio.NewPairReader(f.Inputs, f.Flags, warn)
	}
	var pair literals
	for i, text := range f.Inputs {
		seq, err := seqio.Literal(text, f.Flags, warn)
		if err != nil {
			return nil, fmt.Errorf("string %d: %w", i+1, err)
		}
		pair.records[i] = seqio.Record{ID: []byte(strconv.Itoa(i + 1)), Seq: seq}
	}
	return &pair, nil
}

// literals is the one pair of -s.
type literals struct {
	records [2]seqio.Record
	read    bool
}

func (l *literals) Read() (a, b seqio.Record, err error) {
	if l.read {
		return a, b, io.EOF
	}
	l.read = true
	return l.records[0], l.records[1], nil
}

func (*literals) Close() error { return nil }
