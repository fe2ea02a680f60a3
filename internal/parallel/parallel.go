// Package parallel spreads work over goroutines, with results that do not depend on their number.
//
// For and Ordered run a known number of tasks. A Pipeline runs jobs as they come; Writer is one that
// writes their text in order, and Batcher gathers small results into jobs for a Writer.
package parallel

import (
	"context"
	"sync"
	"sync/atomic"
)

// For runs do(worker, task) for each task below tasks, on workers numbered below threads. It stops
// early only if ctx ends, and then returns its error.
func For(ctx context.Context, threads, tasks int, do func(worker, task int)) error {
	var next atomic.Int64
	work := func(worker int) {
		for ctx.Err() == nil {
			task := int(next.Add(1)) - 1
			if task >= tasks {
				return
			}
			do(worker, task)
		}
	}
	var wg sync.WaitGroup
	for worker := 1; worker < min(threads, tasks); worker++ {
		wg.Go(func() { work(worker) })
	}
	work(0)
	wg.Wait()
	return ctx.Err()
}

// Slots returns how many results Ordered holds at once.
func Slots(threads int) int { return 2*threads + 1 }

// Ordered is For with results: do fills one, and emit gets each in the order of the tasks, on the
// caller's goroutine. Results are reused. The error returned is that of the first task to have one.
func Ordered[R any](ctx context.Context, threads, tasks int, do func(worker, task int, result *R) error, emit func(task int, result *R) error) error {
	type slot struct {
		result R
		done   chan error
	}
	slots := make([]slot, min(Slots(threads), tasks))
	todo := make(chan int, len(slots))
	for task := range slots {
		slots[task].done = make(chan error, 1)
		todo <- task
	}

	var workers sync.WaitGroup
	var stopped atomic.Bool
	for worker := range min(threads, tasks) {
		workers.Go(func() {
			for task := range todo {
				if s := &slots[task%len(slots)]; !stopped.Load() {
					s.done <- do(worker, task, &s.result)
				}
			}
		})
	}
	defer func() {
		stopped.Store(true)
		close(todo)
		workers.Wait()
	}()

	for task := range tasks {
		s := &slots[task%len(slots)]
		if err := <-s.done; err != nil {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := emit(task, &s.result); err != nil {
			return err
		}
		if next := task + len(slots); next < tasks {
			todo <- next
		}
	}
	return ctx.Err()
}
