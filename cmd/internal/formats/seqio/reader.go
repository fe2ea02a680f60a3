// Package seqio reads the sequences that the tools compare: FASTA, FASTQ, BAM, tables and more,
// as records or as pairs. docs/input.md states its rules.
package seqio

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"sync/atomic"
	"unicode/utf8"

	"wad/cmd/internal/formats/number"
	"wad/cmd/internal/formats/recordid"
	"wad/cmd/internal/formats/seqtable"
	"wad/cmd/internal/input/infile"
)

// A parser reads the records of one file. The entry is valid until the next call.
type parser interface {
	read() (*entry, error)
}

// A Reader reads several files as one, each in its own format, with one open at a time.
type Reader struct {
	// OnBytes, if set before the first Read, is told the size of each read from a file, before
	// decompression. The calls may come from other goroutines.
	OnBytes func(n int64)
	// RefuseMates makes an error of an input that has both mates of its pairs, and not a warning.
	RefuseMates bool

	*policy
	files  []string // those not yet opened
	opened int      // files so far
	want   seqtable.Kind
	count  int // records so far
	id     []byte
	err    error

	file    *infile.Reader
	parser  parser // nil between files
	records int    // of this file
	symbols bool   // whether any of them is not empty

	reached    *atomic.Int64 // the bytes read of this file
	aligned    *samReads     // the parser of the latest BAM or SAM file
	skipper    *skipper
	sideBySide bool // other Readers have the rest of the input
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
			var kept bool
			if kept, r.err = r.name(record); kept {
				return record.Record, nil
			}
		case errors.Is(err, io.EOF):
			r.endFile()
		default:
			r.err = err
		}
	}
	return Record{}, r.err
}

// name counts a record and gives it the id under which it is written. It reports false for one
// that is left out.
func (r *Reader) name(record *entry) (bool, error) {
	r.count++
	r.records++
	r.symbols = r.symbols || len(record.Seq) > 0
	if isPlain(record.ID) {
		r.id = append(r.id[:0], record.ID...)
	} else if r.id = recordid.Append(r.id[:0], record.ID, r.count); !utf8.Valid(r.id) && r.first(aboutEncoding) {
		r.warn(fmt.Sprintf("%s: the id %q is not UTF-8; its bytes are written as they are", r.file.Name(), r.id))
	}
	seen, err := r.applySize(record)
	if record.ID, record.File = r.id, r.opened-1; len(record.Header) == 0 {
		record.Header = r.id
	}
	if err == nil {
		err = r.checkTwice(record)
	}
	return seen && err == nil, err
}

// isPlain reports whether an id is ASCII without control characters, and not empty. It takes eight
// bytes a step, since among short reads the ids are much of the work: taking 0x20 from a byte below
// that sets its high bit.
func isPlain(id []byte) bool {
	const each, high = 0x0101010101010101, 0x8080808080808080
	var bits uint64
	rest := id
	for ; len(rest) >= 8; rest = rest[8:] {
		word := binary.LittleEndian.Uint64(rest)
		bits |= word | (word - ' '*each)
	}
	for _, c := range rest {
		bits |= uint64(c | (c - ' '))
	}
	return len(id) > 0 && bits&high == 0
}

// Errorf names the latest record in an error.
func (r *Reader) Errorf(format string, args ...any) error {
	return fmt.Errorf("%s: record %d (%.80s): %w", r.file.Name(), r.records, r.id, fmt.Errorf(format, args...))
}

func (r *Reader) open() error {
	if len(r.files) == 0 {
		return r.endInput()
	}
	r.reached, r.aligned = new(atomic.Int64), nil
	file, err := infile.OpenCounted(r.files[0], r.warn, countInto(r.reached, r.OnBytes))
	if err != nil {
		return err
	}
	r.file, r.files, r.records, r.symbols = file, r.files[1:], 0, false
	r.opened++
	parser, err := r.newParser(infile.NewRewinder(file))
	if err == nil {
		r.parser = parser
	}
	return err
}

func (r *Reader) newParser(in *infile.Rewinder) (parser, error) {
	in.RequireUTF8 = r.Text
	format := r.InFormat
	switch {
	case r.file.BAM() != nil && format != "":
		return nil, fmt.Errorf("%s: this is BAM; leave out --in-format", in.Name())
	case r.file.BAM() != nil:
		format = formatBAM
	case format == "":
		format = r.detect(in)
	}
	b := builder{policy: r.policy}
	if r.regions != nil && format != formatBAM && format != formatSAM && firstContent(in) != nil {
		return nil, errUnaligned(in.Name())
	}
	if format == formatTable || format == formatVCF && r.SeqCol != "" {
		options := r.tableOptions()
		options.Want, options.WantSizes = r.want, !r.pairs && !r.SizeSuffix && !r.Text
		rows, err := seqtable.NewReader(in, options, r.warn)
		return &tableParser{builder: b, in: in, rows: rows, vcf: format == formatVCF}, err
	}
	if r.Given() {
		r.warn(in.Name() + ": not a table, so the column flags do not apply to it")
	}
	in.Commit()
	switch format {
	case formatFASTA:
		return &fastaParser{builder: b, in: in}, nil
	case formatFASTQ:
		return &fastqParser{builder: b, in: in}, nil
	case formatLines:
		return &lineParser{b, in}, nil
	case formatBAM:
		return r.newBAMParser(b)
	case formatSAM:
		source := &samText{policy: r.policy, in: in}
		r.aligned = newSAMReads(b, source, &source.header, in.Name())
		return r.aligned, nil
	case formatVCF:
		return &vcfParser{builder: b, in: in}, nil
	case formatTRF:
		return &trfParser{builder: b, in: in}, nil
	case formatGenBank, formatEMBL:
		return &flatParser{builder: b, in: in, embl: format == formatEMBL}, nil
	case formatClustal, formatStockholm, formatPHYLIP:
		return &alignmentParser{builder: b, in: in, format: format}, nil
	}
	return nil, fmt.Errorf("%s: this is %s, which cannot be read; %s", in.Name(), format, conversions[format])
}

func (r *Reader) newBAMParser(b builder) (parser, error) {
	source := &bamRecords{in: r.file.BAM(), file: r.file.Name(), aligned: r.regions != nil}
	if err := source.readHeader(); err != nil {
		return nil, source.explain(err)
	}
	if source.aligned {
		source.skipper = newSkipper(r.file.Name(), &source.header, r.warn)
	}
	if r.skipper = source.skipper; r.skipper != nil {
		r.skipper.reached, r.skipper.onBytes = r.reached, r.OnBytes
	}
	r.aligned = newSAMReads(b, source, &source.header, r.file.Name())
	return r.aligned, nil
}

// endInput returns io.EOF, after it has said what the whole input has shown of the regions.
func (r *Reader) endInput() error {
	if r.sideBySide {
		return io.EOF
	}
	if err := r.checkAligned(); err != nil {
		return err
	}
	if uncovered := r.Uncovered(); uncovered > 0 {
		r.warn(fmt.Sprintf("no read covers %d of the %d regions", uncovered, len(r.covered)))
	}
	return io.EOF
}

func (r *Reader) endFile() {
	if r.aligned != nil {
		r.readGroups[r.opened-1] = r.aligned.header.firstGroup
	}
	switch {
	case r.regions != nil:
		r.endAlignments()
	case r.records == 0:
		r.warn(r.file.Name() + ": no records" + r.leftOut())
	case r.records > 1 && !r.symbols:
		r.warn(r.file.Name() + ": every sequence is empty; if that is wrong, check --in-format and --seq-col")
	}
	r.closeFile()
}

// leftOut says why a file that has alignments gave no reads, if that is so.
func (r *Reader) leftOut() string {
	if r.aligned == nil || r.aligned.notPrimary == 0 {
		return ""
	}
	return fmt.Sprintf("; a read counts only by its primary alignment, which leaves out %s",
		number.Count(r.aligned.notPrimary, "secondary or supplementary one"))
}

func (r *Reader) endAlignments() {
	if r.aligned != nil && r.aligned.cutter.aligned > 0 {
		r.someAligned = true
	} else if r.aligned != nil && r.aligned.cutter.records > 0 {
		r.unaligned = r.file.Name()
	}
	if r.records == 0 {
		r.warn(r.file.Name() + ": no read covers a region" + r.leftOut())
	}
}

func (r *Reader) closeFile() {
	r.parser = nil
	r.skipper.close()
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
