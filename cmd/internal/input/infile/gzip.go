package infile

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"

	"github.com/klauspost/pgzip"
)

// gzipMembers steps from member to member and reads their headers itself, because pgzip takes a cut
// inside a later header for the end of the file, and refuses header checksums and long comments.
type gzipMembers struct {
	in         *bufio.Reader
	member     *pgzip.Reader
	bgzf       bool // of the current member
	hasData    bool // of the current member
	noEndBlock func() error
}

func openGzip(in *bufio.Reader, noEndBlock func() error) (io.ReadCloser, error) {
	const blocksAhead = 4
	bgzf, err := simplifyHeader(in)
	if err != nil {
		return nil, err
	}
	member, err := pgzip.NewReaderN(in, 4*chunk, blocksAhead)
	if err != nil {
		return nil, err
	}
	member.Multistream(false)
	return &gzipMembers{in: in, member: member, bgzf: bgzf, noEndBlock: noEndBlock}, nil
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

func (g *gzipMembers) nextMember() (err error) {
	if err := skipZeros(g.in); err != nil {
		// BGZF ends in an empty block, which is how a cut between blocks shows.
		if errors.Is(err, io.EOF) && g.hasData && g.bgzf {
			return g.noEndBlock()
		}
		return err
	}
	g.hasData = false
	if g.bgzf, err = simplifyHeader(g.in); err != nil {
		return err
	}
	err = g.member.Reset(g.in)
	g.member.Multistream(false)
	return err
}

// Close does not wait for pgzip's read-ahead, which may be blocked on an idle pipe.
func (g *gzipMembers) Close() error {
	go func() { _ = g.member.Close() }()
	return nil
}

// plainHeader is a gzip header with none of the optional fields.
const plainHeader = "\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\xff"

// simplifyHeader checks the gzip header (RFC 1952) that in starts with, and leaves plainHeader in
// its place. That is written into in's own buffer, since inflating is fastest straight from there.
func simplifyHeader(in *bufio.Reader) (bgzf bool, err error) {
	const hasChecksum, hasExtra, hasName, hasComment, reserved = 2, 4, 8, 16, 0xe0
	fixed, err := in.Peek(len(plainHeader))
	if magic := plainHeader[:min(len(fixed), 3)]; !bytes.HasPrefix(fixed, []byte(magic)) || err == nil && fixed[3]&reserved != 0 {
		return false, errors.New("data that is not gzip stands where a header should")
	}
	if err != nil {
		return false, unexpected(err)
	}
	flags, h := fixed[3], headerReader{in: in, sum: crc32.ChecksumIEEE(fixed)}
	if flags&hasExtra != 0 {
		extra := h.take(int(binary.LittleEndian.Uint16(h.take(2))))
		bgzf = bytes.HasPrefix(extra, []byte("BC"))
	}
	for _, text := range []byte{hasName, hasComment} {
		for more := flags&text != 0; more; {
			more = h.take(1)[0] != 0
		}
	}
	if want := uint16(h.sum); flags&hasChecksum != 0 && binary.LittleEndian.Uint16(h.take(2)) != want && h.err == nil {
		return false, errors.New("a header fails its checksum")
	}
	if h.err != nil {
		return false, unexpected(h.err)
	}
	last, _ := in.Peek(len(plainHeader)) // take has left them unread
	copy(last, plainHeader)
	return bgzf, nil
}

// A headerReader reads the optional fields of a gzip header, and always leaves the last
// len(plainHeader) bytes that it has seen unread.
type headerReader struct {
	in  *bufio.Reader
	sum uint32
	err error
}

// take returns the next n bytes, which are zeros after an error.
func (h *headerReader) take(n int) []byte {
	field := make([]byte, n)
	for i := 0; i < n && h.err == nil; i++ {
		var window []byte
		if window, h.err = h.in.Peek(len(plainHeader) + 1); h.err == nil {
			field[i] = window[len(plainHeader)]
			_, h.err = h.in.Discard(1)
		}
	}
	h.sum = crc32.Update(h.sum, crc32.IEEETable, field)
	return field
}

func unexpected(err error) error {
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}
