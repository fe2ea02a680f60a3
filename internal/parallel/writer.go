package parallel

import (
	"cmp"
	"io"
)

// Output is flushed after every piece, so a run that fails has written whole pieces only.
type Output interface {
	io.Writer
	Flush() error
}

// Writer is a Pipeline whose jobs make the pieces of an output.
type Writer struct {
	out      Output
	pipeline *Pipeline
	pieces   []Piece // one for each slot
}

// NewWriter returns a Writer that runs up to threads jobs at once.
func NewWriter(out Output, threads int) *Writer {
	slots := 2*threads + 2 // more than the workers, so that writing overlaps with work
	return &Writer{out, NewPipeline(threads, slots), make([]Piece, slots)}
}

// Piece is one job's part of the output.
type Piece struct {
	Text []byte // the job appends to it
	Job

	out Output
	_   [64]byte // keeps the Text of two threads out of one cache line
}

// Go starts a job as soon as a worker is idle. What a job appends before it fails is written.
// Go returns the first error so far, after which there is no point in going on.
func (w *Writer) Go(job func(*Piece) error) error {
	var piece *Piece
	var err error
	return w.pipeline.Go(func(j Job) {
		piece = &w.pieces[j.slot]
		piece.Job, piece.out = j, w.out
		err = job(piece)
	}, func() error { return cmp.Or(piece.write(), err) })
}

// Flush returns when every piece is written.
func (w *Writer) Flush() error { return w.pipeline.Wait() }

// Spill writes Text if it has grown large, first waiting for the pieces before it. A job with no
// bound on its output calls it between rows, and stops if it returns false.
func (p *Piece) Spill() bool {
	const large = 1 << 20
	if len(p.Text) < large {
		return true
	}
	written := p.inTurn(p.write)
	p.Text = p.Text[:0]
	return written
}

func (p *Piece) write() error {
	if len(p.Text) == 0 {
		return nil
	}
	_, err := p.out.Write(p.Text)
	p.Text = p.Text[:0]
	return cmp.Or(err, p.out.Flush())
}
