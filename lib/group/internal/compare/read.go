package compare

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

// NotSampled is the ID of a read that is not in the subsample.
const NotSampled = -1

// shortest is the fewest symbols by which a sequence can be judged. Ten bases or five amino acids
// recur by chance once in a million.
var shortest = [...]int{similarity.DNA: 10, similarity.Protein: 5, similarity.Text: 1}

// Read is a sequence as it is compared. One that is too short to judge has Length 0.
type Read struct {
	Seq       []byte
	ID        int32 // in the subsample, or NotSampled
	Length    int32 // in symbols
	LogLength float32
	// FirstLevel is the shortest n-gram that counts, and Chance about the highest similarity that it has to
	// any of many unrelated reads.
	FirstLevel, Chance float32
	// Complexity is 1 if no n-gram occurs twice in it, and near 0 for a tandem repeat.
	Complexity float32
}

// Clone returns r in memory of its own.
func (r Read) Clone() Read {
	r.Seq = bytes.Clone(r.Seq)
	return r
}

var folded = func() (table [256]byte) {
	for c := range table {
		table[c] = byte(c)
		if 'a' <= c && c <= 'z' {
			table[c] -= 'a' - 'A'
		}
	}
	table['U'], table['u'] = 'T', 'T'
	return table
}()

// Fold puts a sequence in capitals and reads U as T, in place.
func Fold(seq []byte) {
	if symbols.Plain(seq) {
		return
	}
	for i, c := range seq {
		seq[i] = folded[c]
	}
}

// Preparer makes Reads. Each goroutine needs its own.
type Preparer struct {
	Alphabet similarity.Alphabet
	// Seq is filled by the caller, and changed by Prepare.
	Seq []byte

	reverse []byte
	recent  []uint32
}

// Prepare makes a Read of p.Seq or of its reverse complement, valid until p is used again.
func (p *Preparer) Prepare(reverse bool) Read {
	seq := p.Seq
	switch p.Alphabet.Kind {
	case similarity.DNA:
		Fold(seq)
		if reverse {
			p.reverse = symbols.ReverseComplement(p.reverse, seq, false)
			seq = p.reverse
		}
	case similarity.Protein:
		Fold(seq)
		seq = slices.DeleteFunc(seq, func(c byte) bool { return c == 'X' }) // unknown, as N is in DNA
	case similarity.Text:
		seq = foldNumbers(seq)
	}
	length, first := p.Alphabet.Count(seq)
	if length < shortest[p.Alphabet.Kind] {
		return Read{ID: NotSampled}
	}
	return Read{
		Seq: seq, ID: NotSampled, Length: int32(length),
		LogLength: float32(portable.Log(float64(length))), Complexity: p.complexity(seq, length, first),
		FirstLevel: float32(first), Chance: chance(length) * float32(first/p.Alphabet.FirstLevel(length)),
	}
}

// chance is Read.Chance for ordinary sequence: a little from the first levels, and more, in a short read,
// from one accidental match. Dividing errors out of that would make unrelated reads look related.
func chance(length int) float32 { return 0.015 + 4/float32(length) }

// Of makes a Read of a copy of seq, valid until p is used again.
func (p *Preparer) Of(seq []byte) Read {
	p.Seq = append(p.Seq[:0], seq...)
	return p.Prepare(false)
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

const slotBits, multiplier = 10, 0x9e3779b97f4a7c15

// complexity is the share of the n-grams that are new, to the power 1.5, at an n that chance does not
// reach. It keeps only the latest n-gram of each hash, which finds the repeats that lie close.
func (p *Preparer) complexity(seq []byte, length int, first float64) float32 {
	n, leaving := int(first)+4, uint64(1)
	if len(seq) <= n {
		return 1
	}
	var gram uint64
	for _, c := range seq[:n] {
		gram, leaving = (gram+uint64(c))*multiplier, leaving*multiplier
	}
	p.recent = scratch.Zeroed(p.recent, 1<<slotBits)
	again := countAgain((*[1 << slotBits]uint32)(p.recent), seq[n:], seq, gram, leaving)
	share := max(1-float64(again)/float64(length), 0)
	return float32(share * math.Sqrt(share))
}

// countAgain rolls the hash of an n-gram along a sequence, and counts the times that it is in its slot already.
// leaving is the factor of the symbol that leaves.
//
//go:noinline
func countAgain(recent *[1 << slotBits]uint32, entering, seq []byte, gram, leaving uint64) (again int) {
	seq = seq[:len(entering)]
	for i, c := range entering {
		slot, hash := &recent[gram>>(64-slotBits)], uint32(gram>>16)
		if *slot == hash && c != 'N' {
			again++
		}
		*slot = hash
		gram = (gram + (uint64(c) - uint64(seq[i])*leaving)) * multiplier
	}
	return again
}
