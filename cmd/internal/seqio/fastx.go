package seqio

import (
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

// A guard feeds fastx what a lineChecker lets through, as plain FASTA. It never returns an empty
// read, repeats its first error, and has no Close for fastx to call.
type guard struct {
	lines        lineChecker
	prefix, text []byte // what is left of the current line
	err          error
}

// Each line is led by the end of the one before, so that a long one needs no copy to be ended. The
// blank keeps a header from being empty, which fastx misreads.
var beforeHeader, beforeSequence = []byte("\n> "), []byte("\n")

func (g *guard) Read(p []byte) (n int, err error) {
	for n < len(p) && g.err == nil {
		if len(g.prefix)+len(g.text) == 0 {
			var header bool
			if g.text, header, g.err = g.lines.next(); g.err != nil {
				break
			}
			if g.prefix = beforeSequence; header {
				g.prefix = beforeHeader
			}
		}
		n += drain(p[n:], &g.prefix)
		n += drain(p[n:], &g.text)
	}
	if n > 0 {
		return n, nil
	}
	return 0, g.err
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
	return Record{ID: record.Name[1:], Seq: record.Seq.Seq}, nil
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
