package groupfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"wad/cmd/internal/input/infile"
	"wad/lib/group"
)

// A record is a header's name and fields, and a sequence.
type record struct {
	header, seq string
	line        int
	name        string
	fields      map[string]string
	err         error // the first field that was missing or malformed
}

// Read reads a file whole, and refuses one that is cut short or changed.
func Read(name string, warn func(string)) (Saved, error) {
	in, err := infile.Open(name, warn)
	if err != nil {
		return Saved{}, err
	}
	defer func() { _ = in.Close() }()
	p := parser{sum: newDigest()}
	if err := eachRecord(in, p.add); err != nil {
		return Saved{}, err
	}
	switch {
	case !p.opened:
		return Saved{}, fmt.Errorf("%s: %w", in.Name(), errNotSaved)
	case !p.closed:
		return Saved{}, fmt.Errorf("%s: %w", in.Name(), errCutShort)
	case p.fault != nil:
		return Saved{}, fmt.Errorf("%s: %w", in.Name(), p.fault)
	}
	return p.Saved, nil
}

var (
	errNotSaved = errors.New("not a file of saved groups; wad-group --save writes one")
	errCutShort = errors.New("the saved groups are cut short: their last record, >" + closing + ", is missing or incomplete")
)

func eachRecord(in *infile.Reader, use func(*record) error) error {
	var current *record
	var seq []byte
	for {
		line, err := in.Line()
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		line = bytes.Trim(line, " \t")
		isHeader := bytes.HasPrefix(line, []byte{'>'})
		if current == nil && len(line) > 0 && !isHeader {
			return fmt.Errorf("%s: %w", in.Name(), errNotSaved)
		}
		if err == nil && !isHeader {
			seq = append(seq, line...)
			continue
		}
		if current != nil {
			current.seq, seq = string(seq), seq[:0]
			if err := use(current); err != nil {
				return fmt.Errorf("%s: %w", in.Name(), err)
			}
		}
		if !isHeader {
			return nil
		}
		current = newRecord(string(line[1:]), in.LineNumber())
	}
}

func newRecord(header string, line int) *record {
	r := &record{header: header, line: line, fields: map[string]string{}}
	words := strings.Split(header, " ")
	r.name = words[0]
	for _, word := range words[1:] {
		key, value, _ := strings.Cut(word, "=")
		r.fields[key] = value
	}
	return r
}

// field parses the value of a key, and notes a failure in r.
func field[T any](r *record, key string, parse func(string) (T, error)) T {
	text, present := r.fields[key]
	value, err := parse(text)
	if r.err == nil && (!present || err != nil) {
		r.err = fmt.Errorf("the field %s is missing or malformed", key)
	}
	return value
}

func whole(s string) (int64, error) { return strconv.ParseInt(s, 10, 64) }

func double(s string) (float64, error) { return strconv.ParseFloat(s, 64) }

func single(s string) (float32, error) {
	x, err := strconv.ParseFloat(s, 32)
	return float32(x), err
}

type parser struct {
	Saved
	sum            digest
	opened, closed bool
	members        int   // of the latest group, in all its parts
	fault          error // the first; it waits for the end, since being cut short is the better explanation
}

func (p *parser) add(r *record) error {
	switch {
	case p.closed:
		return fmt.Errorf("line %d: more follows the end of the saved groups; were two files run together?", r.line)
	case !p.opened && r.name != opening:
		return errNotSaved
	case !p.opened:
		p.opened = true
		if v := r.fields[keyVersion]; v != "" && v != firstVersion && v != secondVersion {
			return fmt.Errorf("the groups were saved in version %s of the format, and this wad-group reads up to version %s; use a later release", v, secondVersion)
		}
		p.Alphabet, p.AlphabetSize = group.Alphabet(field(r, keyAlphabet, unescape)), field(r, keyAlphabetSize, double)
		strand := field(r, keyStrand, unescape)
		p.BothStrands, p.PlusOnly, p.Similarity = strand == Strand(true), strand == plusOnly, field(r, keySimilarity, double)
	case r.name == closing:
		stated, found := r.fields[keyDigest], p.sum.String()
		p.closed = len(stated) >= len(found)
		if p.closed && (stated != found || r.seq != "") {
			return errors.New("the saved groups were changed after they were written: their digest does not match")
		}
	default:
		p.addMember(r)
	}
	p.sum.add(r.header, r.seq)
	if p.fault == nil && r.err != nil {
		p.fault = fmt.Errorf("line %d: %w", r.line, r.err)
	}
	return nil
}

func (p *parser) addMember(r *record) {
	switch {
	case r.name == memberName(len(p.Groups), 0):
		p.addGroup(r)
	case r.name != memberName(len(p.Groups)-1, p.members) || len(p.Groups) == 0:
		r.err = fmt.Errorf("the record %q is out of order", r.name)
		return
	}
	seq, err := unescape(r.seq)
	if err != nil {
		r.err = fmt.Errorf("the sequence is malformed: %w", err)
	}
	g := &p.Groups[len(p.Groups)-1]
	if _, opensPart := r.fields[keyPart]; opensPart && p.members > 0 {
		g.OtherParts = append(g.OtherParts, nil)
	}
	members := &g.Members
	if len(g.OtherParts) > 0 {
		members = &g.OtherParts[len(g.OtherParts)-1]
	}
	*members = append(*members, group.Member{
		Record: p.record(field(r, keyID, unescape)), Seq: []byte(seq),
		Copies: field(r, keyCopies, whole), Fidelity: field(r, keyFidelity, single),
	})
	p.members++
}

func (p *parser) addGroup(r *record) {
	// The first group says whether all have labels.
	if _, labelled := r.fields[keyLabel]; labelled && len(p.Groups) == 0 || p.Labels != nil {
		p.Labels = append(p.Labels, field(r, keyLabel, unescape))
	}
	p.Groups = append(p.Groups, group.Group{
		Reads: field(r, keyReads, whole), Medoid: p.record(field(r, keyMedoid, unescape)),
		Cut: field(r, keyCut, single), LeastFidelity: field(r, keyLeastFidelity, single),
	})
	p.members = 0
}

// record gives an id a number.
func (p *parser) record(id string) int {
	p.IDs = append(p.IDs, id)
	return len(p.IDs) - 1
}
