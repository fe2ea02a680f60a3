package seqio

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"wad/cmd/internal/input/infile"
)

// fastaParser reads FASTA.
type fastaParser struct {
	builder
	in   *infile.Rewinder
	next []byte // the header line that ended the latest record
	done bool
}

func (p *fastaParser) read() (*entry, error) {
	if p.done {
		return nil, io.EOF
	}
	if p.next == nil {
		if err := p.firstHeader(); err != nil {
			return nil, err
		}
	}
	p.startHeader(p.next[1:])
	for {
		line, err := p.in.Line()
		if err != nil {
			if p.done = errors.Is(err, io.EOF); p.done {
				return p.finish(), nil
			}
			return nil, err
		}
		if p.addLetters(line) {
			continue
		}
		at, trimmed := here(p.in), bytes.TrimSpace(line)
		switch {
		case startsWith(line, '>'):
			p.next = append(p.next[:0], line...)
			return p.finish(), nil
		case p.Text:
			err = p.add(line, at)
		case startsWith(trimmed, '>'):
			err = indentedHeader(at)
		case isComment(trimmed):
			p.dropComment(at)
		case hasHeaderMark(line):
			err = at.errorf("a > or @ inside a sequence: were two files run together? If it belongs there, pass --text")
		default:
			if line, err = p.expand(trimmed, at); err == nil {
				err = p.add(line, at)
			}
		}
		if err != nil {
			return nil, err
		}
	}
}

// firstHeader passes over any text above the first record.
func (p *fastaParser) firstHeader() error {
	for titled := false; ; {
		line, err := p.in.Line()
		switch trimmed := bytes.TrimSpace(line); {
		case errors.Is(err, io.EOF) && titled:
			return fmt.Errorf("%s: not FASTA: no line starts with >", p.in.Name())
		case err != nil:
			return err
		case startsWith(line, '>'):
			if titled && p.first(aboutComments) {
				p.warn(fmt.Sprintf("%v: the text above this first header is dropped as a comment, as are any later comments", here(p.in)))
			}
			p.next = bytes.Clone(line)
			return nil
		case startsWith(trimmed, '>'):
			return indentedHeader(here(p.in))
		case len(trimmed) > 0:
			titled = true
		}
	}
}

func indentedHeader(at place) error {
	return at.errorf("a > stands after blanks; a header must start its line")
}

func hasHeaderMark(line []byte) bool {
	return bytes.IndexByte(line, '>') >= 0 || bytes.IndexByte(line, '@') >= 0
}

func (p *policy) dropComment(at place) {
	if p.first(aboutComments) {
		p.warn(fmt.Sprintf("%v: this comment is dropped, as are any later ones", at))
	}
}
