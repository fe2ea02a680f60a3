package progress

import (
	"io"
	"os"
	"strings"
	"sync"

	"golang.org/x/term"
)

// screen is the terminal's last line, which the bar must give up to results and messages.
var screen lastLine

type lastLine struct {
	sync.Mutex
	drawn int  // columns that the bar takes
	busy  bool // other text has begun a line and not ended it
}

func (l *lastLine) draw(bar string) {
	l.Lock()
	defer l.Unlock()
	if l.busy {
		return
	}
	if len(bar) < l.drawn {
		l.clear()
	}
	if bar != "" {
		_, _ = os.Stderr.WriteString("\r" + bar)
	}
	l.drawn = len(bar)
}

func (l *lastLine) clear() {
	if l.drawn > 0 {
		_, _ = os.Stderr.WriteString("\r" + strings.Repeat(" ", l.drawn) + "\r")
		l.drawn = 0
	}
}

// Share returns a writer to file that, on a terminal, first takes any bar out of the way.
func Share(file *os.File) io.Writer {
	if !isTerminal(file) {
		return file
	}
	return shared{file}
}

type shared struct{ file *os.File }

func (s shared) Write(p []byte) (int, error) {
	screen.Lock()
	defer screen.Unlock()
	screen.clear()
	if len(p) > 0 {
		screen.busy = p[len(p)-1] != '\n'
	}
	return s.file.Write(p)
}

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }
