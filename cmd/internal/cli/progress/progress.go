// Package progress shows a bar on a terminal once work has run for a second.
//
// The bar is redrawn within its own line. Libraries for bars move the cursor up to redraw, which
// would wipe out a line that another program of the pipeline has printed in the meantime.
package progress

import (
	"fmt"
	"os"
	"strings"
	"sync/atomic"
	"time"

	"golang.org/x/term"
)

const (
	delay    = time.Second
	interval = 200 * time.Millisecond
)

// Bar counts finished work. A nil Bar shows nothing, and any goroutine may call Add.
type Bar struct {
	title, units  string
	total         int64
	done          atomic.Int64
	start         time.Time
	stop, stopped chan struct{}
}

// Start returns a bar for total units of work, or for an unknown amount if total is 0. It is nil
// unless standard error is a terminal.
func Start(title, units string, total int64) *Bar {
	if !isTerminal(os.Stderr) {
		return nil
	}
	b := &Bar{
		title: title, units: units, total: total, start: time.Now(),
		stop: make(chan struct{}), stopped: make(chan struct{}),
	}
	go b.show()
	return b
}

// Add counts n more units as done.
func (b *Bar) Add(n int64) {
	if b != nil {
		b.done.Add(n)
	}
}

// Reach counts a fraction of the total as done.
func (b *Bar) Reach(fraction float64) {
	if b != nil {
		b.done.Store(int64(fraction * float64(b.total)))
	}
}

// Stop takes the bar off the screen. Call it once.
func (b *Bar) Stop() {
	if b != nil {
		close(b.stop)
		<-b.stopped
	}
}

func (b *Bar) show() {
	defer close(b.stopped)
	for wait := delay; ; wait = interval {
		select {
		case <-b.stop:
			screen.draw("")
			return
		case <-time.After(wait):
			width, _, err := term.GetSize(int(os.Stderr.Fd()))
			if err != nil || width == 0 {
				width = 80
			}
			screen.draw(b.line(time.Since(b.start), width-1)) // a full line would wrap
		}
	}
}

func (b *Bar) line(elapsed time.Duration, width int) string {
	done := b.done.Load()
	rate := fmt.Sprintf("%s %s/s", abbreviate(float64(done)/elapsed.Seconds()), b.units)
	var line strings.Builder
	line.WriteString(b.title + ": ")
	if b.total == 0 {
		fmt.Fprintf(&line, "%s %s, %s, %s so far", abbreviate(float64(done)), b.units, rate, elapsed.Round(time.Second))
	} else {
		done = min(done, b.total)
		left := "?"
		if done > 0 {
			left = time.Duration(float64(elapsed) * float64(b.total-done) / float64(done)).Round(time.Second).String()
		}
		figures := fmt.Sprintf(" %3.0f%%, %s, %s left", 100*float64(done)/float64(b.total), rate, left)
		const widestBar, widestFigures = 40, 30
		room := min(widestBar, width-line.Len()-widestFigures-len(b.units))
		line.WriteString(gauge(float64(done)/float64(b.total), room) + figures)
	}
	return line.String()[:min(width, line.Len())]
}

// gauge draws a share from 0 to 1 in so many columns, or nothing if they are too few.
func gauge(share float64, width int) string {
	inside := width - len("[]")
	if inside < 1 {
		return ""
	}
	filled := int(share * float64(inside))
	return "[" + strings.Repeat("=", filled) + strings.Repeat("-", inside-filled) + "]"
}

// abbreviate prints three digits and an SI prefix.
func abbreviate(x float64) string {
	for _, prefix := range []string{"", "k", "M", "G"} {
		if x < 999.5 {
			return fmt.Sprintf("%.3g%s", x, prefix)
		}
		x /= 1000
	}
	return fmt.Sprintf("%.0fT", x)
}
