// Package seqio reads the sequences that the tools compare: FASTA, FASTQ, tables and plain lines,
// as records or as pairs. docs/input.md states its rules.
package seqio

import (
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"wad/cmd/internal/recordid"
	"wad/cmd/internal/source"
	"wad/cmd/internal/table"
)

// A Record is a sequence, cleaned, and its id. The bytes are valid until the next Read.
type Record struct{ ID, Seq []byte }

// A parser reads the records of one file. Its ids are as written, and may be empty.
type parser interface {
	read() (Record, error)
	close()
}

// A Reader reads several files as one, each in its own format, with one open at a time.
type Reader struct {
	*policy
	files []string // those not yet opened
	want  table.Kind
	count int // records so far
	id    []byte
	err   error

	file    *source.Reader
	parser  parser // nil between files
	records int    // of this file
	symbols bool   // whether any of them is not empty
}

// NewReader reads files, or standard input if there are none. Warnings go to warn, among them one
// for each file that has no records.
func NewReader(files []string, f Flags, warn func(string)) *Reader {
	return newReader(files, newPolicy(f, warn))
}

func newReader(files []string, p *policy) *Reader {
	if len(files) == 0 {
		files = []string{"-"}
	}
	return &Reader{policy: p, files: files, err: checkStdin(files)}
}

func checkStdin(files []string) error {
	seen := false
	for _, file := range files {
		if file == "-" && seen {
			return errors.New("standard input (-) is named twice, and can be read only once")
		}
		seen = seen || file == "-"
	}
	return nil
}

// Read returns the next record, or io.EOF. The first error is final.
func (r *Reader) Read() (Record, error) {
	for r.err == nil {
		if r.parser == nil {
			r.err = r.open()
			continue
		}
		record, err := r.parser.read()
		switch {
		case err == nil:
			return r.name(record), nil
		case errors.Is(err, io.EOF):
			r.endFile()
		default:
			r.err = err
		}
	}
	return Record{}, r.err
}

// name counts a record and gives it the id under which it is written.
func (r *Reader) name(record Record) Record {
	r.count++
	r.records++
	r.symbols = r.symbols || len(record.Seq) > 0
	r.id = recordid.Append(r.id[:0], record.ID, r.count)
	if !utf8.Valid(r.id) && r.first(aboutEncoding) {
		r.warn(fmt.Sprintf("%s: the id %q is not UTF-8; its bytes are written as they are", r.file.Name(), r.id))
	}
	return Record{ID: r.id, Seq: record.Seq}
}

func (r *Reader) open() error {
	if len(r.files) == 0 {
		return io.EOF
	}
	file, err := source.Open(r.files[0], r.warn)
	if err != nil {
		return err
	}
	r.file, r.files, r.records, r.symbols = file, r.files[1:], 0, false
	parser, err := r.newParser(source.NewRewinder(file))
	if err == nil {
		r.parser = parser
	}
	return err
}

func (r *Reader) newParser(in *source.Rewinder) (parser, error) {
	in.RequireUTF8 = r.Text
	format := r.InFormat
	if format == "" {
		format = r.detect(in)
	}
	if format == formatTable {
		rows, err := table.NewReader(in, table.Options{Columns: r.Columns, Want: r.want, Text: r.Text}, r.warn)
		return &tableParser{policy: r.policy, in: in, rows: rows}, err
	}
	if r.Given() {
		r.warn(in.Name() + ": not a table, so the column flags do not apply to it")
	}
	in.Commit()
	switch format {
	case formatFASTA:
		return newFastxParser(&fastaChecker{policy: r.policy, in: in}, in.Name())
	case formatFASTQ:
		return newFastxParser(&fastqChecker{policy: r.policy, in: in}, in.Name())
	}
	return &lineParser{r.policy, in}, nil
}

func (r *Reader) endFile() {
	switch {
	case r.records == 0:
		r.warn(r.file.Name() + ": no records")
	case r.records > 1 && !r.symbols:
		r.warn(r.file.Name() + ": every sequence is empty; if that is wrong, check --in-format and --seq-col")
	}
	r.closeFile()
}

func (r *Reader) closeFile() {
	if r.parser != nil {
		r.parser.close()
		r.parser = nil
	}
	if r.file != nil {
		_ = r.file.Close() // it cannot fail
	}
}

// Close releases the open file.
func (r *Reader) Close() error {
	r.closeFile()
	r.files = nil
	return nil
}
