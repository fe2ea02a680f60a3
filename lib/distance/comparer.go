package distance

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"wad/lib/internal/edit"
	"wad/lib/internal/kmerjs"
	"wad/lib/internal/symbols"
	"wad/lib/internal/weights"
)

// Between returns d_ρ of two strings of UTF-8 text. It is safe to call from many goroutines.
func Between(s, t string, rho float64) (float64, error) {
	o := Options{Rho: rho, Unicode: true}
	if err := o.validateRho(rho); err != nil {
		return 0, err
	}
	c, err := NewComparer(o)
	if err != nil {
		return 0, err
	}
	return c.Distance([]byte(s), []byte(t))
}

// Comparer measures one pair after another, and stops allocating once it has seen its longest.
// It must not be used by two goroutines at once: give each its own.
type Comparer struct {
	options Options
	strands [3][]byte // the first string, the second, and the second's reverse complement

	angles *angles
	scheme weights.Scheme
	rhos   []float64 // of the last Sweep
	swept  []weights.Scheme

	decoded [2][]int32
	pattern edit.Pattern
	kmers   *kmerjs.Table
}

// NewComparer returns a Comparer for the distance that o describes.
func NewComparer(o Options) (*Comparer, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	o = o.WithDefaults()
	c := &Comparer{options: o}
	switch o.Metric {
	case WAD:
		c.angles, c.scheme = newAngles(o), weights.New(o.Rho, o.Weights, o.MaxN)
	case KmerAngle:
		c.angles, c.scheme = newAngles(o), weights.Only(o.K)
	case KmerJS:
		c.kmers = kmerjs.NewTable(o.K)
	case Levenshtein, Damerau, LCS:
	}
	return c, nil
}

// Distance returns the distance between s and t. A distance above zero that is too small for a
// float64 is returned as the smallest one.
func (c *Comparer) Distance(s, t []byte) (float64, error) {
	s, targets, err := c.orient(s, t)
	if err != nil {
		return 0, err
	}
	d, _ := c.nearest(s, targets)
	return d, checkFinite(d)
}

// Sweep sets out[i] to the distance at ρ = rhos[i], counting the n-grams only once. The Comparer
// must be for WAD without Weights; its own Rho is not used.
func (c *Comparer) Sweep(s, t []byte, rhos, out []float64) error {
	if len(out) != len(rhos) {
		return fmt.Errorf("%d values of rho, but room for %d distances", len(rhos), len(out))
	}
	if err := c.prepareSweep(rhos); err != nil {
		return err
	}
	s, targets, err := c.orient(s, t)
	if err != nil || len(out) == 0 {
		return err
	}
	for strand, target := range targets {
		c.angles.load(s, target)
		for i, scheme := range c.swept {
			if d := c.angles.distance(scheme); strand == 0 || d < out[i] {
				out[i] = d
			}
		}
	}
	return checkFinite(slices.Max(out))
}

func (c *Comparer) prepareSweep(rhos []float64) error {
	if c.options.Metric != WAD || len(c.options.Weights) > 0 {
		return errors.New("only the weighted angle distance without weights has a rho to sweep")
	}
	if slices.Equal(rhos, c.rhos) {
		return nil
	}
	schemes := make([]weights.Scheme, len(rhos))
	for i, rho := range rhos {
		if err := c.options.validateRho(rho); err != nil {
			return err
		}
		schemes[i] = weights.New(rho, nil, c.options.MaxN)
	}
	c.rhos, c.swept = slices.Clone(rhos), schemes
	return nil
}

// orient checks a pair, and returns the first string and the strands of the second to try.
func (c *Comparer) orient(s, t []byte) (first []byte, targets [][]byte, err error) {
	if c.options.Metric == "" {
		return nil, nil, errors.New("the Comparer is not from NewComparer")
	}
	if err := cmp.Or(c.options.Check(s), c.options.Check(t)); err != nil {
		return nil, nil, err
	}
	if !c.options.BothStrands {
		c.strands[1] = t
		return s, c.strands[1:2], nil
	}
	c.strands[0] = symbols.AsDNA(c.strands[0], s)
	c.strands[1] = symbols.AsDNA(c.strands[1], t)
	c.strands[2] = symbols.ReverseComplement(c.strands[2], c.strands[1], c.options.Unicode)
	return c.strands[0], c.strands[1:], nil
}

// nearest returns the least distance from s to a target, and the first target that is so near.
func (c *Comparer) nearest(s []byte, targets [][]byte) (least float64, at int) {
	for i, t := range targets {
		if d := c.measure(s, t); i == 0 || d < least {
			least, at = d, i
		}
	}
	return least, at
}

func (c *Comparer) measure(s, t []byte) float64 {
	if c.angles != nil {
		c.angles.load(s, t)
		return c.angles.distance(c.scheme)
	}
	first := symbols.Decode(c.decoded[0], s, c.options.Unicode)
	second := symbols.Decode(c.decoded[1], t, c.options.Unicode)
	c.decoded = [2][]int32{first, second}
	if c.kmers != nil {
		c.kmers.Reset()
		return kmerjs.Distance(c.kmers.Add(first), c.kmers.Add(second))
	}
	c.pattern.Set(first)
	switch c.options.Metric {
	case Damerau:
		return float64(c.pattern.Damerau(second))
	case LCS:
		return float64(c.pattern.LCS(second))
	default:
		return float64(c.pattern.Levenshtein(second))
	}
}

func checkFinite(d float64) error {
	if math.IsInf(d, 1) {
		return ErrOverflow
	}
	return nil
}
