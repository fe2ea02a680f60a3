// Package compare takes two reads and gives their similarity, from 0 to 1. It comes in three forms:
//
//   - raw, as package similarity measures it;
//   - adjusted, which is raised for unequal lengths, and is 0 where chance could have made it;
//   - corrected, which is the adjusted one with both reads' errors divided out.
package compare

import (
	"wad/lib/group/internal/work"
	"wad/lib/internal/portable"
	"wad/lib/internal/similarity"
	"wad/lib/internal/sketch"
)

const (
	// lengthPower is the power of the ratio of two reads' lengths by which their similarity is
	// raised. A piece of a read has a cosine to it of 1/√ratio, and a similarity a little under that.
	lengthPower = 0.6
	// widestRatio is the largest ratio at which two reads are compared. It keeps one chromosome
	// among short reads from being scanned for each of them.
	widestRatio = 100
)

// Comparer compares one read with others. Each goroutine needs its own.
type Comparer struct {
	// Known, if set, holds similarities that need not be measured again.
	Known *Pairs

	measurer *similarity.Measurer
	own      Read
}

// New returns a Comparer of reads over a.
func New(a similarity.Alphabet) Comparer {
	return Comparer{measurer: similarity.NewMeasurer(a)}
}

// Set chooses the read that others are compared with.
func (c *Comparer) Set(r Read) {
	c.measurer.Set(r.Seq, float64(r.FirstLevel))
	c.own = r
}

// Raw returns the raw similarity to other, or to its reverse complement.
func (c *Comparer) Raw(other Read, reverse bool) float32 {
	if known := c.Known.lookUp(c.own.ID, other.ID, reverse); known != nil {
		return known.Similarity
	}
	if max(c.own.Length, other.Length)/widestRatio >= min(c.own.Length, other.Length) {
		return 0
	}
	return float32(c.measurer.To(other.Seq, float64(other.FirstLevel), reverse))
}

// Adjusted returns the adjusted similarity, by which a fragment is near its source.
func (c *Comparer) Adjusted(other Read, reverse bool) float32 {
	similarity := c.Raw(other, reverse)
	if similarity > 0 {
		similarity *= c.LengthFactor(other)
	}
	if similarity < max(c.own.Chance, other.Chance) {
		return 0
	}
	return min(similarity, 1)
}

// Decay returns how fast the n-grams shared with other grow rarer with their length.
func (c *Comparer) Decay(other Read, reverse bool) similarity.Decay {
	return c.measurer.DecayTo(other.Seq, float64(other.FirstLevel), reverse)
}

// SurelyRelated is the least adjusted similarity to r that marks a relative beyond doubt.
func SurelyRelated(r Read) float32 { return 2 * r.Chance }

// LengthFactor is what Adjusted multiplies by. A short tandem repeat gets little, since it lies
// within every longer one of its motif.
func (c *Comparer) LengthFactor(other Read) float32 {
	shorter, longer := &c.own, &other
	if shorter.Length > longer.Length {
		shorter, longer = longer, shorter
	}
	return exp(lengthPower * shorter.Complexity * (longer.LogLength - shorter.LogLength))
}

// exp is eˣ to about four digits, for x up to 3, with the same bits on every machine.
func exp(x float32) float32 {
	small := float64(x) / 128
	y := 1 + float64(small*(1+float64(small/2)))
	for range 7 {
		y *= y
	}
	return float32(y)
}

// Corrected divides two reads' errors out of their adjusted similarity.
func Corrected(adjusted, fidelity1, fidelity2 float32) float32 {
	return min(adjusted/(fidelity1*fidelity2), 1)
}

// NewIndex indexes reads to find candidates among them. Its k-mers are long enough to be rare by
// chance in the whole index, and no longer, since each error spoils k of them.
func NewIndex(
	pool *work.Pool, a similarity.Alphabet, queries sketch.Queries, count int, at func(int) *Read,
) (*sketch.Index, error) {
	total := 1.0
	for i := range count {
		total += float64(at(i).Length)
	}
	k := portable.Log(total)/portable.Log(a.Size) + 1
	shape := sketch.Shape{K: min(int(k), 24), DNA: a.Kind == similarity.DNA, Text: a.Kind == similarity.Text}
	return sketch.NewIndex(pool.Ctx, shape, queries, count, func(i int) []byte { return at(i).Seq }, pool.Threads)
}

// NearestCount is how many of a read's nearest neighbours tell its fidelity.
const NearestCount = 3
