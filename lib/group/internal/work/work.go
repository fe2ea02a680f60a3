// Package work runs the loops of every stage on all threads, and adds up their progress.
package work

import (
	"context"
	"sync"

	"wad/internal/parallel"
)

// Pool is the threads of one call, and how far it has come.
type Pool struct {
	Ctx     context.Context
	Threads int
	// Report, if set, is told what fraction of the call is done, by one goroutine at a time.
	Report func(fraction float64)

	lock     sync.Mutex
	from, to float64 // the part of the whole that the current step covers
	latest   float64
}

// Step starts a step that takes this share of the work that is left.
func (p *Pool) Step(share float64) {
	p.from = p.to
	p.to += float64((1 - p.to) * share)
}

// Reach reports that this fraction of the current step is done.
func (p *Pool) Reach(fraction float64) {
	if p.Report == nil {
		return
	}
	p.lock.Lock()
	defer p.lock.Unlock()
	p.latest = max(p.latest, p.from+float64((p.to-p.from)*fraction))
	p.Report(p.latest)
}

// Each calls do for 0 to n−1 on all threads, and returns the error of the lowest that has one.
func (p *Pool) Each(n int, do func(worker, i int) error) error {
	batchSize := min(max(n/(16*p.Threads), 1), 256)
	batches := (n + batchSize - 1) / batchSize
	return parallel.Try(p.Ctx, p.Threads, batches, func(worker, batch int) error {
		for i := batch * batchSize; i < min((batch+1)*batchSize, n); i++ {
			if err := do(worker, i); err != nil {
				return err
			}
		}
		p.Reach(float64(batch+1) / float64(batches))
		return nil
	})
}

// PerWorker returns one value from create for each thread.
func PerWorker[T any](threads int, create func() T) []T {
	values := make([]T, threads)
	for i := range values {
		values[i] = create()
	}
	return values
}
