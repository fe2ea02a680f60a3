// Package matrixout writes the output formats of wad-matrix.
package matrixout

import (
	"sync"
	"time"

	"wad/cmd/internal/number"
	"wad/cmd/internal/ordered"
)

// Style is how the text formats are written.
type Style struct {
	Digits   number.Digits
	NoHeader bool
	Threads  int
}

// cellBytes is about what a number and its separator take.
func (s Style) cellBytes() int { return int(s.Digits) + 3 }

// batcher gathers results into batches, which are printed on other threads while the caller goes
// back for more. Copying a result costs a small part of printing it.
type batcher[B any] struct {
	current *B
	bytes   int // about what current will print
	since   time.Time
	spare   sync.Pool
	writer  *ordered.Writer
	drain   func(text []byte, batch *B) []byte // appends a batch to text, and empties it
}

func newBatcher[B any](out ordered.Output, threads int, drain func([]byte, *B) []byte) *batcher[B] {
	return &batcher[B]{
		current: new(B),
		since:   time.Now(),
		spare:   sync.Pool{New: func() any { return new(B) }},
		writer:  ordered.NewWriter(out, threads),
		drain:   drain,
	}
}

// added notes that current has grown, and sends it off if it is full.
func (b *batcher[B]) added(bytes int) error {
	const full = 256 << 10 // a large write that still fits the cache
	if b.bytes += bytes; b.bytes < full {
		return nil
	}
	return b.send()
}

// pause is called between deliveries, so that slow work shows its rows as they come.
func (b *batcher[B]) pause() error {
	const patience = 100 * time.Millisecond
	if time.Since(b.since) < patience {
		return nil
	}
	return b.send()
}

func (b *batcher[B]) send() error {
	batch := b.current
	b.current, _ = b.spare.Get().(*B)
	b.bytes, b.since = 0, time.Now()
	return b.writer.Go(func(piece *ordered.Piece) error {
		piece.Text = b.drain(piece.Text, batch)
		b.spare.Put(batch)
		return nil
	})
}

// Flush returns when all that was given is written.
func (b *batcher[B]) Flush() error {
	_ = b.send() // the writer's Flush returns its first error
	return b.writer.Flush()
}
