package seqio

import (
	"bytes"
	"errors"
	"io"

	"wad/cmd/internal/source"
)

// fastqChecker is the lineChecker of FASTQ. It holds each record to a header, a sequence, a + line
// and a quality of the same length.
type fastqChecker struct {
	*policy
	in     *source.Rewinder
	start  int  // the line of the latest header
	inside bool // between a header and the end of its quality
	length int  // of the current sequence, as written
	lines  int  // of the current sequence
}

func (c *fastqChecker) next() (text []byte, header bool, err error) {
	for {
		line, err := c.line()
		if err != nil {
			return nil, false, err
		}
		at := here(c.in)
		switch {
		case !c.inside && c.start == 0 && isComment(line):
			c.dropComment(at)
		case !c.inside:
			if err := c.checkHeader(line, at); err != nil {
				return nil, false, err
			}
			c.start, c.inside, c.length, c.lines = at.line, true, 0, 0
			return c.idOf(line), true, nil
		case startsWith(line, '+'):
			if err := c.skipQuality(); err != nil {
				return nil, false, err
			}
			c.inside = false
		case !c.Text && hasHeaderMark(line):
			return nil, false, at.errorf("the FASTQ record from line %d has no + line before the next header; if this is not FASTQ, pass --in-format", c.start)
		default:
			c.length += len(line)
			c.lines++
			return c.clean(line, at), false, c.checkLength(c.length, at)
		}
	}
}

// line returns the next line that is not blank, without the blanks around it unless they are text.
func (c *fastqChecker) line() ([]byte, error) {
	for {
		line, err := c.in.Line()
		if errors.Is(err, io.EOF) && c.inside {
			err = here(c.in).errorf("the FASTQ record from line %d is cut short", c.start)
		}
		if !c.Text || !c.inside {
			line = bytes.TrimSpace(line)
		}
		if err != nil || len(line) > 0 {
			return line, err
		}
	}
}

func (c *fastqChecker) checkHeader(line []byte, at place) error {
	switch {
	case c.start == 0 && (bytes.HasPrefix(line, []byte("@HD\tVN:")) || bytes.HasPrefix(line, []byte("@SQ\tSN:"))):
		return at.errorf("this is SAM; convert it with samtools fasta")
	case startsWith(line, '@'):
		return nil
	case startsWith(line, '>'):
		return at.errorf("a FASTA header where a FASTQ record should start; pass each format as its own file")
	}
	return at.errorf("a FASTQ record must start with @, not %.20q", line)
}

// skipQuality reads as many qualities as there were bases. A quality line may start with @, so a
// short quality can swallow the next record and come out at the right length. That shows as more
// lines than the sequence had, of uneven width, which no wrapping gives.
func (c *fastqChecker) skipQuality() error {
	var (
		length, lines, width int
		uneven, marked       bool         // marked: a line starts with @, and so may be a header
		at                   = here(c.in) // the last line that is surely quality
		sure                 int          // the length up to there
	)
	for length < c.length {
		line, err := c.line()
		if err != nil {
			return err
		}
		if lines == 0 {
			width = len(line)
		}
		uneven = uneven || length != lines*width || len(line) > width
		if marked = marked || startsWith(line, '@'); lines == 0 || !marked {
			at, sure = here(c.in), length+len(line)
		}
		length, lines = length+len(line), lines+1
	}
	if length == c.length && (!marked || !uneven || lines <= c.lines) {
		return nil
	}
	return at.errorf("the quality (length %d) does not match the sequence (length %d) of the FASTQ record from line %d", sure, c.length, c.start)
}
