package seqio

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"wad/cmd/internal/source"
)

// fastaChecker is the lineChecker of FASTA.
type fastaChecker struct {
	*policy
	in      *source.Rewinder
	started bool // a header has been seen
	above   int  // lines of text before the first header
	length  int  // of the current sequence
}

func (c *fastaChecker) next() (text []byte, header bool, err error) {
	for {
		line, err := c.in.Line()
		if errors.Is(err, io.EOF) && !c.started && c.above > 0 {
			err = fmt.Errorf("%s: not FASTA: no line starts with >", c.in.Name())
		}
		if err != nil {
			return nil, false, err
		}
		at, trimmed := here(c.in), bytes.TrimSpace(line)
		switch {
		case startsWith(line, '>'):
			if !c.started && c.above > 0 && c.first(aboutComments) {
				c.warn(fmt.Sprintf("%v: the text above this first header is dropped as a comment, as are any later comments", at))
			}
			c.started, c.length = true, 0
			return c.idOf(line), true, nil
		case c.started && c.Text:
		case len(trimmed) == 0:
			continue
		case startsWith(trimmed, '>'):
			return nil, false, at.errorf("a > stands after blanks; a header must start its line")
		case !c.started:
			c.above++
			continue
		case isComment(trimmed):
			c.dropComment(at)
			continue
		case hasHeaderMark(line):
			return nil, false, at.errorf("a > or @ inside a sequence: were two files run together? If it belongs there, pass --text")
		}
		line = c.clean(line, at)
		c.length += len(line)
		return line, false, c.checkLength(c.length, at)
	}
}

func hasHeaderMark(line []byte) bool {
	return bytes.IndexByte(line, '>') >= 0 || bytes.IndexByte(line, '@') >= 0
}

func (p *policy) dropComment(at place) {
	if p.first(aboutComments) {
		p.warn(fmt.Sprintf("%v: this comment is dropped, as are any later ones", at))
	}
}

// idOf returns the id in a header line.
func (p *policy) idOf(header []byte) []byte {
	id := bytes.TrimSpace(header[1:])
	if !p.FullID {
		id, _, _ = bytes.Cut(id, []byte{' '})
		id, _, _ = bytes.Cut(id, []byte{'\t'})
	}
	return id
}
