// Package infile opens any text input and hands it on in one form: uncompressed, in UTF-8 if it
// was in UTF-16 or UTF-32, without a byte-order mark, and with LF line ends. It tells all of that
// from the content, reads forwards only, and names the file in every error.
package infile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"sync/atomic"
)

// MaxLine is the most bytes a line may hold. It is above the longest sequence, and keeps input
// that has no line ends from taking all memory.
const MaxLine = 1 << 30

// chunk is the size of one read: small enough to stay in cache while it is searched.
const chunk = 64 << 10

// bom is the byte-order mark in UTF-8.
const bom = "\uFEFF"

// A Reader reads one input, by Line or by Read. Its first error is final.
type Reader struct {
	name    string
	text    io.Reader
	closers []func()
	maxLine int
	warn    func(string)

	bam           *bufio.Reader
	needsEndBlock atomic.Bool // a decompressor may ask from its own goroutine

	buf        []byte // buf[next:] is text not yet handed out
	next       int
	afterCR    bool // the last byte read was a CR, so an LF that follows belongs to it
	err        error
	line       int
	terminated bool
}

// Open opens the named file, or standard input for "-". Warnings go to warn, which may be nil.
func Open(name string, warn func(string)) (*Reader, error) { return OpenCounted(name, warn, nil) }

// OpenCounted is Open, and tells onBytes, unless it is nil, the size of each read from the file,
// before decompression. The calls may come from another goroutine.
func OpenCounted(name string, warn func(string), onBytes func(n int64)) (*Reader, error) {
	if name == "-" {
		return New(counted{os.Stdin, onBytes}, "standard input", warn)
	}
	if name == "" {
		return nil, errors.New("a file name is empty")
	}
	file, err := os.Open(name)
	if err != nil {
		return nil, named(name, err)
	}
	closeFile := func() { _ = file.Close() } // nothing was written, so nothing can be lost
	if info, err := file.Stat(); err == nil && info.IsDir() {
		closeFile()
		return nil, fmt.Errorf("%s: is a directory; name the files in it", name)
	}
	r, err := New(counted{file, onBytes}, name, warn)
	if err != nil {
		closeFile()
		return nil, err
	}
	r.closers = append(r.closers, closeFile)
	return r, nil
}

// New reads from in, which it never closes, and calls it name in messages.
func New(in io.Reader, name string, warn func(string)) (*Reader, error) {
	r := &Reader{name: name, maxLine: MaxLine, buf: make([]byte, 0, 2*chunk)}
	r.warn = func(message string) {
		if warn != nil {
			warn(name + ": " + message)
		}
	}
	plain, err := r.decompress(bufio.NewReaderSize(&sticky{in: in}, chunk))
	if err == nil {
		err = r.start(plain)
	}
	if err != nil {
		_ = r.Close()
		return nil, named(name, err)
	}
	return r, nil
}

// start readies the uncompressed input for reading.
func (r *Reader) start(plain *bufio.Reader) (err error) {
	head, _ := peek(plain) // decompress has met any error
	isBAM := strings.HasPrefix(head, "BAM\x01")
	r.needsEndBlock.Store(isBAM || head == "##filefo")
	if isBAM {
		r.bam, r.err = plain, named(r.name, errors.New("binary data (BAM), where text is expected"))
		return nil
	}
	r.text, err = decode(plain)
	return err
}

// BAM returns the uncompressed bytes if the input is BAM, and else nil. Line and Read refuse BAM.
func (r *Reader) BAM() *bufio.Reader { return r.bam }

// Name returns what messages call the input.
func (r *Reader) Name() string { return r.name }

// LineNumber returns the number, from 1, of the line that Line last returned.
func (r *Reader) LineNumber() int { return r.line }

// Terminated reports whether the line that Line last returned had a line end.
func (r *Reader) Terminated() bool { return r.terminated }

// Close releases the file and the decompressors.
func (r *Reader) Close() error {
	for _, release := range r.closers {
		release()
	}
	r.closers = nil
	return nil
}

// Line returns the next line without its line end, or io.EOF after the last. The caller may change
// the bytes, which are valid until the next call. A line that an error cut short is not returned.
func (r *Reader) Line() ([]byte, error) {
	searched := 0
	for {
		rest := r.buf[r.next:]
		length := bytes.IndexByte(rest[searched:], '\n')
		switch {
		case length >= 0:
			return r.take(searched+length, true), nil
		case errors.Is(r.err, io.EOF) && len(rest) > 0:
			return r.take(len(rest), false), nil
		case r.err != nil:
			return nil, r.err
		case len(rest) > r.maxLine:
			r.stop(fmt.Errorf("%s: line %d is longer than the limit of %d bytes", r.name, r.line+1, r.maxLine))
			return nil, r.err
		default:
			searched = len(rest)
			r.fill()
		}
	}
}

func (r *Reader) take(length int, terminated bool) []byte {
	line := r.buf[r.next : r.next+length : r.next+length]
	r.next = min(r.next+length+1, len(r.buf))
	r.line++
	r.terminated = terminated
	// Files joined by cat leave their marks at the start of a line.
	if length >= len(bom) && string(line[:len(bom)]) == bom {
		return line[len(bom):]
	}
	return line
}

// stop drops what is unread and makes err the answer to every later call.
func (r *Reader) stop(err error) { r.buf, r.next, r.err = nil, 0, err }

// Read implements io.Reader.
func (r *Reader) Read(p []byte) (int, error) {
	for r.next == len(r.buf) {
		if r.err != nil {
			return 0, r.err
		}
		r.fill()
	}
	n := copy(p, r.buf[r.next:])
	r.line += bytes.Count(p[:n], []byte{'\n'})
	r.next += n
	return n, nil
}

// fill appends one read to the buffer. The buffer doubles, so a long line costs linear time.
func (r *Reader) fill() {
	if rest := r.buf[r.next:]; cap(r.buf)-len(r.buf) < chunk {
		if cap(r.buf)-len(rest) < chunk {
			size := 2 * cap(r.buf)
			if size >= r.maxLine {
				size = r.maxLine + chunk // the last step, with room to see that a line is too long
			}
			r.buf = make([]byte, 0, size)
		}
		r.buf, r.next = append(r.buf[:0], rest...), 0
	}
	end := len(r.buf)
	n, err := r.text.Read(r.buf[end : end+chunk])
	fresh := r.toLF(r.buf[end : end+n])
	fresh, _, binary := bytes.Cut(fresh, []byte{0})
	r.buf = r.buf[:end+len(fresh)]
	switch {
	case binary:
		line := r.line + 1 + bytes.Count(r.buf[r.next:], []byte{'\n'})
		r.err = fmt.Errorf("%s: line %d: binary data (a NUL byte), not text", r.name, line)
	case errors.Is(err, io.EOF):
		r.err = io.EOF
	case err != nil:
		r.err = named(r.name, err)
	}
}

// toLF turns CRLF and CR into LF, in place.
func (r *Reader) toLF(text []byte) []byte {
	if !r.afterCR && bytes.IndexByte(text, '\r') < 0 {
		return text
	}
	out := text[:0]
	for len(text) > 0 {
		if r.afterCR && text[0] == '\n' {
			text = text[1:]
		}
		var line []byte
		line, text, r.afterCR = bytes.Cut(text, []byte{'\r'})
		out = append(out, line...)
		if r.afterCR {
			out = append(out, '\n')
		}
	}
	return out
}

// named puts the file's name before an error, once.
func named(name string, err error) error {
	if path, ok := errors.AsType[*fs.PathError](err); ok {
		err = path.Err
	}
	return fmt.Errorf("%s: %w", name, err)
}

type counted struct {
	in      io.Reader
	onBytes func(n int64)
}

func (c counted) Read(p []byte) (int, error) {
	n, err := c.in.Read(p)
	if n > 0 && c.onBytes != nil {
		c.onBytes(int64(n))
	}
	return n, err
}

// sticky repeats its first error. A bufio.Reader reports an error once, so a look at the first
// bytes would lose it, and a terminal would need its end of input typed again.
type sticky struct {
	in  io.Reader
	err error
}

func (s *sticky) Read(p []byte) (n int, err error) {
	if s.err == nil {
		n, s.err = s.in.Read(p)
	}
	return n, s.err
}
