package group

import (
	"context"

	"wad/internal/parallel"
	"wad/lib/distance"
	"wad/lib/group/internal/assign"
	"wad/lib/group/internal/work"
)

// Assigner places reads in the groups of a Model. One goroutine at a time may use it.
type Assigner struct{ state *assignerState } // a pointer, since release 0.2.0 let two be compared

type assignerState struct {
	assigner *assign.Assigner
	groups   []int // of its profiles
	check    distance.Options
}

// NewAssigner is [NewAssignerOn] with AutoStrands.
func NewAssigner(ctx context.Context, m *Model, threads int) (*Assigner, error) {
	return NewAssignerOn(ctx, m, AutoStrands, threads)
}

// NewAssignerOn indexes m. The Assigner works on as many goroutines as threads says, or one a CPU if that is 0.
//
// With AutoStrands it tries both strands of DNA. If the groups were found on one, it takes a read's other
// strand only where that fits clearly better.
func NewAssignerOn(ctx context.Context, m *Model, strands Strands, threads int) (*Assigner, error) {
	if err := strands.check(); err != nil {
		return nil, err
	}
	alphabet, profiles, groups, err := m.profiles()
	if err != nil {
		return nil, err
	}
	how := assign.EitherStrand
	switch {
	case strands == BothStrands && m.Alphabet != DNA && len(m.Groups) > 0:
		return nil, ErrOneStrand
	case strands == PlusStrand || m.Alphabet != DNA:
		how = assign.ForwardOnly
	case strands == AutoStrands && !m.BothStrands:
		how = assign.ForwardFirst
	}
	a, err := assign.New(&work.Pool{Ctx: ctx, Threads: parallel.ThreadsOrAll(threads)}, alphabet, how, profiles)
	if err != nil {
		return nil, err
	}
	return &Assigner{&assignerState{a, groups, distance.Options{Unicode: m.Alphabet == Text}}}, nil
}

// Assign returns the place of each of seqs, which depends on no other. A stream of reads can be
// passed a few thousand at a time.
func (a *Assigner) Assign(ctx context.Context, seqs [][]byte) ([]Assignment, error) {
	s, places := a.state, make([]Assignment, len(seqs))
	pool := &work.Pool{Ctx: ctx, Threads: len(s.assigner.Workers)}
	return places, pool.Each(len(seqs), func(worker, i int) error {
		if err := s.check.Check(seqs[i]); err != nil {
			return err
		}
		w := s.assigner.Workers[worker]
		fit := w.Assign(assign.NewQuery(w.Of(seqs[i])))
		places[i] = Assignment{Group: Noise, Similarity: fit.Similarity}
		if w.Passes(fit) {
			places[i].Group, places[i].Reverse = s.groups[fit.Group], fit.Reverse
		}
		return nil
	})
}
