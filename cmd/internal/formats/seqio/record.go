package seqio

import (
	"bytes"
	"slices"

	"wad/cmd/internal/formats/samtags"
	"wad/cmd/internal/formats/seqtable"
)

// A Record is a sequence and what is known of it. The bytes are valid until the next Read. A
// PairReader fills in only ID and Seq.
type Record struct {
	ID     []byte // with ;size=N if a flag or the format gives an abundance
	Seq    []byte // cleaned: the symbols that are compared
	Header []byte // the whole header without its > or @, or the id where the format has none
	Raw    []byte // the sequence as written, with its case and gaps
	Qual   []byte // as in FASTQ, and as long as Raw; nil if the record has none
	File   int    // the index of its file

	// Placeholder marks a table's cell that is no sequence: empty, NA, or a word among DNA.
	Placeholder bool
	// Counts has the abundance in each sample, from a table that has a row or a column for each.
	Counts []seqtable.Count

	// These are of BAM and SAM.
	ReadGroup *ReadGroup // or nil
	Reverse   bool       // it was aligned to the minus strand
	Region    int        // with --regions, its place among them
	tags      []byte
}

// Tag returns the value of one of SAM's optional fields, such as "BC:Z:", which a header may hold too; or nil.
func (r *Record) Tag(key string) []byte {
	if r.tags != nil {
		return samtags.Value(r.tags, key)
	}
	if bytes.IndexByte(r.Header, key[0]) < 0 {
		return nil
	}
	return samtags.Value(r.Header, key)
}

// HasTags reports whether Tag may find a field of text.
func (r *Record) HasTags() bool { return len(r.tags) > 0 || bytes.Contains(r.Header, []byte("Z:")) }

// Haplotype returns that of the tag HP if it is 1 or 2, and else 0.
func (r *Record) Haplotype() int {
	return 1 + slices.Index([]string{"1", "2"}, string(r.Tag(haplotypeTag)))
}

// AppendQual appends a quality for each symbol of Seq, or none if the record has none.
func (r Record) AppendQual(dst []byte) []byte {
	if len(r.Qual) == 0 || len(r.Raw) == len(r.Seq) {
		return append(dst, r.Qual...)
	}
	rest := r.Seq // cleaning only drops symbols and folds case
	for i, c := range r.Raw {
		if len(rest) > 0 && (c == rest[0] || isLetter(c)) {
			dst, rest = append(dst, r.Qual[i]), rest[1:]
		}
	}
	return dst
}

// An entry is a Record as a parser gives it: the id is as written, and it and the header may be
// empty.
type entry struct {
	Record
	size []byte // the abundance as written, or nil
	mate byte   // '1' or '2' if BAM's flags say so
}

// A builder puts together the records of a parser, reusing its memory.
type builder struct {
	*policy
	entry
	name, qual []byte // the memory of Header or ID, and of Qual
}

// start begins a record that has an id and no header.
func (b *builder) start(id []byte) {
	b.name = append(b.name[:0], id...)
	b.ID, b.Seq, b.Raw = b.name, b.Seq[:0], b.Raw[:0]
	b.Header, b.Qual, b.size, b.Placeholder = nil, nil, nil, false
}

// startHeader begins a record whose id is the first word of header, or with --full-id all of it.
func (b *builder) startHeader(header []byte) {
	b.start(bytes.TrimSpace(header))
	if b.Header = b.ID; !b.FullID {
		b.ID, _, _ = bytes.Cut(b.ID, []byte{' '})
		b.ID, _, _ = bytes.Cut(b.ID, []byte{'\t'})
	}
}

// add appends a part of the sequence. It may change text.
func (b *builder) add(text []byte, at place) error {
	if !b.bare {
		b.Raw = append(b.Raw, text...)
	}
	text = b.clean(text, at)
	if err := b.checkLength(len(b.Seq)+len(text), at); err != nil {
		return err
	}
	b.Seq = append(b.Seq, text...)
	return nil
}

// addLetters is add for a line of nothing but letters, which needs no other check. For any other
// line, or one that passes the limit, it does nothing and reports false.
func (b *builder) addLetters(line []byte) bool {
	length := len(b.Seq)
	if b.Text || length+len(line) > b.maxLength {
		return false
	}
	b.Seq = slices.Grow(b.Seq, len(line))
	if foldLetters(b.Seq[length:length+len(line)], line) < len(line) {
		return false
	}
	if b.Seq = b.Seq[:length+len(line)]; !b.bare {
		b.Raw = append(b.Raw, line...)
	}
	return true
}

// addQuality appends a part of the quality, which is then not nil even if it is empty.
func (b *builder) addQuality(text []byte) {
	if b.bare {
		return
	}
	if b.qual == nil {
		b.qual = []byte{}
	}
	b.qual = append(b.qual[:len(b.Qual)], text...)
	b.Qual = b.qual
}

func (b *builder) finish() *entry {
	if len(b.Raw) > len(b.Seq) && b.Qual == nil && !b.Text {
		b.Raw = dropBlanks(b.Raw)
	}
	return &b.entry
}
