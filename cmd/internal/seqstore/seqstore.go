// Package seqstore keeps the sequences of a whole run so that any can be read again, although the
// input may be a pipe. What does not fit a fixed share of memory waits in a temporary file.
package seqstore

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
)

const blockSize = 4 << 20

// Store holds sequences end to end. Once Finish has been called, it is a group.Source.
type Store struct {
	room   int      // the blocks that memory may hold
	blocks [][]byte // the start of the sequences
	tail   []byte   // their end, until it is a full block
	file   *os.File // what lies between
	ends   []int64
	size   int64
}

// New returns a Store that holds about so many bytes of sequence in memory. Close it after use.
func New(memory int64) *Store { return &Store{room: int(memory / blockSize)} }

// Add appends a copy of seq.
func (s *Store) Add(seq []byte) error {
	s.size += int64(len(seq))
	s.ends = append(s.ends, s.size)
	for len(seq) > 0 {
		n := min(len(seq), blockSize-len(s.tail))
		if s.tail, seq = append(s.tail, seq[:n]...), seq[n:]; len(s.tail) == blockSize {
			if err := s.putTail(); err != nil {
				return err
			}
		}
	}
	return nil
}

// Finish ends the adding.
func (s *Store) Finish() error {
	if s.file == nil {
		s.room++
	}
	return s.putTail()
}

func (s *Store) putTail() (err error) {
	if s.file == nil && len(s.blocks) < s.room {
		s.blocks = append(s.blocks, s.tail)
		s.tail = make([]byte, 0, len(s.tail))
		return nil
	}
	if s.file == nil {
		if s.file, err = os.CreateTemp("", "wad-reads-"); err != nil {
			return explain(err)
		}
		_ = os.Remove(s.file.Name()) // so that no error or signal can leave it; on Windows, Close removes it
	}
	_, err = s.file.Write(s.tail)
	s.tail = s.tail[:0]
	return explain(err)
}

func explain(err error) error {
	if err == nil {
		return nil
	}
	if onPath := new(fs.PathError); errors.As(err, &onPath) {
		err = onPath.Err // the file's name would mean nothing to anyone
	}
	return fmt.Errorf("cannot keep the reads in %s: %w; set TMPDIR to a folder with room for them, uncompressed", os.TempDir(), err)
}

// Len returns the number of sequences.
func (s *Store) Len() int { return len(s.ends) }

// Append appends sequence i to buf.
func (s *Store) Append(buf []byte, i int) ([]byte, error) {
	from, to := int64(0), s.ends[i]
	if i > 0 {
		from = s.ends[i-1]
	}
	held := int64(len(s.blocks)) * blockSize
	for from < min(to, held) {
		part := s.blocks[from/blockSize][from%blockSize:]
		part = part[:min(int64(len(part)), to-from)]
		buf, from = append(buf, part...), from+int64(len(part))
	}
	if from == to {
		return buf, nil
	}
	start := len(buf)
	buf = slices.Grow(buf, int(to-from))[:start+int(to-from)]
	_, err := s.file.ReadAt(buf[start:], from-held)
	return buf, explain(err)
}

// Close frees the temporary file.
func (s *Store) Close() {
	if s.file != nil {
		_ = s.file.Close()
		_ = os.Remove(s.file.Name())
	}
}
