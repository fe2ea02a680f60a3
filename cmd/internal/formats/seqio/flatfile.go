package seqio

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"wad/cmd/internal/input/infile"
)

// flatParser reads the flat files of GenBank and EMBL, and those of GenPept and UniProt, which are
// laid out alike: a first line, annotation, numbered lines of sequence, and //.
type flatParser struct {
	builder
	in    *infile.Rewinder
	embl  bool
	start int // the first line of the latest record
}

// An annotation is what is kept of the lines above a sequence.
type annotation struct {
	name, accession, version string // the last is a number, or an accession with one
	description              []string
	length                   int  // as stated, or -1
	nameRunsOn               bool // into the length, as a long one does in Prokka's files
	keyword                  string
}

func (p *flatParser) read() (*entry, error) {
	for {
		notes, err := p.firstLine()
		if err != nil {
			return nil, err
		}
		hasSequence, err := p.annotate(&notes)
		if err != nil {
			return nil, err
		}
		p.startHeader(notes.header())
		if hasSequence {
			if err := p.sequence(notes.length); err != nil {
				return nil, err
			}
		}
		if notes.nameRunsOn && notes.length < 0 && len(p.Seq) > 0 {
			name, ends := strings.CutSuffix(notes.name, strconv.Itoa(len(p.Seq)))
			if !ends {
				return nil, here(p.in).errorf("the record from line %d is cut short or damaged: its first line does not state its length, %d", p.start, len(p.Seq))
			}
			seq, raw := p.Seq, p.Raw
			notes.name = name
			p.startHeader(notes.header())
			p.Seq, p.Raw = seq, raw
		}
		if len(p.Seq) > 0 || notes.length == 0 {
			return p.finish(), nil
		}
		p.skip(place{p.in, p.start}, fmt.Sprintf("the record %.80q holds no sequence", p.ID))
	}
}

func (p *flatParser) opens(line []byte) bool {
	return p.embl && hasPrefix(line, "ID   ") || !p.embl && hasPrefix(line, "LOCUS ")
}

// firstLine finds the next record. Only above the first may there be other text, as in a release
// of GenBank.
func (p *flatParser) firstLine() (annotation, error) {
	for {
		line, err := p.in.Line()
		switch {
		case err != nil:
			return annotation{}, err
		case p.opens(line):
			p.start = p.in.LineNumber()
			return readFirstLine(string(line)), nil
		case p.start > 0 && !isBlank(line):
			return annotation{}, here(p.in).errorf("%.20q stands where a record should start: the file is cut short or damaged", line)
		}
	}
}

// readFirstLine reads "LOCUS X1 80 bp DNA …" or "ID X1; SV 2; linear; …; 80 BP.".
func readFirstLine(line string) annotation {
	notes, words := annotation{length: -1}, strings.Fields(strings.ReplaceAll(line, ";", " "))
	for i := 1; i < len(words); i++ {
		switch unit := strings.ToLower(strings.TrimSuffix(words[i], ".")); {
		case i == 1:
			notes.name = words[i]
		case words[i-1] == "SV" && isDigits([]byte(words[i])):
			notes.version = words[i]
		case unit == "bp" || unit == "aa":
			notes.nameRunsOn = i == 2
			if n, err := strconv.Atoi(words[i-1]); err == nil {
				notes.length = n
			}
		}
	}
	return notes
}

// line returns the next line of a record, or nil at its end.
func (p *flatParser) line() ([]byte, error) {
	line, err := p.in.Line()
	switch {
	case errors.Is(err, io.EOF), err == nil && p.opens(line):
		return nil, here(p.in).errorf("the record from line %d is cut short: it has no // line", p.start)
	case err != nil || string(bytes.TrimSpace(line)) == "//":
		return nil, err
	case line == nil:
		return []byte{}, nil
	}
	return line, nil
}

// annotate reads up to the sequence, or to the end of a record that has none.
func (p *flatParser) annotate(notes *annotation) (hasSequence bool, err error) {
	for {
		line, err := p.line()
		if line == nil {
			return false, err
		}
		keyword, value, _ := bytes.Cut(line, []byte{' '})
		if len(keyword) > 0 {
			notes.keyword = string(keyword)
		}
		if notes.keyword == "ORIGIN" || notes.keyword == "SQ" {
			return true, nil
		}
		notes.note(bytes.TrimSpace(value))
	}
}

// note takes in a line that belongs to the latest keyword.
func (a *annotation) note(value []byte) {
	word := func() string {
		first, _, _ := bytes.Cut(value, []byte{' '})
		return strings.Trim(string(first), ";.")
	}
	switch a.keyword {
	case "DEFINITION", "DE":
		if len(value) > 0 {
			a.description = append(a.description, string(value))
		}
	case "ACCESSION", "AC":
		a.accession = cmp.Or(a.accession, word())
	case "VERSION", "SV":
		a.version = cmp.Or(a.version, word())
	}
}

func (a *annotation) header() []byte {
	return []byte(a.id() + " " + strings.TrimSuffix(strings.Join(a.description, " "), "."))
}

// id returns the accession with its version, as far as the record has them, or else its name.
func (a *annotation) id() string {
	if a.accession == "unknown" { // as plasmid editors write
		return a.name
	}
	if isDigits([]byte(a.version)) {
		return cmp.Or(a.accession, a.name) + "." + a.version
	}
	return cmp.Or(a.version, a.accession, a.name)
}

// sequence reads the lines up to //, and holds them to the stated length.
func (p *flatParser) sequence(stated int) error {
	for length := 0; ; {
		line, err := p.line()
		if line == nil {
			if err == nil && stated >= 0 && length > 0 && length != stated {
				err = here(p.in).errorf("the record from line %d is cut short or damaged: its length is %d, not the %d that it states", p.start, length, stated)
			}
			return err
		}
		for block := range bytes.FieldsSeq(line) {
			if isDigits(block) {
				continue
			}
			length += len(block)
			if err := p.add(block, here(p.in)); err != nil {
				return err
			}
		}
	}
}
