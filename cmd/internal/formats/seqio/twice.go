package seqio

// Some inputs hold each molecule twice or more: as the two mates of a pair, or as a duplex read and its parents.

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"

	"github.com/zeebo/xxh3"
)

// firstReads is how many reads of each file are remembered, to know their mates by. Both mates' files
// are in one order, even where reads were filtered out of one.
const firstReads = 1000

// unmarked stands for the mate of a read from the SRA, whose two mates may have one header.
const unmarked = '?'

var (
	ofSRA      = regexp.MustCompile(`^[DES]RR\d+\.\d+`)
	mateInName = regexp.MustCompile(`[_.](R?)([12])(_\d{3})?\.[^/\\]*$`)
)

type mate struct {
	mark byte
	seq  uint64
	file string
}

// mates remembers enough of the input to tell whether it has both mates of some pair.
type mates struct {
	first    map[uint64]mate // by the hash of the name that both have
	opening  mate            // the first read that had a mark
	fileMark byte            // what the name of the present file says
	sureName bool            // it says so with an R, and may not just number samples
}

// checkTwice warns of reads that count twice, or refuses mates.
func (r *Reader) checkTwice(record *entry) error {
	if r.pairs || r.Text {
		return nil
	}
	if !r.warned[aboutDuplex] && string(record.Tag(duplexTag)) == "-1" && r.first(aboutDuplex) {
		r.warn(r.file.Name() + ": it has the parents of duplex reads (dx:i:-1), so those molecules count three times; " +
			"leave them out, as with samtools view -e '[dx]!=-1' or seqkit grep -vnrp dx:i:-1")
	}
	if r.warned[aboutMates] {
		return nil
	}
	other, found := r.findMate(record)
	if !found {
		return nil
	}
	r.warned[aboutMates] = true
	if r.regions != nil {
		r.warn(r.file.Name() + ": the reads are paired, and a pair counts twice where both mates cover a region")
		return nil
	}
	message := describeMates(other.file, r.file.Name(), record.mate != 0)
	if r.RefuseMates {
		return errors.New(message)
	}
	r.warn(message)
	return nil
}

func describeMates(first, second string, isBAM bool) string {
	const effect = "so each pair counts twice, and its ends make two groups; give one mate alone, or merge them first: "
	const merge = "vsearch --fastq_mergepairs %s --reverse %s --fastqout merged.fq"
	switch {
	case isBAM:
		return fmt.Sprintf("%s holds both mates of its pairs, "+effect+
			"samtools collate -Ou %[1]s | samtools fastq -1 R1.fq -2 R2.fq; "+merge, second, "R1.fq", "R2.fq")
	case first == second:
		return fmt.Sprintf("%s holds both mates of its pairs, "+effect+
			"if they alternate, fastp --interleaved_in --merge --in1 FILE --merged_out merged.fq", first)
	}
	return fmt.Sprintf("%s and %s are mates, "+effect+merge, first, second, first, second)
}

// findMate returns an earlier read that shows the input to have both mates.
func (r *Reader) findMate(record *entry) (other mate, found bool) {
	m := &r.mates
	if r.records == 1 {
		m.fileMark = 0
		if match := mateInName.FindStringSubmatch(r.file.Name()); match != nil {
			m.fileMark, m.sureName = match[2][0], match[1] != ""
		}
	}
	name, mark := r.markOf(record)
	if mark == 0 || r.records > firstReads && mark == m.opening.mark {
		return other, false
	}
	own := mate{mark: mark, file: r.file.Name()}
	if m.first == nil {
		m.first, m.opening = map[uint64]mate{}, own
	}
	if record.mate != 0 { // BAM's flags leave no doubt, and its mates may lie far apart
		return m.opening, mark != m.opening.mark
	}
	own.seq = xxh3.Hash(record.Seq)
	other, found = m.first[xxh3.Hash(name)]
	if !found && r.records <= firstReads {
		m.first[xxh3.Hash(name)] = own
	}
	return other, found && own.pairs(other)
}

// pairs reports whether two reads of one name are its two ends.
func (m mate) pairs(other mate) bool {
	return other.mark != m.mark || m.mark == unmarked && other.seq != m.seq
}

// AreMates reports whether what two Readers have read so far has the two ends of some pair, and if a has the second.
func AreMates(a, b *Reader) (are, swapped bool) {
	for name, own := range a.mates.first {
		if other, found := b.mates.first[name]; found && own.pairs(other) {
			return true, a.mates.opening.mark == '2'
		}
	}
	return false, false
}

// markOf returns the name that a read shares with its mate, and which of the two it is, or 0 if nothing says.
func (r *Reader) markOf(record *entry) (name []byte, mark byte) {
	name, rest, _ := bytes.Cut(record.Header, []byte{' '})
	_, isFASTQ := r.parser.(*fastqParser)
	isMark := func(c byte) bool { return c == '1' || c == '2' }
	switch end := len(name) - 2; {
	case record.mate != 0:
		return name, record.mate
	case len(rest) > 3 && isMark(rest[0]) && (string(rest[1:4]) == ":N:" || string(rest[1:4]) == ":Y:"):
		return name, rest[0]
	case !isFASTQ: // where /1 and /2 may as well number alleles
		return nil, 0
	case end > 0 && name[end] == '/' && isMark(name[end+1]):
		return name[:end], name[end+1]
	case r.records <= firstReads && ofSRA.Match(name):
		return ofSRA.Find(name), unmarked
	case r.mates.fileMark != 0 && (r.mates.sureName || bytes.Count(name, []byte{':'}) >= 6): // an id of Illumina's
		return name, r.mates.fileMark
	}
	return nil, 0
}
