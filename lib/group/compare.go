package group

import (
	"context"
	"slices"

	"wad/lib/internal/portable"
	"wad/lib/internal/similarity"
	"wad/lib/internal/sketch"
)

const (
	// forgiveness is the power of the ratio of two reads' lengths by which their similarity is
	// raised. A piece of a read has a cosine to it of 1/√ratio, and a similarity a little under that.
	forgiveness = 0.6
	// widestRatio is the largest ratio at which two reads are compared. It keeps one chromosome
	// among short reads from being scanned for each of them.
	widestRatio = 100
)

// A comparer compares one read with others.
type comparer struct {
	measurer *similarity.Measurer
	own      read
	known    *measuredPairs // or nil
}

func newComparer(a similarity.Alphabet) comparer {
	return comparer{measurer: similarity.NewMeasurer(a)}
}

func (c *comparer) set(r read) {
	c.measurer.Set(r.seq, int(r.length))
	c.own = r
}

// unforgiven returns the similarity as it is measured.
func (c *comparer) unforgiven(other read, reverse bool) float32 {
	if similarity, ok := c.known.similarity(c.own.id, other.id, reverse); ok {
		return similarity
	}
	if max(c.own.length, other.length)/widestRatio >= min(c.own.length, other.length) {
		return 0
	}
	return float32(c.measurer.To(other.seq, int(other.length), reverse))
}

// to returns the similarity with unequal lengths forgiven, so that a fragment is near its source.
func (c *comparer) to(other read, reverse bool) float32 {
	similarity := c.unforgiven(other, reverse)
	if similarity > 0 {
		similarity *= c.allowance(other)
	}
	if similarity < chance(min(c.own.length, other.length)) {
		return 0
	}
	return min(similarity, 1)
}

// chance is about the highest similarity that a read has to any of many strangers: a little from
// the first levels, and more, in a short read, from one accidental match. Dividing errors out of
// that would make relatives of strangers.
func chance(length int32) float32 { return 0.015 + 4/float32(length) }

// beyondChance is the least similarity to a read that surely marks a relative.
func beyondChance(r read) float32 { return 2 * chance(r.length) }

// allowance is the factor that forgives unequal lengths. A short tandem repeat gets little, since
// it lies within every longer one of its motif.
func (c *comparer) allowance(other read) float32 {
	shorter, longer := &c.own, &other
	if shorter.length > longer.length {
		shorter, longer = longer, shorter
	}
	return exp(forgiveness * shorter.variety * (longer.logLength - shorter.logLength))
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

// corrected divides two reads' errors out of their similarity.
func corrected(similarity, fidelity1, fidelity2 float32) float32 {
	return min(similarity/(fidelity1*fidelity2), 1)
}

// newIndex indexes reads to find candidates among them. Its k-mers are long enough to be rare by
// chance in the whole index, and no longer, since each error spoils k of them.
func newIndex(ctx context.Context, a similarity.Alphabet, count int, at func(int) read, threads int) (*sketch.Index, error) {
	seqs, lengths, total := make([][]byte, count), make([]int32, count+1), 1.0
	for i := range count {
		r := at(i)
		seqs[i], lengths[i] = r.seq, r.length
		total += float64(r.length)
	}
	slices.Sort(lengths)
	k := max(portable.Log(total)/portable.Log(a.Size)+1, a.FirstLevel(int(lengths[len(lengths)/2]))+2)
	return sketch.NewIndex(ctx, sketch.Shape{K: min(int(k), 24), DNA: a.Kind == dna, Text: a.Kind == text}, seqs, threads)
}
