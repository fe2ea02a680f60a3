package matrix

import (
	"context"
	"errors"
	"fmt"
	"math"

	"wad/internal/parallel"
	"wad/internal/scratch"
	"wad/lib/distance"
)

// Search says which pairs to list. Its zero value lists only those at distance 0, even if Nearest
// is then set: for the k nearest at any distance, start from [Nearest].
type Search struct {
	// MaxDist keeps the pairs at this distance or less. Zero means zero: use math.Inf(1) for all.
	MaxDist float64
	// Nearest, if above 0, keeps only so many for each record: the nearest, earlier records on a tie.
	Nearest int
	// Dedup pairs a copy of an earlier record only with the first of them, at distance 0.
	Dedup bool
	// Shards, if above 0, lists only the records Shard, Shard + Shards, … (from 0).
	Shard, Shards int
}

// Nearest returns the Search for the k nearest neighbours of each record, however far they are.
func Nearest(k int) Search { return Search{MaxDist: math.Inf(1), Nearest: k} }

func (s Search) validate() error {
	switch {
	case !(s.MaxDist >= 0):
		return fmt.Errorf("the greatest distance must be at least 0, not %v", s.MaxDist)
	case s.Nearest < 0:
		return fmt.Errorf("the number of nearest must not be negative, not %d", s.Nearest)
	case s.Shards < 0 || s.Shard < 0 || s.Shard >= max(s.Shards, 1):
		return fmt.Errorf("there is no shard %d among %d, counting from 0", s.Shard, s.Shards)
	}
	return nil
}

// Neighbor is a record and the distance to it.
type Neighbor struct {
	Record   int
	Distance float64
}

// Group is the neighbours of one record or query: in order of records, or with Search.Nearest
// nearest first.
type Group struct {
	Record    int
	Neighbors []Neighbor
}

// Neighbors emits a Group for each record of the shard, in order, even if it is empty. A record is
// never its own neighbour. Each pair stands once, under its earlier record; with Nearest, under
// each record that chose it; and with Dedup, a copy's pair stands under the copy.
func (x *Index) Neighbors(ctx context.Context, s Search, emit func([]Group) error) error {
	if err := s.validate(); err != nil {
		return err
	}
	if x.options.Periodic == distance.PeriodicRef {
		return errMotifs
	}
	step, n := max(s.Shards, 1), 0
	if records := len(x.columnOf); s.Shard < records {
		n = 1 + (records-1-s.Shard)/step
	}
	later := x.laterColumns(s.Dedup)
	return x.amongRecords().search(ctx, s, n, emit, func(i int) question {
		r := s.Shard + i*step
		q := question{number: r, seq: x.records.seq(r), self: r}
		if s.Nearest == 0 {
			q.firstRecord, q.firstColumn = r+1, later[r]
		}
		return q
	})
}

// NeighborsOf emits a Group for each query, in order, whose Record is the query's index. Dedup and
// Shards do not apply.
func (x *Index) NeighborsOf(ctx context.Context, queries [][]byte, s Search, emit func([]Group) error) error {
	if err := s.validate(); err != nil {
		return err
	}
	if s.Dedup || s.Shards > 0 {
		return errors.New("queries are neither deduplicated nor sharded")
	}
	queries, err := x.admit(queries, "query")
	if err != nil {
		return err
	}
	return x.search(ctx, s, len(queries), emit, func(i int) question {
		return question{number: i, seq: queries[i], self: -1}
	})
}

// question is one string whose neighbours are sought.
type question struct {
	number int // its Group.Record
	seq    []byte
	self   int // its record, or −1
	// Earlier records are not wanted, and those have all the earlier columns.
	firstRecord, firstColumn int
}

// answers is the groups of one task.
type answers struct {
	groups []Group
	lists  []collector
}

func (x *Index) search(ctx context.Context, s Search, n int, emit func([]Group) error, ask func(i int) question) error {
	answer := x.searchRows
	balls, useful, err := x.ballsFor(ctx, s)
	if useful {
		answer = func(ctx context.Context, lists []*collector) error { return x.searchBalls(ctx, balls, lists) }
	} else if err == nil {
		err = x.prepare(ctx)
	}
	if err != nil {
		return err
	}
	candidates := len(x.columnOf)
	if s.Dedup {
		candidates = len(x.records.distinct)
	}
	if s.Nearest > 0 {
		candidates = min(candidates, max(len(x.columns), s.Nearest))
	}
	perTask := x.rowsPerTask(n, 16*candidates)

	compute := func(_, task int, a *answers) error {
		size := min(perTask, n-task*perTask)
		a.groups, a.lists = scratch.Sized(a.groups, size), scratch.Sized(a.lists, size)
		open := make([]*collector, 0, size)
		for i := range a.lists {
			list := &a.lists[i]
			if list.start(x, s, ask(task*perTask+i)) {
				open = append(open, list)
			}
		}
		err := answer(ctx, open)
		for i := range a.lists {
			a.groups[i] = a.lists[i].finish()
			for _, neighbor := range a.groups[i].Neighbors {
				if math.IsInf(neighbor.Distance, 1) {
					return distance.ErrOverflow
				}
			}
		}
		return err
	}
	return parallel.Ordered(ctx, x.threads, tasks(n, perTask), compute, func(_ int, a *answers) error { return emit(a.groups) })
}

// searchRows answers by computing whole rows.
func (x *Index) searchRows(ctx context.Context, lists []*collector) error {
	w := x.workers.get()
	defer x.workers.put(w)
	// Copies share a row. The first of them needs the most columns.
	rows, rowOf := w.block.reset(len(lists), len(x.columns)), map[string]int{}
	for _, list := range lists {
		if _, seen := rowOf[string(list.seq)]; !seen {
			r := &rows[len(rowOf)]
			r.seq, r.from, rowOf[string(list.seq)] = list.seq, list.firstColumn, len(rowOf)
		}
	}
	if err := x.fill(ctx, w, rows[:len(rowOf)]); err != nil {
		return err
	}
	for _, list := range lists {
		list.offerRow(rows[rowOf[string(list.seq)]].cells, x.columnOf)
	}
	return nil
}
