package infile

import (
	"bufio"
	"cmp"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// maxLayers allows for a file that was compressed again in transit, and stops one that unpacks
// to itself.
const maxLayers = 4

type codec struct {
	name, magic string
	open        func(in *bufio.Reader, noEndBlock func() error) (io.ReadCloser, error)
}

const zstdMagic = "\x28\xb5\x2f\xfd"

var codecs = []codec{
	{"gzip", "\x1f\x8b", openGzip},
	{"zstd", zstdMagic, openZstd},
	{"bzip2", "BZh", openBzip2},
	{"xz", "\xfd7zXZ\x00", openXZ},
}

// decompress removes every layer of compression from in.
func (r *Reader) decompress(in *bufio.Reader) (*bufio.Reader, error) {
	for range maxLayers + 1 {
		c, err := codecOf(in)
		if c == nil {
			return in, err
		}
		stream, err := c.open(in, r.noEndBlock)
		if err != nil {
			return nil, c.explain(err)
		}
		r.closers = append(r.closers, func() { _ = stream.Close() }) // Read has reported any fault
		in = bufio.NewReaderSize(&sticky{in: explained{stream, c}}, chunk)
	}
	return nil, fmt.Errorf("compressed more than %d times over", maxLayers)
}

// errNoEndBlock is how a cut between two blocks of BGZF shows.
var errNoEndBlock = errors.New("the BGZF end block is missing, so the file is cut short")

// noEndBlock returns what ends BGZF that lacks its end block. Old programs wrote text without one,
// but every program writes it after BAM and VCF.
func (r *Reader) noEndBlock() error {
	if r.needsEndBlock.Load() {
		return errNoEndBlock
	}
	r.warn("the BGZF end block is missing, so the file may be cut short")
	return io.EOF
}

// codecOf returns nil for plain input. Input that ends inside a magic number counts as compressed,
// or a cut bzip2 file would be read as the sequence "BZ".
func codecOf(in *bufio.Reader) (*codec, error) {
	head, err := peek(in)
	if err != nil || head == "" {
		return nil, err
	}
	switch {
	case len(head) >= 4 && head[0]&0xf0 == 0x50 && head[1:4] == "\x2a\x4d\x18":
		head = zstdMagic // one of the sixteen skippable frames
	case len(head) >= 4 && head[:3] == "BZh" && (head[3] < '1' || head[3] > '9'):
		return nil, nil // a word, since no block size follows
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
	if _, fromFile := errors.AsType[*fs.PathError](err); fromFile || errors.Is(err, errNoEndBlock) {
		return err
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return fmt.Errorf("the %s stream is cut short", c.name)
	}
	// The xz package has no error values, and knows no filter but LZMA2.
	if c.name == "xz" && strings.Contains(err.Error(), "filter") {
		return errors.New("the xz stream has an unsupported filter; unpack it with xz -dc")
	}
	if errors.Is(err, zstd.ErrUnknownDictionary) {
		return errors.New("the zstd stream needs a dictionary, which is unsupported; unpack it with zstd -dc -D DICTIONARY")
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

func openZstd(in *bufio.Reader, _ func() error) (io.ReadCloser, error) {
	z, err := zstd.NewReader(in, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(1<<31))
	if err != nil {
		return nil, err
	}
	return z.IOReadCloser(), nil
}

// paddedBzip2 allows zeros after the last stream, which package bzip2 takes for a bad stream.
type paddedBzip2 struct {
	text   io.Reader
	source *lastBytes
}

func openBzip2(in *bufio.Reader, _ func() error) (io.ReadCloser, error) {
	source := &lastBytes{Reader: in}
	return io.NopCloser(paddedBzip2{bzip2.NewReader(source), source}), nil
}

func (b paddedBzip2) Read(p []byte) (int, error) {
	n, err := b.text.Read(p)
	if errors.Is(err, bzip2.StructuralError("bad magic value in continuation file")) && b.source.two == 0 {
		err = cmp.Or(skipZeros(b.source.Reader), err)
	}
	return n, err
}

// lastBytes remembers the last two bytes of ReadByte.
type lastBytes struct {
	*bufio.Reader
	two uint16
}

func (l *lastBytes) ReadByte() (byte, error) {
	c, err := l.Reader.ReadByte()
	l.two = l.two<<8 | uint16(c)
	return c, err
}

// skipZeros passes over the padding that tapes and block devices leave. It returns io.EOF if
// nothing follows.
func skipZeros(in *bufio.Reader) error {
	for {
		c, err := in.ReadByte()
		if err != nil {
			return err
		}
		if c != 0 {
			return in.UnreadByte()
		}
	}
}

func openXZ(in *bufio.Reader, _ func() error) (io.ReadCloser, error) {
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
