package seqio

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"unicode"
	"unicode/utf8"

	"wad/cmd/internal/formats/brackets"
	"wad/cmd/internal/input/infile"
	"wad/lib/distance"
)

// Literal returns a string from the command line as it would be read from a file.
func Literal(s string, f Flags, warn func(string)) ([]byte, error) {
	if f.Text && !utf8.ValidString(s) {
		return nil, errors.New("a string on the command line is not UTF-8, which --text needs")
	}
	p := newPolicy(f, warn)
	text, err := p.expand([]byte(s), place{})
	return p.clean(text, place{}), err
}

// A policy is what the files of one input share: the flags, the limit, and the warnings given.
type policy struct {
	Flags
	warn      func(string)
	warned    [topics]bool
	maxLength int
	bare      bool // only ids and cleaned sequences are wanted
	pairs     bool // the records are read as pairs, for which abundances mean nothing

	mates mates
	coverage
	readGroups map[int]*ReadGroup // the first of each file
}

// A topic draws one warning for the whole input.
type topic int

const (
	aboutGaps topic = iota
	aboutSymbols
	aboutComments
	aboutEncoding
	aboutPlaceholders
	aboutSizes
	aboutZeros
	aboutSkips
	aboutMates
	aboutDuplex
	aboutDeletions
	topics
)

func newPolicy(f Flags, warn func(string)) *policy {
	if warn == nil {
		warn = func(string) {}
	}
	p := &policy{Flags: f, warn: warn, maxLength: distance.MaxLength, readGroups: map[int]*ReadGroup{}}
	if f.regions != nil {
		p.covered = make([]bool, len(f.regions.All))
	}
	return p
}

// first reports whether the topic is yet to be warned of, and takes it that it now will be.
func (p *policy) first(t topic) bool {
	was := p.warned[t]
	p.warned[t] = true
	return !was
}

// A place is a line of a file. The zero place is the command line.
type place struct {
	in   *infile.Rewinder
	line int
}

func here(in *infile.Rewinder) place { return place{in, in.LineNumber()} }

func (at place) String() string {
	if at.in == nil {
		return "the command line"
	}
	return fmt.Sprintf("%s: line %d", at.in.Name(), at.line)
}

func (at place) errorf(format string, args ...any) error {
	if at.in == nil {
		return fmt.Errorf(format, args...)
	}
	return at.in.Errorf(at.line, format, args...)
}

func (p *policy) checkLength(length int, at place) error {
	if length > p.maxLength {
		return at.errorf("the sequence is longer than the limit of %d bytes", p.maxLength)
	}
	return nil
}

// expand writes out a sequence that is in bracket notation, and returns any other as it is.
func (p *policy) expand(text []byte, at place) ([]byte, error) {
	if p.Text {
		return text, nil
	}
	runs := brackets.Parse(text)
	if runs == nil {
		return text, nil
	}
	if err := p.checkLength(runs.Len(), at); err != nil {
		return nil, err
	}
	return runs.Expand(), nil
}

// skip warns of the first record that a format holds without a sequence.
func (p *policy) skip(at fmt.Stringer, what string) {
	if p.first(aboutSkips) {
		p.warn(fmt.Sprintf("%v: %s, so it is left out, as are any others like it", at, what))
	}
}

// clean turns text into the symbols that are compared, in place.
func (p *policy) clean(text []byte, at place) []byte {
	if p.Text && !p.Ungap {
		return text
	}
	kept := 0
	for i := 0; i < len(text); i++ {
		c := text[i]
		switch {
		case c == '-' || c == '.':
			if p.Ungap {
				continue
			}
			if p.first(aboutGaps) {
				p.warn(fmt.Sprintf("%v: gaps (- and .) count as symbols; --ungap drops them", at))
			}
		case p.Text, c == '*', c == '#', c == '$':
		case isLetter(c):
			n := foldLetters(text[kept:], text[i:])
			kept, i = kept+n, i+n-1
			continue
		default:
			if size := blankSize(text[i:]); size > 0 {
				i += size - 1
				continue
			}
			if p.first(aboutSymbols) {
				p.warn(fmt.Sprintf("%v: %.1q is no base or amino acid, but counts as a symbol; for text, pass --text", at, text[i:]))
			}
		}
		text[kept] = c
		kept++
	}
	return text[:kept]
}

const lowerCase = 'a' - 'A'

func isLetter(c byte) bool { return c&^lowerCase-'A' < 26 }

// foldLetters copies the letters that src starts with to dst in upper case, and returns how many.
// Nearly all input passes through here, so it takes eight bytes a step: adding 0x80-x to a byte
// below 0x80 sets its high bit exactly if it is at least x.
func foldLetters(dst, src []byte) (n int) {
	const each, high = 0x0101010101010101, 0x8080808080808080
	for ; n+8 <= len(src); n += 8 {
		word := binary.LittleEndian.Uint64(src[n:]) &^ (lowerCase * each)
		fromA, pastZ := word+(0x80-'A')*each, word+(0x80-'Z'-1)*each
		if (word|pastZ|^fromA)&high != 0 {
			break
		}
		binary.LittleEndian.PutUint64(dst[n:], word)
	}
	for ; n < len(src) && isLetter(src[n]); n++ {
		dst[n] = src[n] &^ lowerCase
	}
	return n
}

// blankSize returns the size of the blank that text starts with, or 0. The no-break and zero-width
// spaces that come with pasting from a web page count.
func blankSize(text []byte) int {
	if c, size := utf8.DecodeRune(text); unicode.IsSpace(c) || c == '\u200b' || c == '\ufeff' {
		return size
	}
	return 0
}

func dropBlanks(text []byte) []byte {
	kept := text[:0]
	for i := 0; i < len(text); i++ {
		if size := blankSize(text[i:]); size > 0 {
			i += size - 1
		} else {
			kept = append(kept, text[i])
		}
	}
	return kept
}

func isBlank(line []byte) bool { return len(bytes.TrimSpace(line)) == 0 }
