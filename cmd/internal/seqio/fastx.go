package seqio

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/shenwei356/bio/seq"
	"github.com/shenwei356/bio/seqio/fastx"
)

// A lineChecker vets FASTA or FASTQ a line at a time, since fastx alone takes cut and fused records
// for good ones and knows no line numbers. It returns the next header, without its mark, or the
// next part of a sequence, cleaned. Comments and qualities stop here.
type lineChecker interface {
	next() (text []byte, header bool, err error)
}

// A guard feeds fastx what a lineChecker lets through, as FASTA of two lines a record. It never
// returns an empty read, repeats its first error, and has no Close for fastx to call.
type guard struct {
	lines        lineChecker
	prefix, text []byte // what is left to hand on
	afterHeader  bool
	err          error
}

// Both lines of a record start with a blank, since fastx misreads an empty header and a text that
// starts with >.
var beforeHeader, beforeSequence = []byte("\n> "), []byte("\n ")

func (g *guard) Read(p []byte) (n int, err error) {
	for n < len(p) && g.err == nil {
		if len(g.prefix)+len(g.text) == 0 {
			g.advance()
		}
		n += drain(p[n:], &g.prefix)
		n += drain(p[n:], &g.text)
	}
	if n > 0 {
		return n, nil
	}
	return 0, g.err
}

func (g *guard) advance() {
	text, header, err := g.lines.next()
	if g.err = err; err != nil {
		return
	}
	if header {
		g.prefix = beforeHeader
	} else if g.afterHeader {
		g.prefix = beforeSequence
	}
	g.text, g.afterHeader = text, header
}

func drain(dst []byte, src *[]byte) int {
	n := copy(dst, *src)
	*src = (*src)[n:]
	return n
}

// fastxParser reads FASTA and FASTQ records.
type fastxParser struct {
	guard   guard
	records *fastx.Reader
	name    string
}

func newFastxParser(lines lineChecker, name string) (*fastxParser, error) {
	p := &fastxParser{guard: guard{lines: lines}, name: name}
	var err error
	if p.records, err = fastx.NewReaderFromIO(seq.Unlimit, &p.guard, ""); err != nil {
		return nil, p.explain(err)
	}
	return p, nil
}

func (p *fastxParser) read() (Record, error) {
	record, err := p.records.Read()
	if err != nil {
		return Record{}, p.explain(err)
	}
	return Record{ID: record.Name[1:], Seq: bytes.TrimPrefix(record.Seq.Seq, []byte{' '})}, nil
}

// explain prefers the guard's error, which fastx may have turned into the end of the input.
func (p *fastxParser) explain(err error) error {
	switch {
	case p.guard.err != nil && !errors.Is(p.guard.err, io.EOF):
		return p.guard.err
	case errors.Is(err, io.EOF):
		return io.EOF
	}
	return fmt.Errorf("%s: %w", p.name, err)
}

func (p *fastxParser) close() { p.records.Close() }
