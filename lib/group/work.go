package group

import (
	"context"
	"sync"

	"wad/internal/parallel"
)

// A meter turns the progress of each stage into that of the whole call.
type meter struct {
	report   func(float64)
	lock     sync.Mutex
	from, to float64 // the part of the whole that the current stage covers
	latest   float64
}

// stage starts a stage that takes this share of the work that is left.
func (m *meter) stage(share float64) {
	m.from = m.to
	m.to += (1 - m.to) * share
}

func (m *meter) set(fraction float64) {
	if m.report == nil {
		return
	}
	m.lock.Lock()
	defer m.lock.Unlock()
	m.latest = max(m.latest, m.from+(m.to-m.from)*fraction)
	m.report(m.latest)
}

// each calls do for 0 to n−1 on all threads, and returns the error of the lowest that has one.
func each(ctx context.Context, threads, n int, progress *meter, do func(worker, i int) error) error {
	batchSize := min(max(n/(16*threads), 1), 256)
	batches := (n + batchSize - 1) / batchSize
	return parallel.Try(ctx, threads, batches, func(worker, batch int) error {
		for i := batch * batchSize; i < min((batch+1)*batchSize, n); i++ {
			if err := do(worker, i); err != nil {
				return err
			}
		}
		progress.set(float64(batch+1) / float64(batches))
		return nil
	})
}

func (r *run) each(n int, do func(worker, i int) error) error {
	return each(r.ctx, r.Threads, n, &r.progress, do)
}

// perWorker returns one value from create for each thread.
func perWorker[T any](threads int, create func() T) []T {
	values := make([]T, threads)
	for i := range values {
		values[i] = create()
	}
	return values
}

func (r *run) reserve(bytes int64) error {
	if r.Reserve == nil {
		return nil
	}
	return r.Reserve(bytes)
}
