package group

import (
	"bytes"
	"math"
	"slices"
	"unicode"

	"wad/internal/scratch"
	"wad/lib/internal/portable"
	"wad/lib/internal/similarity"
	"wad/lib/internal/symbols"
)

// shortest is the fewest symbols by which a sequence can be judged. Ten bases or five amino acids
// recur by chance once in a million.
var shortest = [...]int{dna: 10, protein: 5, text: 1}

// A read is a sequence as it is compared. One that is too short to judge has length 0.
type read struct {
	seq       []byte
	id        int32 // in the sample, or notSampled
	length    int32 // in symbols
	logLength float32
	variety   float32 // 1 if no n-gram occurs twice in it, and near 0 for a tandem repeat
}

// kept returns r in memory of its own.
func (r read) kept() read {
	r.seq = bytes.Clone(r.seq)
	return r
}

// A preparer makes reads. Each goroutine needs its own.
type preparer struct {
	alphabet     similarity.Alphabet
	seq, reverse []byte
	recent       []uint32
}

// prepare makes a read of p.seq or of its reverse complement, valid until p is used again.
func (p *preparer) prepare(reverse bool) read {
	seq := p.seq
	switch p.alphabet.Kind {
	case dna:
		if fold(seq); reverse {
			p.reverse = symbols.ReverseComplement(p.reverse, seq, false)
			seq = p.reverse
		}
	case protein:
		fold(seq)
		seq = slices.DeleteFunc(seq, func(c byte) bool { return c == 'X' }) // unknown, as N is in DNA
	case text:
		seq = foldNumbers(seq)
	}
	length := p.alphabet.Length(seq)
	if length < shortest[p.alphabet.Kind] {
		return read{id: notSampled}
	}
	return read{seq, notSampled, int32(length), float32(portable.Log(float64(length))), p.variety(seq, length)}
}

// foldNumbers writes every number in a line as 0, in place, since in a log it is the words that
// tell one kind of line from another. A line with no letter is left alone.
func foldNumbers(line []byte) []byte {
	if !bytes.ContainsFunc(line, unicode.IsLetter) {
		return line
	}
	for i, c := range line {
		if '0' <= c && c <= '9' {
			line[i] = '0'
		}
	}
	return slices.CompactFunc(line, func(a, b byte) bool { return a == '0' && b == '0' })
}

// variety is the share of the n-grams that are new, to the power 1.5, at an n that chance does not
// reach. It keeps only the latest n-gram of each hash, which finds the repeats that lie close.
func (p *preparer) variety(seq []byte, length int) float32 {
	const slotBits, multiplier = 10, 0x9e3779b97f4a7c15
	n, leaving := int(p.alphabet.FirstLevel(length))+4, uint64(1)
	if len(seq) <= n {
		return 1
	}
	var gram uint64
	for _, c := range seq[:n] {
		gram, leaving = (gram+uint64(c))*multiplier, leaving*multiplier
	}
	p.recent = scratch.Zeroed(p.recent, 1<<slotBits)
	recent, again := (*[1 << slotBits]uint32)(p.recent), 0
	for i, c := range seq[n:] {
		slot := &recent[gram>>(64-slotBits)]
		if *slot == uint32(gram>>16) && c != 'N' {
			again++
		}
		*slot = uint32(gram >> 16)
		gram = (gram + uint64(c) - uint64(seq[i])*leaving) * multiplier
	}
	share := max(1-float64(again)/float64(length), 0)
	return float32(share * math.Sqrt(share))
}
