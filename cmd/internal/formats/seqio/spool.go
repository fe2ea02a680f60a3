package seqio

import (
	"bufio"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"os"
)

// Spool holds a whole stream, for output that must state its number of rows first. The input may
// be a pipe, which can be neither measured nor read twice; so what does not fit in memory waits in
// a temporary file. The zero value is empty. Close it after use.
type Spool struct {
	Count int // of queries

	held    []Batch
	file    *os.File
	encoder *gob.Encoder
}

// Fill takes in a stream, holding about memory bytes of it and putting the rest on disk.
func (s *Spool) Fill(stream Stream, memory int) error {
	return stream(func(batch Batch) error {
		const overhead = 64 // of a query in memory
		s.Count += len(batch.IDs)
		for i, seq := range batch.Seqs {
			memory -= len(batch.IDs[i]) + len(seq) + overhead
		}
		if memory >= 0 {
			s.held = append(s.held, batch)
		} else if err := s.store(batch); err != nil {
			return fmt.Errorf("cannot keep the queries in a temporary file (set TMPDIR, or use a text --format): %w", err)
		}
		return nil
	})
}

func (s *Spool) store(batch Batch) error {
	if s.file == nil {
		file, err := os.CreateTemp("", "wad-queries-")
		if err != nil {
			return err
		}
		_ = os.Remove(file.Name()) // so that no crash can leave it; on Windows, Close removes it
		s.file, s.encoder = file, gob.NewEncoder(file)
	}
	return s.encoder.Encode(batch)
}

// Replay is the Stream that Fill took in.
func (s *Spool) Replay(use func(Batch) error) error {
	for _, batch := range s.held {
		if err := use(batch); err != nil {
			return err
		}
	}
	if s.file == nil {
		return nil
	}
	if _, err := s.file.Seek(0, io.SeekStart); err != nil {
		return err
	}
	for decoder := gob.NewDecoder(bufio.NewReader(s.file)); ; {
		var batch Batch
		if err := decoder.Decode(&batch); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return fmt.Errorf("cannot read the queries back: %w", err)
		}
		if err := use(batch); err != nil {
			return err
		}
	}
}

// Close frees the temporary file.
func (s *Spool) Close() {
	if s.file != nil {
		_ = s.file.Close()
		_ = os.Remove(s.file.Name())
	}
}
