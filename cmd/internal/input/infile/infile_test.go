package infile

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// readLines returns what Line yields, up to its first error.
func readLines(in io.Reader, warn func(string)) (lines []string, err error) {
	r, err := New(in, "in", warn)
	if err != nil {
		return nil, err
	}
	defer func() { _ = r.Close() }()
	for {
		line, err := r.Line()
		if errors.Is(err, io.EOF) {
			return lines, nil
		}
		if err != nil {
			return lines, err
		}
		lines = append(lines, string(line))
	}
}

// plainLines is the slow, evident way to split text.
func plainLines(text string) (lines []string) {
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(strings.TrimPrefix(text, bom))
	for line := range strings.Lines(text) {
		lines = append(lines, strings.TrimPrefix(strings.TrimSuffix(line, "\n"), bom))
	}
	return lines
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got error %v, want %q", err, want)
	}
}

func TestLinesOfAnyLengthAndEnding(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 30 {
		var text strings.Builder
		for range random.IntN(40) {
			text.WriteString(strings.Repeat("x", random.IntN(1<<random.IntN(19))))
			text.WriteString([]string{"\n", "\r\n", "\r", "", "\n" + bom}[random.IntN(5)])
		}
		got, err := readLines(iotest.DataErrReader(strings.NewReader(text.String())), nil)
		if err != nil || !slices.Equal(got, plainLines(text.String())) {
			t.Fatalf("%d bytes gave other lines, error %v", text.Len(), err)
		}
	}
}

func TestLineNumberAndTerminated(t *testing.T) {
	r, err := New(strings.NewReader("a\r\nb"), "in", nil)
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []bool{true, false} {
		if _, err := r.Line(); err != nil || r.LineNumber() != i+1 || r.Terminated() != want {
			t.Errorf("line %d: number %d, terminated %v, error %v", i+1, r.LineNumber(), r.Terminated(), err)
		}
	}
}

func TestReadGivesTheSameText(t *testing.T) {
	r, err := New(strings.NewReader(bom+"a\r\nb\rc"), "in", nil)
	if err != nil {
		t.Fatal(err)
	}
	if err := iotest.TestReader(r, []byte("a\nb\nc")); err != nil {
		t.Error(err)
	}
}

func TestWideEncodings(t *testing.T) {
	const text = ">seq é 名 🧬\r\nACGT\r\n"
	for _, wide := range []encoding.Encoding{
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		saved, err := wide.NewEncoder().String(text)
		if err != nil {
			t.Fatal(err)
		}
		got, err := readLines(iotest.OneByteReader(strings.NewReader(saved+saved)), nil)
		if err != nil || !slices.Equal(got, plainLines(text+text)) {
			t.Errorf("%v: got %q, error %v", wide, got, err)
		}
		_, err = readLines(strings.NewReader(saved[:len(saved)-1]), nil)
		wantError(t, err, "broken character")
	}
}

func TestRefusesWhatIsNotText(t *testing.T) {
	for data, want := range map[string]string{
		"BAM\x01\x00\x00":                      "in: binary data (BAM)",
		string(gzipped(t, "BAM\x01\x00", nil)): "in: binary data (BAM)",
		"PK\x03\x04\x14\x00":                   "xlsx",
		`{\rtf1\ansi >a`:                       "RTF",
		strings.Repeat("a", 257) + "ustar\x00": "tar archive",
		"\x7fELF\x02\x01\x01\x00":              "in: line 1: binary data",
		strings.Repeat("A\n", 1e5) + "\x00":    "in: line 100001: binary data",
	} {
		_, err := readLines(strings.NewReader(data), nil)
		wantError(t, err, want)
	}
}

func TestOpenNamesTheFile(t *testing.T) {
	dir := t.TempDir()
	_, err := Open(dir, nil)
	wantError(t, err, dir+": is a directory")
	_, err = Open(filepath.Join(dir, "absent"), nil)
	wantError(t, err, filepath.Join(dir, "absent")+": ")
	_, err = Open("", nil)
	wantError(t, err, "empty")
}

// failsOnce reports one error and then a clean end, as a flaky network mount may.
type failsOnce struct{ failed bool }

func (f *failsOnce) Read([]byte) (int, error) {
	if f.failed {
		return 0, io.EOF
	}
	f.failed = true
	return 0, errors.New("stale handle")
}

func TestReadErrorIsNeverLost(t *testing.T) {
	for _, data := range [][]byte{[]byte("ACGT\nACGT\nAC"), gzipped(t, "ACGT\nAC", nil)} {
		for size := range len(data) + 1 {
			lines, err := readLines(io.MultiReader(bytes.NewReader(data[:size]), new(failsOnce)), nil)
			wantError(t, err, "stale handle")
			if slices.ContainsFunc(lines, func(line string) bool { return line != "ACGT" }) {
				t.Errorf("after %d bytes: got a part of a line: %q", size, lines)
			}
		}
	}
}

type endless struct{}

func (endless) Read(p []byte) (int, error) { return copy(p, bytes.Repeat([]byte("A"), len(p))), nil }

func TestEndlessLineIsRefused(t *testing.T) {
	r, err := New(endless{}, "in", nil)
	if err != nil {
		t.Fatal(err)
	}
	r.maxLine = 1_000_000
	_, err = r.Line()
	wantError(t, err, "in: line 1 is longer than the limit of 1000000 bytes")
}

func TestRewinderReplaysLinesAndErrors(t *testing.T) {
	r, err := New(strings.NewReader("a\nb\n\xff\nd\n"), "in", nil)
	if err != nil {
		t.Fatal(err)
	}
	in := NewRewinder(r)
	in.RequireUTF8 = true
	for pass := range 3 {
		if in.Rewind(0); pass == 2 {
			in.Commit()
		}
		for i, want := range []string{"a", "b"} {
			if line, err := in.Line(); string(line) != want || in.LineNumber() != i+1 {
				t.Fatalf("pass %d: got %q as line %d, error %v", pass, line, in.LineNumber(), err)
			}
		}
		_, err := in.Line()
		wantError(t, err, "in: line 3: the text is not UTF-8")
	}
}

// FuzzLines checks that the size of the reads changes nothing, and plain text against plainLines.
func FuzzLines(f *testing.F) {
	for _, seed := range []string{"a\r\n\r\rb", bom + bom + "a\n" + bom, "\xff\xfea\x00\r\x00\n\x00", "a\x00b\x00", "BZ", "\r"} {
		f.Add([]byte(seed))
	}
	f.Add(gzipped(f, "a\rb", nil))
	f.Fuzz(func(t *testing.T, data []byte) {
		whole, err := readLines(bytes.NewReader(data), nil)
		bytewise, err2 := readLines(iotest.OneByteReader(bytes.NewReader(data)), nil)
		if (err == nil) != (err2 == nil) || err == nil && !slices.Equal(whole, bytewise) {
			t.Fatalf("whole: %q, %v; a byte at a time: %q, %v", whole, err, bytewise, err2)
		}
		coded := bytes.ContainsAny(data, "\x00\x1f\x18") || bytes.IndexByte(data, 0xfe) >= 0 || bytes.IndexByte(data, 0xfd) >= 0 ||
			bytes.HasPrefix(data, []byte("BZh"))
		if err == nil && !coded && !slices.Equal(whole, plainLines(string(data))) {
			t.Fatalf("got %q, want %q", whole, plainLines(string(data)))
		}
	})
}
