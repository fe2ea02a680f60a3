// Package recordid reads the abundance and the sample in an id, and makes equal ids distinct.
package recordid

import (
	"bytes"
	"strconv"
	"strings"
)

// size opens the abundance that vsearch and swarm keep at the end of an id.
const size = ";size="

// Unique gives each repeat of an id the first of the suffixes _2, _3, … that makes an id no other
// record has, earlier or later. It changes ids in place and returns the indexes that it changed.
func Unique(ids []string) (renamed []int) {
	last := make(map[string]int, len(ids)) // an id's latest suffix, so that n repeats cost O(n)
	for i, id := range ids {
		known := len(last)
		if last[id] = 1; len(last) == known {
			renamed = append(renamed, i)
		}
	}
	for _, i := range renamed {
		id := ids[i]
		name, abundance := split(id)
		for last[ids[i]] > 0 {
			last[id]++
			ids[i] = name + "_" + strconv.Itoa(last[id]) + abundance
		}
		last[ids[i]] = 1
	}
	return renamed
}

// Original returns the id that Unique would have turned into id, if there is one.
func Original(id string) (string, bool) {
	name, abundance := split(id)
	at := strings.LastIndexByte(name, '_')
	suffix := name[at+1:]
	if n, err := strconv.Atoi(suffix); at < 0 || err != nil || n < 2 || strconv.Itoa(n) != suffix {
		return "", false
	}
	return name[:at] + abundance, true
}

func split(id string) (name, abundance string) {
	if at := strings.Index(id, size); at >= 0 {
		return id[:at], id[at:]
	}
	return id, ""
}

// Append appends the id that is written for record number n (from 1) when the input calls it name:
// the unmarked name with its tabs and line ends as spaces, or n if that is empty.
func Append(dst, name []byte, n int) []byte {
	if name = Unmarked(name); len(name) == 0 {
		return strconv.AppendInt(dst, int64(n), 10)
	}
	start := len(dst)
	dst = append(dst, name...)
	for i, c := range name {
		if c == '\t' || c == '\n' {
			dst[start+i] = ' '
		}
	}
	return dst
}

// Unmarked drops the byte-order marks before a name. At the start of a table's row, a reader would take one for the file's.
func Unmarked(name []byte) []byte { return bytes.TrimLeft(name, "\uFEFF") }
