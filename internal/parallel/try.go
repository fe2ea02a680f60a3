package parallel

import (
	"cmp"
	"context"
	"runtime"
	"sync"
)

// Try is For with tasks that may fail. It returns the error of the lowest that does, and begins none
// after that.
func Try(ctx context.Context, threads, tasks int, do func(worker, task int) error) error {
	var mutex sync.Mutex
	var failure error
	failed := tasks
	err := For(ctx, threads, tasks, func(worker, task int) {
		mutex.Lock()
		late := task > failed
		mutex.Unlock()
		if late {
			return
		}
		if err := do(worker, task); err != nil {
			mutex.Lock()
			defer mutex.Unlock()
			if task < failed {
				failed, failure = task, err
			}
		}
	})
	return cmp.Or(failure, err)
}

// ThreadsOrAll returns threads, or one for each CPU if that is not above 0.
func ThreadsOrAll(threads int) int {
	if threads > 0 {
		return threads
	}
	return runtime.GOMAXPROCS(0)
}
