// Package ordered makes the pieces of an output on several threads and writes them in order.
package ordered

import (
	"io"
	"sync/atomic"
)

// Output is flushed after every piece, so a run that fails has written whole pieces only.
type Output interface {
	io.Writer
	Flush() error
}

// Writer runs jobs and writes what they make in the order they were given, up to the first error.
// One goroutine calls its methods.
type Writer struct {
	out     Output
	workers chan int      // numbers of the idle workers
	buffers chan []byte   // more than the workers, so that writing overlaps with work
	last    chan struct{} // closed when the newest piece is written
	failure atomic.Pointer[error]
}

// NewWriter returns a Writer that runs up to threads jobs at once.
func NewWriter(out Output, threads int) *Writer {
	w := &Writer{
		out:     out,
		workers: make(chan int, threads),
		buffers: make(chan []byte, 2*threads+2),
		last:    make(chan struct{}),
	}
	for worker := range threads {
		w.workers <- worker
	}
	for range cap(w.buffers) {
		w.buffers <- nil
	}
	close(w.last)
	return w
}

// Piece is one job's part of the output.
type Piece struct {
	Text   []byte // the job appends to it
	Worker int    // below threads, and held by no other running job

	writer *Writer
	turn   <-chan struct{}
}

// Go starts a job as soon as a worker is idle. What a job appends before it fails is written.
// Go returns the first error so far, after which there is no point in going on.
func (w *Writer) Go(job func(*Piece) error) error {
	// Workers are taken in order, so a job that waits in Spill never starves an earlier one.
	piece := &Piece{Text: <-w.buffers, Worker: <-w.workers, writer: w, turn: w.last}
	written := make(chan struct{})
	w.last = written
	go func() {
		var err error
		if w.err() == nil {
			err = job(piece)
		}
		w.workers <- piece.Worker
		piece.write()
		w.fail(err)
		close(written)
		w.buffers <- piece.Text
	}()
	return w.err()
}

// Flush returns when every piece is written.
func (w *Writer) Flush() error {
	<-w.last
	return w.err()
}

// Spill writes Text if it has grown large, first waiting for the pieces before it. A job with no
// bound on its output calls it between rows, and stops if it returns false.
func (p *Piece) Spill() bool {
	const large = 1 << 20
	return len(p.Text) < large || p.write()
}

func (p *Piece) write() bool {
	<-p.turn
	w := p.writer
	if w.err() == nil && len(p.Text) > 0 {
		_, err := w.out.Write(p.Text)
		w.fail(err)
		w.fail(w.out.Flush())
	}
	p.Text = p.Text[:0]
	return w.err() == nil
}

func (w *Writer) fail(err error) {
	if err != nil {
		first := err // a copy, so that only a failure allocates
		w.failure.CompareAndSwap(nil, &first)
	}
}

func (w *Writer) err() error {
	if err := w.failure.Load(); err != nil {
		return *err
	}
	return nil
}
