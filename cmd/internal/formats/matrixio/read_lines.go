package matrixio

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"wad/cmd/internal/input/infile"
)

type line struct {
	text   []byte
	number int
	ended  bool // by a line end
}

func (l line) errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: %w", l.number, fmt.Errorf(format, args...))
}

// checkEnded is for layouts whose last number would still be a number if it were cut.
func (l line) checkEnded() error {
	if l.ended {
		return nil
	}
	return l.errorf("the last line has no line end, so it may be cut short; if it is whole, add one")
}

// lines hands out the lines that are not blank, and can look ahead. A read error looks like the
// end of the input, and is kept in err.
type lines struct {
	source   *infile.Reader
	progress func(int64)
	ahead    []line
	unshown  int64 // bytes not yet reported to progress
	err      error
}

// next returns a line that is valid until the next call of next or peek.
func (in *lines) next() (line, bool) {
	if len(in.ahead) == 0 {
		return in.read()
	}
	l := in.ahead[0]
	in.ahead = in.ahead[1:]
	return l, true
}

// peek returns the line that next would after k other calls. It stays valid.
func (in *lines) peek(k int) (line, bool) {
	for len(in.ahead) <= k {
		l, ok := in.read()
		if !ok {
			return line{}, false
		}
		l.text = bytes.Clone(l.text)
		in.ahead = append(in.ahead, l)
	}
	return in.ahead[k], true
}

func (in *lines) read() (line, bool) {
	for {
		text, err := in.source.Line()
		if err != nil {
			if !errors.Is(err, io.EOF) {
				in.err = err
			}
			return line{}, false
		}
		if in.unshown += int64(len(text)) + 1; in.unshown >= 1<<20 {
			in.progress(in.unshown)
			in.unshown = 0
		}
		if !isBlank(text) {
			return line{text, in.source.LineNumber(), in.source.Terminated()}, true
		}
	}
}

// isBlank also knows a spreadsheet's empty row.
func isBlank(text []byte) bool {
	if len(text) > 0 && (text[0] == ',' || text[0] == ';') {
		return bytes.Count(text, text[:1]) == len(text)
	}
	return len(skipBlanks(text)) == 0
}

func skipBlanks(text []byte) []byte {
	for len(text) > 0 && (text[0] == ' ' || text[0] == '\t') {
		text = text[1:]
	}
	return text
}
