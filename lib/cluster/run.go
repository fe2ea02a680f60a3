package cluster

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"

	"wad/internal/parallel"
)

// Options apply to [DBSCAN], [Sweep] and [Tune]. The zero value is ready to use.
type Options struct {
	// Weights makes point i stand for Weights[i] identical points, at least 1. Nil means 1 each.
	Weights []int64
	// Threads limits the goroutines at work. Zero means one for each CPU.
	Threads int
	// Progress, if set, is told what fraction of the call's work is done, by one goroutine at a time.
	// It falls back if Tune needs another sweep.
	Progress func(fraction float64)
}

const (
	// maxWeight bounds the sum of the weights, so that a float64 counts them exactly.
	maxWeight = 1 << 53
	// rowBatch is how many rows a goroutine takes at a time.
	rowBatch = 16
)

// run is what the passes of one call share.
type run struct {
	*Distances
	ctx     context.Context
	weight  []float64
	threads int

	progress     func(float64)
	reporting    sync.Mutex
	done, passes float64
}

// newRun checks the arguments of a call that will make the given number of passes.
func newRun(ctx context.Context, d *Distances, o Options, passes int) (*run, error) {
	switch {
	case d == nil || d.store == nil:
		return nil, errors.New("cluster: the distances come from neither FromTriangle nor FromPairs")
	case o.Threads < 0:
		return nil, fmt.Errorf("cluster: cannot run on %d threads", o.Threads)
	case o.Weights != nil && len(o.Weights) != d.n:
		return nil, fmt.Errorf("cluster: %d weights for %d points", len(o.Weights), d.n)
	}
	r := &run{
		Distances: d, ctx: ctx, weight: make([]float64, d.n), threads: runtime.GOMAXPROCS(0),
		progress: o.Progress, passes: float64(passes),
	}
	if o.Threads > 0 {
		r.threads = min(r.threads, o.Threads)
	}
	room := int64(maxWeight)
	for i := range r.weight {
		w := int64(1)
		if o.Weights != nil {
			w = o.Weights[i]
		}
		if w < 1 || w > room {
			return nil, fmt.Errorf("cluster: point %d has weight %d; weights start at 1 and may add up to 2^53", i, w)
		}
		r.weight[i], room = float64(w), room-w
	}
	return r, nil
}

func (r *run) stopped() bool { return r.ctx.Err() != nil }

// pass shares out jobs 0 to jobs−1. It calls worker once for each goroutine, to get a function with
// scratch space of its own. A pass that is cancelled leaves jobs undone and says so.
func (r *run) pass(jobs int, worker func() func(job int)) error {
	workers := make([]func(int), min(r.threads, jobs))
	for k := range workers {
		workers[k] = worker()
	}
	err := parallel.For(r.ctx, r.threads, jobs, func(k, job int) {
		workers[k](job)
		r.advance(1 / float64(jobs))
	})
	if jobs == 0 {
		r.advance(1)
	}
	return err
}

// rows is a pass over the rows of the given points, which ascend within each component.
func (r *run) rows(points []int32, worker func() func(i int, own row)) error {
	return r.pass((len(points)+rowBatch-1)/rowBatch, func() func(int) {
		read, visit := r.store.reader(), worker()
		return func(job int) {
			read(points[job*rowBatch:min((job+1)*rowBatch, len(points))], visit)
		}
	})
}

func (r *run) advance(passes float64) {
	if r.progress == nil {
		return
	}
	r.reporting.Lock()
	defer r.reporting.Unlock()
	r.done += passes
	r.progress(min(r.done/r.passes, 1))
}
