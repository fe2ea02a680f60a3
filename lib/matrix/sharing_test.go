package matrix

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"wad/lib/distance"
	"wad/lib/internal/oracle"
)

// answersOf returns what each kind of call gives, as text.
func answersOf(ctx context.Context, x *Index, queries [][]byte) (answers []string, err error) {
	rows := func(_ int, rows [][]float64) error {
		for _, r := range rows {
			answers = append(answers, fmt.Sprint(r[:min(len(r), 20)]))
		}
		return nil
	}
	groups := func(groups []Group) error {
		for _, g := range groups {
			answers = append(answers, fmt.Sprint(g))
		}
		return nil
	}
	if err := x.NeighborsOf(ctx, queries, Nearest(3), groups); err != nil {
		return nil, err
	}
	if err := x.Against(ctx, queries, rows); err != nil {
		return nil, err
	}
	if len(x.columns) < fewestForBalls {
		err = x.Square(ctx, rows)
	}
	return answers, err
}

// Under the race detector this also shows that the calls share nothing that they write.
func TestSeveralGoroutinesQueryOneIndex(t *testing.T) {
	rng := rand.New(rand.NewPCG(13, 14))
	for records, o := range map[int]distance.Options{
		2*fewestForBalls + 200: {Counts: distance.Sqrt}, 300: {BothStrands: true},
		60: {Metric: distance.KmerJS}, 50: {Metric: distance.Levenshtein}, 20: {Periodic: distance.PeriodicAll},
	} {
		strs, queries := oracle.Families(rng, "ACGT", records, 50), toBytes(oracle.Families(rng, "ACGTN", 20, 50))
		want, err := answersOf(t.Context(), index(t, strs, o, 1), queries)
		if err != nil {
			t.Fatal(err)
		}
		shared := index(t, strs, o, 2)
		var wg sync.WaitGroup
		for range 4 {
			wg.Go(func() {
				if got, err := answersOf(t.Context(), shared, queries); err != nil || !slices.Equal(got, want) {
					t.Errorf("%+v: a shared Index gave other answers (error: %v)", o, err)
				}
			})
		}
		wg.Wait()
	}
}

// meetingEngine holds each task back until so many are under way at once.
type meetingEngine struct {
	engine
	missing atomic.Int32
	met     chan struct{}
}

func (e *meetingEngine) rower(worker int) rower {
	// The pool is locked while a rower is made, so the waiting is left to fill.
	return meetingRower{e.engine.rower(worker), e}
}

type meetingRower struct {
	rower
	engine *meetingEngine
}

func (r meetingRower) fill(ctx context.Context, rows []row) error {
	if r.engine.missing.Add(-1) == 0 {
		close(r.engine.met)
	}
	<-r.engine.met
	return r.rower.fill(ctx, rows)
}

// With fewer than seven goroutines at work, this would never end.
func TestSevenThreadsChangeNoBit(t *testing.T) {
	const threads = 7
	strs := oracle.Families(rand.New(rand.NewPCG(15, 16)), "ACGT", 300, 80)
	x := index(t, strs, distance.Options{}, threads)
	e := &meetingEngine{engine: x.engine, met: make(chan struct{})}
	e.missing.Store(threads)
	x.use(e)
	sameCells(t, "Square", collect(t, x.Square), collect(t, index(t, strs, distance.Options{}, 1).Square))
}
