package seqio

import (
	"bytes"
	"errors"
	"io"

	"wad/cmd/internal/input/infile"
)

// fastqParser reads FASTQ. It holds each record to a header, a sequence, a + line and a quality of
// the same length, and so sees a file that is cut anywhere but between records.
type fastqParser struct {
	builder
	in     *infile.Rewinder
	start  int  // the line of the latest header
	inside bool // between a header and the end of its quality
	length int  // of the current sequence, as written
	lines  int  // of the current sequence
}

func (p *fastqParser) read() (*entry, error) {
	for {
		line, err := p.line()
		if err != nil {
			return nil, err
		}
		at := here(p.in)
		switch {
		case !p.inside && p.start == 0 && isComment(line):
			p.dropComment(at)
		case !p.inside:
			err = p.checkHeader(line, at)
			p.start, p.inside, p.length, p.lines = at.line, true, 0, 0
			p.startHeader(line[1:])
		case startsWith(line, '+'):
			err = p.readQuality()
			p.inside = false
			return p.finish(), err
		case p.addLetters(line):
			p.length, p.lines = p.length+len(line), p.lines+1
		case !p.Text && hasHeaderMark(line):
			err = at.errorf("the FASTQ record from line %d has no + line before the next header; if this is not FASTQ, pass --in-format", p.start)
		default:
			p.length, p.lines = p.length+len(line), p.lines+1
			if err = p.checkLength(p.length, at); err == nil {
				err = p.add(line, at)
			}
		}
		if err != nil {
			return nil, err
		}
	}
}

// line returns the next line that is not blank, without the blanks around it unless they are text.
func (p *fastqParser) line() ([]byte, error) {
	for {
		line, err := p.in.Line()
		if err != nil && p.inside && errors.Is(err, io.EOF) {
			err = here(p.in).errorf("the FASTQ record from line %d is cut short", p.start)
		}
		if !p.Text || !p.inside {
			line = bytes.TrimSpace(line)
		}
		if err != nil || len(line) > 0 {
			return line, err
		}
	}
}

func (p *fastqParser) checkHeader(line []byte, at place) error {
	switch {
	case p.start == 0 && isSAMHeader(line):
		return at.errorf("this is SAM; leave out --in-format")
	case startsWith(line, '@'):
		return nil
	case startsWith(line, '>'):
		return at.errorf("a FASTA header where a FASTQ record should start; pass each format as its own file")
	}
	return at.errorf("a FASTQ record must start with @, not %.20q", line)
}

// readQuality reads as many qualities as there were bases. A quality line may start with @, so a
// short quality can swallow the next record and come out at the right length. That shows as more
// lines than the sequence had, of uneven width, which no wrapping gives.
func (p *fastqParser) readQuality() error {
	p.addQuality(nil)
	var (
		length, lines, width int
		uneven, marked       bool         // marked: a line starts with @, and so may be a header
		at                   = here(p.in) // the last line that is surely quality
		sure                 int          // the length up to there
	)
	for length < p.length {
		line, err := p.line()
		if err != nil {
			return err
		}
		if lines == 0 {
			width = len(line)
		}
		uneven = uneven || length != lines*width || len(line) > width
		if marked = marked || startsWith(line, '@'); lines == 0 || !marked {
			at, sure = here(p.in), length+len(line)
		}
		p.addQuality(line)
		length, lines = length+len(line), lines+1
	}
	if length == p.length && (!marked || !uneven || lines <= p.lines) {
		return nil
	}
	return at.errorf("the quality (length %d) does not match the sequence (length %d) of the FASTQ record from line %d", sure, p.length, p.start)
}
