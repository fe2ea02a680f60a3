package infile

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"slices"
	"strings"
	"testing"
)

// withFields returns a gzip member of two whose header has every optional field.
func withFields(t *testing.T, comment string) []byte {
	t.Helper()
	header := []byte("\x1f\x8b\x08\x1e\x00\x00\x00\x00\x00\x03" + "\x04\x00XY\x00\x00" + "name\x00" + comment + "\x00")
	header = binary.LittleEndian.AppendUint16(header, uint16(crc32.ChecksumIEEE(header)))
	return append(header, gzipped(t, two, nil)[len(plainHeader):]...)
}

func TestValidStreamsAreRead(t *testing.T) {
	m, zeros := members(t), make([]byte, 512)
	skippable := []byte("\x5e\x2a\x4d\x18\x02\x00\x00\x00xy")
	for name, data := range map[string][]byte{
		"gzip with zeros":      slices.Concat(m["gz"], zeros[:3], m["gz"], zeros),
		"gzip with all fields": slices.Concat(withFields(t, ""), withFields(t, strings.Repeat("c", 3*chunk))),
		"bzip2 with zeros":     slices.Concat(m["bz2"], m["bz2"], zeros),
		"xz with zeros":        slices.Concat(m["xz"], zeros, m["xz"], zeros),
		"zstd with skips":      slices.Concat(skippable, m["zst"], skippable, m["zst"], skippable),
	} {
		if got, err := readLines(bytes.NewReader(data), nil); err != nil || !slices.Equal(got, plainLines(two+two)) {
			t.Errorf("%s: got %q, error %v", name, got, err)
		}
	}
	if got, err := readLines(strings.NewReader("BZhang\tACGT\n"), nil); err != nil || len(got) != 1 {
		t.Errorf("a word that starts as bzip2 does: got %q, error %v", got, err)
	}
}

func TestPaddingHidesNothing(t *testing.T) {
	for name, member := range members(t) {
		if _, err := readLines(bytes.NewReader(slices.Concat(member, make([]byte, 8), []byte(two))), nil); err == nil {
			t.Errorf("%s: the text after the zeros was lost without an error", name)
		}
	}
}

func TestGzipHeaderIsChecked(t *testing.T) {
	member := withFields(t, "comment")
	for size := 1; size < len(member); size++ {
		_, err := readLines(bytes.NewReader(slices.Concat(member, member[:size])), nil)
		wantError(t, err, "cut short")
	}
	_, err := readLines(bytes.NewReader(bytes.Replace(member, []byte("name"), []byte("mane"), 1)), nil)
	wantError(t, err, "checksum")
}

func TestVCFNeedsItsEndBlock(t *testing.T) {
	_, err := readLines(bytes.NewReader(gzipped(t, "##fileformat=VCFv4.2\n", bgzfField)), nil)
	wantError(t, err, "end block is missing")
}
