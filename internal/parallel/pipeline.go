package parallel

import "sync/atomic"

// Pipeline runs jobs whose number is not known beforehand. Each has a part that runs beside other
// jobs, and a last part that runs in the order the jobs were given, up to the first error. So the
// error reported does not depend on the threads. One goroutine calls its methods.
type Pipeline struct {
	workers chan int      // the idle workers
	slots   chan int      // the free slots
	last    chan struct{} // closed when the newest job has ended
	failure atomic.Pointer[error]
}

// NewPipeline returns a Pipeline with up to slots unfinished jobs, of which threads work at once.
func NewPipeline(threads, slots int) *Pipeline {
	numbers := func(n int) chan int {
		c := make(chan int, n)
		for i := range n {
			c <- i
		}
		return c
	}
	p := &Pipeline{workers: numbers(threads), slots: numbers(slots), last: make(chan struct{})}
	close(p.last)
	return p
}

// Job is a job's place in its Pipeline.
type Job struct {
	Worker int // below threads, and held by no other job that is working

	slot     int // held by no other unfinished job
	pipeline *Pipeline
	earlier  <-chan struct{}
}

// Go starts work as soon as a worker is idle, and calls finish after it and after every earlier job.
// It returns the first error so far, after which no job is begun or finished.
func (p *Pipeline) Go(work func(Job), finish func() error) error {
	// Workers are taken in order, so a job that waits for its turn never starves an earlier one.
	job := Job{slot: <-p.slots, Worker: <-p.workers, pipeline: p, earlier: p.last}
	ended := make(chan struct{})
	p.last = ended
	go func() {
		if p.err() == nil {
			work(job)
		}
		p.workers <- job.Worker
		job.inTurn(finish)
		close(ended)
		p.slots <- job.slot
	}()
	return p.err()
}

// Wait returns when every job has ended.
func (p *Pipeline) Wait() error {
	<-p.last
	return p.err()
}

// inTurn waits for the earlier jobs, and calls do unless one has failed. It reports whether all is well.
func (j Job) inTurn(do func() error) bool {
	<-j.earlier
	if j.pipeline.err() != nil {
		return false
	}
	err := do()
	if err != nil {
		first := err // a copy, so that only a failure allocates
		j.pipeline.failure.Store(&first)
	}
	return err == nil
}

func (p *Pipeline) err() error {
	if err := p.failure.Load(); err != nil {
		return *err
	}
	return nil
}
