package source

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"github.com/klauspost/compress/zstd"
	"github.com/klauspost/pgzip"
	"github.com/ulikunitz/xz"
)

// maxLayers allows for a file that was compressed again in transit, and stops one that unpacks
// to itself.
const maxLayers = 4

type codec struct {
	name, magic string
	open        func(in *bufio.Reader, warn func(string)) (io.ReadCloser, error)
}

var codecs = []codec{
	{"gzip", "\x1f\x8b", openGzip},
	{"zstd", "\x28\xb5\x2f\xfd", openZstd},
	{"zstd", "\x50\x2a\x4d\x18", openZstd}, // pzstd starts with a skippable frame
	{"bzip2", "BZh", openBzip2},
	{"xz", "\xfd7zXZ\x00", openXZ},
}

// decompress removes every layer of compression from in.
func (r *Reader) decompress(in *bufio.Reader, warn func(string)) (*bufio.Reader, error) {
	for range maxLayers + 1 {
		c, err := codecOf(in)
		if c == nil {
			return in, err
		}
		stream, err := c.open(in, warn)
		if err != nil {
			return nil, c.explain(err)
		}
		r.closers = append(r.closers, func() { _ = stream.Close() }) // Read has reported any fault
		in = bufio.NewReaderSize(&sticky{in: explained{stream, c}}, chunk)
	}
	return nil, fmt.Errorf("compressed more than %d times over", maxLayers)
}

// codecOf returns nil for plain input. Input that ends inside a magic number counts as compressed,
// or a cut bzip2 file would be read as the sequence "BZ".
func codecOf(in *bufio.Reader) (*codec, error) {
	head, err := peek(in)
	if err != nil || head == "" {
		return nil, err
	}
	for i, c := range codecs {
		if strings.HasPrefix(head, c.magic) || strings.HasPrefix(c.magic, head) {
			return &codecs[i], nil
		}
	}
	return nil, nil
}

// peek returns the first bytes of in: enough for any magic number, unless the input is shorter.
func peek(in *bufio.Reader) (string, error) {
	const longestMagic = 8
	head, err := in.Peek(longestMagic)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return string(head), err
}

// explain words an error of the decompressor for the user.
func (c *codec) explain(err error) error {
	if _, fromFile := errors.AsType[*fs.PathError](err); fromFile {
		return err
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return fmt.Errorf("the %s stream is cut short", c.name)
	}
	return fmt.Errorf("the %s stream is corrupt (%w)", c.name, err)
}

type explained struct {
	stream io.Reader
	codec  *codec
}

func (e explained) Read(p []byte) (int, error) {
	n, err := e.stream.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = e.codec.explain(err)
	}
	return n, err
}

func openZstd(in *bufio.Reader, _ func(string)) (io.ReadCloser, error) {
	z, err := zstd.NewReader(in, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(1<<31))
	if err != nil {
		return nil, err
	}
	return z.IOReadCloser(), nil
}

func openBzip2(in *bufio.Reader, _ func(string)) (io.ReadCloser, error) {
	return io.NopCloser(bzip2.NewReader(in)), nil
}

// gzipMembers steps from member to member itself, because pgzip takes a cut inside a later
// member's header for the end of the file.
type gzipMembers struct {
	in      *bufio.Reader
	member  *pgzip.Reader
	hasData bool // of the current member
	warn    func(string)
}

func openGzip(in *bufio.Reader, warn func(string)) (io.ReadCloser, error) {
	const blocksAhead = 4
	member, err := pgzip.NewReaderN(in, 4*chunk, blocksAhead)
	if err != nil {
		return nil, err
	}
	member.Multistream(false)
	return &gzipMembers{in: in, member: member, warn: warn}, nil
}

func (g *gzipMembers) Read(p []byte) (int, error) {
	for {
		n, err := g.member.Read(p)
		if errors.Is(err, io.EOF) {
			if n > 0 {
				err = nil // the next Read meets the end again
			} else {
				err = g.nextMember()
			}
		}
		if n > 0 || err != nil {
			g.hasData = true
			return n, err
		}
	}
}

func (g *gzipMembers) nextMember() error {
	if _, err := g.in.Peek(1); err != nil {
		// BGZF ends in an empty block, which is how a cut between blocks shows.
		if errors.Is(err, io.EOF) && g.hasData && bytes.HasPrefix(g.member.Extra, []byte("BC")) {
			g.warn("the BGZF end block is missing, so the file may be cut short")
		}
		return err
	}
	g.hasData, g.member.Extra = false, nil
	err := g.member.Reset(g.in)
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	g.member.Multistream(false)
	return err
}

// Close does not wait for pgzip's read-ahead, which may be blocked on an idle pipe.
func (g *gzipMembers) Close() error {
	go func() { _ = g.member.Close() }()
	return nil
}

func openXZ(in *bufio.Reader, _ func(string)) (io.ReadCloser, error) {
	x, err := xz.NewReader(&endsOnce{in: in})
	return io.NopCloser(x), err
}

// endsOnce gives io.EOF only to the first read that meets the end. The xz package takes the end of
// the input in a block header for the end of a stream, and then looks for another stream; so it
// meets the end once in a whole file, and twice in one that is cut or damaged there.
type endsOnce struct {
	in    io.Reader
	ended bool
}

func (e *endsOnce) Read(p []byte) (int, error) {
	if e.ended {
		return 0, io.ErrUnexpectedEOF
	}
	n, err := e.in.Read(p)
	e.ended = errors.Is(err, io.EOF)
	return n, err
}
