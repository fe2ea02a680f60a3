package matrix

import "sync"

// pool lends out scratch space, so that calls on one Index may overlap. Unlike a sync.Pool it
// drops nothing, since a worker's tables are costly to grow again.
type pool[T any] struct {
	create func(number int) *T

	mu      sync.Mutex
	idle    []*T
	created int
}

func (p *pool[T]) get() *T {
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(p.idle) == 0 {
		p.created++
		return p.create(p.created - 1)
	}
	item := p.idle[len(p.idle)-1]
	p.idle = p.idle[:len(p.idle)-1]
	return item
}

func (p *pool[T]) put(item *T) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.idle = append(p.idle, item)
}
