package parallel

import (
	"fmt"
	"testing"
)

func TestTryReturnsTheErrorOfTheLowestTask(t *testing.T) {
	for threads := 1; threads <= 4; threads++ {
		err := Try(t.Context(), threads, 1000, func(_, task int) error {
			if task >= 40 {
				return fmt.Errorf("task %d", task)
			}
			return nil
		})
		if err == nil || err.Error() != "task 40" {
			t.Errorf("on %d threads: got %v", threads, err)
		}
	}
}
