package parallel

import (
	"errors"
	"slices"
	"testing"
)

func TestAheadDeliversEveryBatchBeforeTheError(t *testing.T) {
	end, done, count := errors.New("end"), make(chan struct{}), 0
	ahead := NewAhead(2, func(batch *int) error {
		if count++; count == 5 {
			*batch = -1
			return end
		}
		*batch = count
		return nil
	}, func() { close(done) })
	defer ahead.Stop()
	var got []int
	batch, err := ahead.Next()
	for ; err == nil; batch, err = ahead.Next() {
		got = append(got, *batch)
	}
	if <-done; !slices.Equal(got, []int{1, 2, 3, 4, -1}) || !errors.Is(err, end) {
		t.Errorf("got %v and %v", got, err)
	}
}

func TestAheadEndsWhenStopped(t *testing.T) {
	const batches = 3
	fills, done := 0, make(chan struct{})
	NewAhead(batches, func(*int) error { fills++; return nil }, func() { close(done) }).Stop()
	if <-done; fills >= batches {
		t.Errorf("%d batches were filled, with none taken", fills)
	}
}
