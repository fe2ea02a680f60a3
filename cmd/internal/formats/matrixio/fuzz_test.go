package matrixio

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"
)

// FuzzRead checks that any text gives an error or a consistent input, whatever the threads.
func FuzzRead(f *testing.F) {
	for _, c := range valid {
		f.Add(c.text)
	}
	for _, c := range invalid {
		f.Add(strings.Join(c.texts, ""))
	}
	f.Fuzz(func(t *testing.T, text string) {
		in, _, err := read(1, text)
		again, _, errAgain := read(3, text)
		if fmt.Sprint(err) != fmt.Sprint(errAgain) {
			t.Fatalf("one thread: %v; three: %v", err, errAgain)
		}
		if err != nil {
			if strings.Contains(err.Error(), "cluster: ") && !strings.Contains(text, "cluster: ") {
				t.Fatalf("the reader left a fault for the library to find: %v", err)
			}
			return
		}
		distinct := len(slices.Compact(slices.Sorted(slices.Values(in.IDs))))
		if spell(in) != spell(again) || distinct != len(in.Points) || len(in.Firsts()) != in.Distances.Len() {
			t.Fatalf("inconsistent: %+v", in)
		}
		if slices.ContainsFunc(in.IDs, func(id string) bool { return id == "" || strings.ContainsAny(id, "\t\n") }) {
			t.Fatalf("an id would break the output: %q", in.IDs)
		}
	})
}

// FuzzIDs checks that any two ids come back from each of wad-matrix's formats.
func FuzzIDs(f *testing.F) {
	awkward := []string{"0", "1", "0.0", "NA", "ANI", "distance", `"`, `"a"`, `"a""b"`, "#", "#query", "#wad-pairs end", ",", ";", ">a", "a b", "1/2", "λ"}
	for _, a := range awkward {
		for _, b := range awkward {
			f.Add(a, b)
		}
	}
	f.Fuzz(func(t *testing.T, a, b string) {
		for _, id := range []string{a, b} {
			if id == "" || id != strings.TrimSpace(id) || !utf8.ValidString(id) || strings.ContainsFunc(id, unicode.IsControl) ||
				strings.Contains(id, "\uFEFF") || a == b {
				return
			}
		}
		texts := []string{
			fmt.Sprintf("\t%[1]s\t%[2]s\n%[1]s\t0\t0.5\n%[2]s\t0.5\t0\n", a, b),
			framed("", fmt.Sprintf("%[1]s\t%[1]s\t0\n%[1]s\t%[2]s\t0.5\n%[2]s\t%[2]s\t0\n", a, b), 2),
		}
		if !strings.Contains(a+b, " ") {
			texts = append(texts, fmt.Sprintf("2\n%s 0 0.5\n%s 0.5 0\n", a, b))
		}
		for _, text := range texts {
			if in, _, err := read(1, text); err != nil || spell(in) != a+"|"+b+": 0.5" {
				t.Fatalf("%q: got %+v, %v", text, in, err)
			}
		}
	})
}

func checkDecimal(t *testing.T, text string) (fast bool) {
	t.Helper()
	x, length := plainDecimal([]byte(text))
	if length == 0 {
		return false
	}
	want, err := strconv.ParseFloat(text[:length], 64)
	if err != nil || x != want || length < len(text) && text[length]-'0' <= 9 {
		t.Fatalf("%q: got %v from %d bytes, want %v, %v", text, x, length, want, err)
	}
	return true
}

func FuzzPlainDecimal(f *testing.F) {
	for _, text := range []string{"", ".", "0", "1.", ".5", "0.12345678\t", "9007199254740993", "0.1234567:9", "1.2\xff\xff45678", "0.000123456789012"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) { checkDecimal(t, text) })
}

func TestPlainDecimalIsExact(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200_000 {
		text := strconv.FormatFloat(rng.Float64()*powers[rng.IntN(5)], 'f', rng.IntN(16), 64)
		if fast := checkDecimal(t, text+"\t0.12345"[:rng.IntN(9)]); !fast && len(text) <= exactDigits {
			t.Fatalf("%s took the slow path", text)
		}
	}
}
