package recordid

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
)

// MaxSize is the largest abundance: thousands of them still add up within an int64.
const MaxSize = 1e15

// Size returns the abundance in an id, and whether it has one: the field size=N, which stands
// first or after a semicolon, in any case, as in "a;size=3", "a;size=3;" or "a;size=3;sample=b".
// It is an error if N is not a whole number from 1 to MaxSize.
func Size(id string) (n int64, ok bool, err error) {
	start, end := field(id, "size=")
	if start < 0 {
		return 0, false, nil
	}
	if n, ok = ParseCount(id[start+len("size=") : end]); !ok || n == 0 {
		return 0, false, fmt.Errorf("the size of %.80q is not a whole number from 1 to %g", id, MaxSize)
	}
	return n, true, nil
}

// ParseCount reads a whole number from 0 to MaxSize, also as R and pandas write one: 1e+05, 12.0.
func ParseCount(text string) (int64, bool) {
	if strings.Trim(text, "0123456789.eE+") != "" {
		return 0, false
	}
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || x < 0 || x > MaxSize || x != float64(int64(x)) {
		return 0, false
	}
	return int64(x), true
}

// WithoutSize returns id without its abundance. Its other fields stay.
func WithoutSize(id string) string {
	start, end := field(id, "size=")
	switch {
	case start < 0:
		return id
	case start == 0:
		return strings.TrimPrefix(id[end:], ";")
	case id[end:] == ";":
		return id[:start-1]
	}
	return id[:start-1] + id[end:]
}

// WithSize returns id with the abundance n, in place of any that it had.
func WithSize(id string, n int64) string {
	return strings.TrimSuffix(WithoutSize(id), ";") + size + strconv.FormatInt(n, 10)
}

// Sample returns the NAME of an id's field sample=NAME, unless it has none or that is empty.
func Sample(id string) (name string, ok bool) {
	if start, end := field(id, "sample="); start >= 0 {
		name = id[start+len("sample=") : end]
	}
	return name, name != ""
}

// Fields returns the abundance in an id, or 1, and the sample that it names, if any.
func Fields(id []byte) (size int64, sample string, err error) {
	if bytes.IndexByte(id, '=') < 0 {
		return 1, "", nil // without making a string of every id
	}
	text := string(id)
	size, _, err = Size(text)
	sample, _ = Sample(text)
	return max(size, 1), sample, err
}

// field returns the bounds of the first field that starts with key, or -1. A semicolon or a space
// ends it.
func field(id, key string) (start, end int) {
	for start+len(key) <= len(id) {
		rest := id[start:]
		if strings.EqualFold(rest[:len(key)], key) {
			if length := strings.IndexAny(rest, "; "); length >= 0 {
				return start, start + length
			}
			return start, len(id)
		}
		semicolon := strings.IndexByte(rest, ';')
		if semicolon < 0 {
			break
		}
		start += semicolon + 1
	}
	return -1, -1
}
