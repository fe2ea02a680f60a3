package infile

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// notText lists files that are passed by mistake, so that the refusal can say what to do. Other
// binary data is known by its NUL bytes.
var notText = []struct {
	offset         int
	magic, message string
}{
	{0, "BCF\x02", "binary data (BCF); convert it with bcftools view"},
	{0, "ABIF\x00", "binary data (an ABI trace); convert it with seqret -osformat fasta"},
	{0, "\x8bPOD\r\n", "binary data (POD5, which holds signals); call its bases first"},
	{0, "\x89HDF\r\n", "binary data (HDF5, such as FAST5 or BIOM); export its sequences as text"},
	{0, "X\n\x00\x00\x00", "binary data (R's RDS); save the table with write.csv"},
	{0, "\x1f\x9d", "binary data (compress); unpack it with gzip -dc"},
	{0, "CRAM\x02", "binary data (CRAM); convert it with samtools fastq"},
	{0, "CRAM\x03", "binary data (CRAM); convert it with samtools fastq"},
	{0, "PK\x03\x04", "binary data (xlsx, docx, qza or another zip archive); save it as text, or unpack it"},
	{0, "\xd0\xcf\x11\xe0", "binary data (xls or doc); save it as text"},
	{0, "\x93NUMPY", "binary data (NumPy npy); only text can be read, such as --format square"},
	{0, "\x04\x22\x4d\x18", "binary data (lz4); unpack it with lz4 -dc"},
	{0, "%PDF-", "binary data (PDF), not text"},
	{0, `{\rtf`, "rich text (RTF); save it as plain text"},
	{257, "ustar\x00", "binary data (a tar archive); unpack it"},
	{257, "ustar  \x00", "binary data (a tar archive); unpack it"},
}

// decode returns the text of in without its byte-order mark, and wide encodings as UTF-8.
func decode(in *bufio.Reader) (io.Reader, error) {
	head, err := peek(in)
	if err != nil {
		return nil, err
	}
	buffered, _ := in.Peek(in.Buffered()) // cannot fail
	for _, kind := range notText {
		if bytes.HasPrefix(buffered[min(kind.offset, len(buffered)):], []byte(kind.magic)) {
			return nil, errors.New(kind.message)
		}
	}
	if wide := wideEncoding(head); wide != nil {
		return transform.NewReader(in, strict{wide.NewDecoder()}), nil
	}
	if strings.HasPrefix(head, bom) {
		_, err = in.Discard(len(bom))
	}
	return in, err
}

// wideEncoding knows UTF-16 and UTF-32 by their marks, and unmarked UTF-16 by its first
// characters being ASCII.
func wideEncoding(head string) encoding.Encoding {
	switch {
	case strings.HasPrefix(head, "\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case strings.HasPrefix(head, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case strings.HasPrefix(head, "\xff\xfe"), asciiUnits(head, 0):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case strings.HasPrefix(head, "\xfe\xff"), asciiUnits(head, 1):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// asciiUnits reports whether head is ASCII text in 16-bit units whose low byte is at index low.
func asciiUnits(head string, low int) bool {
	for i := 0; i+1 < len(head); i += 2 {
		if c := head[i+low]; c < '\t' || c > '~' || head[i+1-low] != 0 {
			return false
		}
	}
	return len(head) >= 4
}

// strict fails where a decoder would put U+FFFD for half a character.
type strict struct{ transform.Transformer }

func (s strict) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	written, read, err = s.Transformer.Transform(dst, src, atEOF)
	if at := bytes.Index(dst[:written], []byte(string(utf8.RuneError))); at >= 0 {
		return at, read, errors.New("the UTF-16 or UTF-32 text holds a broken character: it is cut short or damaged")
	}
	return written, read, err
}
