package seqio

import (
	"bytes"
	"fmt"
	"strconv"

	"wad/cmd/internal/input/infile"
)

const trfTitle = "Tandem Repeats Finder Program written by"

// The fields of a row of Tandem Repeats Finder that are used. With -ngs, two flanks follow the last.
const trfStart, trfEnd, trfPeriod, trfCopies, trfMotif, trfSeq = 0, 1, 2, 3, 13, 14

func isRepeatRow(line []byte) bool {
	if len(line) == 0 || !isDigits(line[:1]) {
		return false
	}
	f := bytes.Split(bytes.TrimSpace(line), []byte{' '})
	return len(f) > trfSeq && isDigits(f[trfStart]) && isDigits(f[trfEnd]) && isDigits(f[trfPeriod]) && isLetters(f[trfMotif])
}

// trfParser reads a record from each repeat in the .dat or -ngs output of Tandem Repeats Finder.
type trfParser struct {
	builder
	in     *infile.Rewinder
	source []byte // the name of the sequence that was searched, and a colon
	flanks int    // fields after the repeat
	title  bool   // the lines are the program's title
	header []byte
}

func (p *trfParser) read() (*entry, error) {
	for {
		line, err := p.in.Line()
		if err != nil {
			return nil, err
		}
		switch line = bytes.TrimSpace(line); {
		case hasPrefix(line, trfTitle):
			p.title = true
		case hasPrefix(line, "Sequence:"):
			p.startSource(line[len("Sequence:"):], 0)
		case startsWith(line, '@'):
			p.startSource(line[1:], 2)
		case len(line) > 0 && !p.title && !isComment(line) && !hasPrefix(line, "Parameters:"):
			return p.repeat(line)
		}
		if p.in.Unterminated() {
			return nil, here(p.in).errorf("the output of Tandem Repeats Finder is cut short")
		}
	}
}

func (p *trfParser) startSource(header []byte, flanks int) {
	p.source, p.flanks, p.title = p.source[:0], flanks, false
	if words := bytes.Fields(header); len(words) > 0 {
		p.source = append(append(p.source, words[0]...), ':')
	}
}

func (p *trfParser) repeat(line []byte) (*entry, error) {
	at, f := here(p.in), bytes.Fields(line)
	whole := isRepeatRow(line) && len(f) > trfSeq+p.flanks
	if whole {
		start, _ := strconv.Atoi(string(f[trfStart]))
		end, _ := strconv.Atoi(string(f[trfEnd]))
		whole = len(f[trfSeq]) == end-start+1
	}
	if !whole {
		return nil, at.errorf("this row of Tandem Repeats Finder is cut short or damaged")
	}
	p.warnIfUnterminated(p.in)
	p.header = fmt.Appendf(p.header[:0], "%s%s-%s period=%s copies=%s motif=%s", p.source, f[trfStart], f[trfEnd], f[trfPeriod], f[trfCopies], f[trfMotif])
	p.startHeader(p.header)
	return p.whole(f[trfSeq], at)
}
