package parallel

// Ahead fills batches on a goroutine of its own, while its caller works on an earlier one.
type Ahead[B any] struct {
	full    chan filled[B]
	empty   chan *B
	current filled[B]
}

type filled[B any] struct {
	batch *B
	err   error
}

// NewAhead calls fill on each of so many batches in turn, again and again, until it returns an error or
// Stop is called. Then it calls done.
func NewAhead[B any](batches int, fill func(*B) error, done func()) *Ahead[B] {
	a := &Ahead[B]{full: make(chan filled[B], batches), empty: make(chan *B, batches), current: filled[B]{batch: new(B)}}
	for range batches - 1 {
		a.empty <- new(B)
	}
	go func() {
		defer done()
		for batch := range a.empty {
			err := fill(batch)
			if a.full <- (filled[B]{batch, err}); err != nil {
				return
			}
		}
	}()
	return a
}

// Next returns a batch that is valid until the next call. The error of a fill comes one call after its
// batch, so that nothing before it is lost.
func (a *Ahead[B]) Next() (*B, error) {
	if a.current.err != nil {
		return nil, a.current.err
	}
	a.empty <- a.current.batch
	a.current = <-a.full
	return a.current.batch, nil
}

// Stop does not wait for a fill, which may be blocked on an idle pipe. Next may not be called after it.
func (a *Ahead[B]) Stop() { close(a.empty) }
