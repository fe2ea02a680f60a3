// Package brackets reads the shorthand in which forensic tools write tandem repeats: [AGAT]12,
// (AGAT)12, AGAT[12] or AGAT(12), in any mix with plain bases and with spacers such as N12.
package brackets

import (
	"bytes"
	"math"
)

type run struct {
	unit   []byte
	copies int
}

// Runs is a sequence as units that each stand some number of times.
type Runs []run

// Parse returns the runs of text, or nil unless all of it is nucleotides in bracket notation.
func Parse(text []byte) Runs {
	if bytes.IndexByte(text, '[') < 0 && bytes.IndexByte(text, '(') < 0 {
		return nil
	}
	// STRNaming leads with the allele's length as electrophoresis calls it: CE9.3_TGAA[6]….
	if name, rest, found := bytes.Cut(text, []byte{'_'}); found && string(bytes.Trim(name, " 0123456789.")) == "CE" {
		text = rest
	}
	var runs Runs
	for {
		if text = bytes.TrimLeft(text, " _"); len(text) == 0 {
			return runs
		}
		next, rest := cutRun(text)
		if len(next.unit) == 0 {
			return nil
		}
		runs, text = append(runs, next), rest
	}
}

// cutRun returns the run that text starts with, which has no unit if there is none.
func cutRun(text []byte) (_ run, rest []byte) {
	if unit, rest := enclosed(text, bases); unit != nil {
		count, rest := span(rest, digits)
		return run{unit, number(count)}, rest
	}
	unit, rest := span(text, bases)
	if count, after := enclosed(rest, digits); count != nil {
		return run{unit, number(count)}, after
	}
	if count, after := span(rest, digits); len(count) > 0 && string(unit) == "N" {
		return run{unit, number(count)}, after
	}
	return run{unit, 1}, rest
}

// A small n is left out, since in (CAG)n it stands for any number of copies.
const bases, digits = "ACGTUNRYSWKMBDHVacgtu", "0123456789"

func span(text []byte, set string) (head, rest []byte) {
	rest = bytes.TrimLeft(text, set)
	return text[:len(text)-len(rest)], rest
}

// enclosed returns the members of set between the brackets that text starts with, or nil.
func enclosed(text []byte, set string) (inner, rest []byte) {
	if len(text) > 0 {
		inner, rest = span(text[1:], set)
	}
	if len(inner) == 0 || len(rest) == 0 {
		return nil, nil
	}
	if pair := string([]byte{text[0], rest[0]}); pair != "[]" && pair != "()" {
		return nil, nil
	}
	return inner, rest[1:]
}

// most is above any sequence's length, and keeps sums and products from overflowing.
const most = math.MaxInt32

// number reads a count, which is 1 if none is written.
func number(count []byte) (n int) {
	if len(count) == 0 {
		return 1
	}
	for _, digit := range count {
		n = min(10*n+int(digit-'0'), most)
	}
	return n
}

// Len returns the length of the sequence, or math.MaxInt32 if it is more.
func (runs Runs) Len() (n int) {
	for _, r := range runs {
		n = min(n+len(r.unit)*r.copies, most)
	}
	return n
}

// Expand writes the sequence out. Check Len first: a few bytes can stand for gigabytes.
func (runs Runs) Expand() []byte {
	seq := make([]byte, 0, runs.Len())
	for _, r := range runs {
		for range r.copies {
			seq = append(seq, r.unit...)
		}
	}
	return seq
}
