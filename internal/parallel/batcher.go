package parallel

import (
	"sync"
	"time"
)

// Batcher gathers results into batches, which are printed on other threads while the caller goes
// back for more. Copying a result costs a small part of printing it.
type Batcher[B any] struct {
	Current *B  // the caller appends to it, and then calls Added
	bytes   int // about what Current will print
	since   time.Time
	spare   sync.Pool
	writer  *Writer
	drain   func(text []byte, batch *B) []byte
}

// NewBatcher returns a Batcher whose drain appends a batch to text, and empties the batch.
func NewBatcher[B any](out Output, threads int, drain func([]byte, *B) []byte) *Batcher[B] {
	return &Batcher[B]{
		Current: new(B),
		since:   time.Now(),
		spare:   sync.Pool{New: func() any { return new(B) }},
		writer:  NewWriter(out, threads),
		drain:   drain,
	}
}

// Added notes that Current has grown by about so many printed bytes, and sends it off if it is full.
func (b *Batcher[B]) Added(bytes int) error {
	const full = 256 << 10 // a large write that still fits the cache
	if b.bytes += bytes; b.bytes < full {
		return nil
	}
	return b.send()
}

// Pause is called between deliveries, so that slow work shows its rows as they come.
func (b *Batcher[B]) Pause() error {
	const patience = 100 * time.Millisecond
	if time.Since(b.since) < patience {
		return nil
	}
	return b.send()
}

func (b *Batcher[B]) send() error {
	batch := b.Current
	b.Current, _ = b.spare.Get().(*B)
	b.bytes, b.since = 0, time.Now()
	return b.writer.Go(func(piece *Piece) error {
		piece.Text = b.drain(piece.Text, batch)
		b.spare.Put(batch)
		return nil
	})
}

// Flush returns when all that was given is written.
func (b *Batcher[B]) Flush() error {
	_ = b.send() // the writer's Flush returns its first error
	return b.writer.Flush()
}
