package infile

import (
	"bytes"
	"compress/gzip"
	"os"
	"slices"
	"strings"
	"testing"
)

// two is the text in testdata, compressed by gzip, zstd, bzip2 and xz --block-size=16.
const two = ">a\nACGTTGCAACGGTCAT\n>b\nTTGACCATGGCATTAC\n"

var bgzfField = []byte("BC\x02\x00\x00\x00")

func gzipped(t testing.TB, text string, extra []byte) []byte {
	t.Helper()
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	w.Extra = extra
	if _, err := w.Write([]byte(text)); err != nil {
		t.Fatal(err)
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func members(t *testing.T) map[string][]byte {
	t.Helper()
	all := map[string][]byte{"bgzf": gzipped(t, two, bgzfField)}
	for _, suffix := range []string{"gz", "zst", "bz2", "xz"} {
		data, err := os.ReadFile("testdata/two.fa." + suffix)
		if err != nil {
			t.Fatal(err)
		}
		all[suffix] = data
	}
	return all
}

func TestCutAtEveryByte(t *testing.T) {
	for name, member := range members(t) {
		data := slices.Concat(member, member)
		for size := 1; size <= len(data); size++ {
			got, err := readLines(bytes.NewReader(data[:size]), nil)
			if size%len(member) != 0 {
				if err == nil || !strings.Contains(err.Error(), "cut short") {
					t.Errorf("%s cut to %d of %d bytes: got error %v", name, size, len(data), err)
				}
			} else if want := plainLines(strings.Repeat(two, size/len(member))); err != nil || !slices.Equal(got, want) {
				t.Errorf("%s of %d bytes: got %q, error %v", name, size, got, err)
			}
		}
	}
}

func TestDamageIsAnErrorOrHarmless(t *testing.T) {
	const magic = 6 // a file whose magic number is damaged is another kind of file
	for name, member := range members(t) {
		for at := magic; at < len(member); at++ {
			data := bytes.Clone(member)
			data[at] ^= 0x10
			if got, err := readLines(bytes.NewReader(data), nil); err == nil && !slices.Equal(got, plainLines(two)) {
				t.Errorf("%s damaged at byte %d: got %q", name, at, got)
			}
		}
		if _, err := readLines(strings.NewReader(string(member)+two), nil); err == nil {
			t.Errorf("%s: the plain text after it was lost without an error", name)
		}
	}
}

func TestBGZFEndBlock(t *testing.T) {
	const blocks = 300 // many more than pgzip has buffers
	body, end := bytes.Repeat(gzipped(t, two, bgzfField), blocks), gzipped(t, "", bgzfField)
	for _, test := range []struct {
		data            []byte
		files, warnings int
	}{{body, 1, 1}, {slices.Concat(body, end), 1, 0}, {slices.Concat(body, end, body, end), 2, 0}, {slices.Concat(body, end, body), 2, 1}} {
		warnings := 0
		got, err := readLines(bytes.NewReader(test.data), func(string) { warnings++ })
		if err != nil || len(got) != 4*blocks*test.files || warnings != test.warnings {
			t.Errorf("got %d lines and %d warnings (want %d), error %v", len(got), warnings, test.warnings, err)
		}
	}
}

func TestLayersOfCompression(t *testing.T) {
	text := strings.Repeat(two, 10_000)
	data := []byte(text)
	for layers := 1; layers <= maxLayers; layers++ {
		data = gzipped(t, string(data), nil)
		if got, err := readLines(bytes.NewReader(data), nil); err != nil || !slices.Equal(got, plainLines(text)) {
			t.Errorf("%d layers: got %d lines, error %v", layers, len(got), err)
		}
	}
	_, err := readLines(bytes.NewReader(gzipped(t, string(data), nil)), nil)
	wantError(t, err, "times over")
}
