// Package seqstore keeps the sequences of a whole run so that any can be read again, although the
// input may be a pipe. What does not fit a fixed share of memory waits in a temporary file.
package seqstore

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"sync"
)

const blockSize = 1 << 20

// An entry's form is 0 if it is kept as it is. If it is packed, it is 1 more than the bases that fill up its last byte.
const formBits = 3

// Store holds sequences end to end. Once Finish has been called, it is a group.Source.
type Store struct {
	room      int        // the blocks that memory may hold
	blocks    [][]byte   // the start of the sequences
	tail      []byte     // their end, until it is a full block
	file      *os.File   // what lies between
	spare     []byte     // the block before the tail, until it has been written
	written   chan error // of that write, if there is one
	ends      []int64    // of the entries, each above its form
	packed    []byte
	stretches sync.Pool
	size      int64
}

// New returns a Store that holds about so many bytes in memory, or four times as many bases. Close it after use.
func New(memory int64) *Store { return &Store{room: int(memory / blockSize)} }

// Add appends a copy of seq.
func (s *Store) Add(seq []byte) error {
	form := int64(0)
	if s.packed = pack(s.packed, seq); len(s.packed) > 0 {
		seq, form = s.packed, 1+int64(-len(seq)&3)
	}
	s.size += int64(len(seq))
	s.ends = append(s.ends, s.size<<formBits|form)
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
	return cmp.Or(s.putTail(), s.wait())
}

// putTail writes in the background, since that takes as long as reading the input does.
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
	if err := s.wait(); err != nil {
		return err
	}
	s.tail, s.spare, s.written = s.spare[:0], s.tail, make(chan error, 1)
	go func(block []byte, written chan<- error) {
		_, err := s.file.Write(block)
		written <- explain(err)
	}(s.spare, s.written)
	return nil
}

func (s *Store) wait() (err error) {
	if s.written != nil {
		err, s.written = <-s.written, nil
	}
	return err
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
	from, to, form := int64(0), s.ends[i]>>formBits, int(s.ends[i]&(1<<formBits-1))
	if i > 0 {
		from = s.ends[i-1] >> formBits
	}
	if form == 0 {
		return s.appendBytes(buf, from, to)
	}
	// The packed bytes go to the last quarter of the room that their bases need.
	start, size := len(buf), int(to-from)
	buf, err := s.appendBytes(slices.Grow(buf, 4*size)[:start+3*size], from, to)
	unpack(buf[start:])
	return buf[:len(buf)-form+1], err
}

func (s *Store) appendBytes(buf []byte, from, to int64) ([]byte, error) {
	held := int64(len(s.blocks)) * blockSize
	for from < min(to, held) {
		part := s.blocks[from/blockSize][from%blockSize:]
		part = part[:min(int64(len(part)), to-from)]
		buf, from = append(buf, part...), from+int64(len(part))
	}
	if from == to {
		return buf, nil
	}
	buf, err := s.appendFromFile(buf, from-held, int(to-from))
	return buf, explain(err)
}

// A stretch is the part of the file that a goroutine read last.
type stretch struct {
	start int64
	bytes []byte
}

// appendFromFile reads ahead for a caller that goes forwards in small steps, since a call to the system takes
// longer than copying a short read.
func (s *Store) appendFromFile(buf []byte, from int64, size int) ([]byte, error) {
	const ahead = 16 << 10
	if size > ahead/4 {
		buf = slices.Grow(buf, size)[:len(buf)+size]
		_, err := s.file.ReadAt(buf[len(buf)-size:], from)
		return buf, err
	}
	last, _ := s.stretches.Get().(*stretch)
	if last == nil {
		last = &stretch{bytes: make([]byte, 0, ahead)}
	}
	if gap := from - last.start - int64(len(last.bytes)); from < last.start || gap+int64(size) > 0 {
		wanted := size
		if from >= last.start && gap < ahead/8 {
			wanted = ahead
		}
		n, err := s.file.ReadAt(last.bytes[:wanted], from)
		if last.start, last.bytes = from, last.bytes[:n]; n < size {
			return buf, err
		}
	}
	buf = append(buf, last.bytes[from-last.start:][:size]...)
	s.stretches.Put(last)
	return buf, nil
}

// Close frees the temporary file.
func (s *Store) Close() {
	if s.file != nil {
		_ = s.wait()
		_ = s.file.Close()
		_ = os.Remove(s.file.Name())
	}
}
