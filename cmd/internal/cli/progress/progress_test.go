package progress

import (
	"strings"
	"testing"
	"time"
)

func TestReachDoesNotAddUp(t *testing.T) {
	b := &Bar{total: 200}
	b.Reach(0.25)
	if b.Reach(0.5); b.done.Load() != 100 {
		t.Errorf("half of 200 is %d", b.done.Load())
	}
}

func TestLine(t *testing.T) {
	for _, c := range []struct {
		total, done int64
		want        string
	}{
		{100e6, 25e6, "]  25%, 12.5M pairs/s, 6s left"},
		{100, 0, "]   0%, 0 pairs/s, ? left"},
		{0, 3000, "wad: 3k pairs, 1.5k pairs/s, 2s so far"},
	} {
		b := &Bar{title: "wad", units: "pairs", total: c.total}
		b.Add(c.done)
		if got := b.line(2*time.Second, 79); !strings.HasSuffix(got, c.want) {
			t.Errorf("%d of %d: %q does not end in %q", c.done, c.total, got, c.want)
		}
		for width := range 80 {
			if got := b.line(2*time.Second, width); len(got) > width {
				t.Errorf("%q is wider than %d", got, width)
			}
		}
	}
}
