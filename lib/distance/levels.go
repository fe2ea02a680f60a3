package distance

import (
	"errors"
	"math"

	"wad/lib/internal/weights"
)

// Level is what the n-grams of one length add to a weighted angle distance.
type Level struct {
	N      int
	Theta  float64 // θ_N
	Weight float64 // ρ^N, or the given weight
	// Cumulative is the distance summed over the levels up to this one.
	Cumulative float64
	// A1 and A2 are the squared norms of the two vectors.
	A1, A2 uint64
	// B is their dot product with Raw counts, and SqrtB with Sqrt; the other is 0.
	B     uint64
	SqrtB float64
}

// Levels calls yield for n = 1, 2, … up to the longer length or MaxN, until it returns false. With
// a periodic string it goes on until the weights no longer count. The last Cumulative is what
// Distance returns; with BothStrands the levels are those of the nearer strand. The Comparer must
// be for WAD, and yield must not use it.
func (c *Comparer) Levels(s, t []byte, yield func(Level) bool) error {
	if c.options.Metric != WAD {
		return errors.New("only the weighted angle distance has levels")
	}
	s, targets, err := c.orient(s, t)
	if err != nil {
		return err
	}
	total, strand := c.nearest(s, targets)
	if err := checkFinite(total); err != nil {
		return err
	}
	a := c.angles
	if strand != len(targets)-1 {
		a.load(s, targets[strand])
	}

	var p partialSum
	floor := 0.0
	for n, last := 1, a.length == 0; !last; n++ {
		counts := a.level(n)
		l := Level{N: n, Weight: c.scheme.At(n), A1: counts.A1, A2: counts.A2, B: counts.B}
		if a.sqrt {
			l.B, l.SqrtB = 0, counts.Root.Float()
		}
		l.Theta, _ = a.theta(n)
		if l.Theta > 0 && c.scheme.Counts(n) {
			floor = math.SmallestNonzeroFloat64
		}
		if p.levels == n-1 {
			a.advance(&p, c.scheme)
		}
		l.Cumulative = min(max(p.sum+c.scheme.Tail(p.levels, n), floor), total)
		if last = c.isLast(n, total); last {
			l.Cumulative = total
		}
		if !yield(l) {
			break
		}
	}
	return nil
}

func (c *Comparer) isLast(n int, total float64) bool {
	if n == c.options.MaxN || c.angles.length != weights.Endless {
		return n == c.options.MaxN || n == c.angles.length
	}
	if total == 0 {
		total = c.scheme.At(1) // nothing is small beside zero
	}
	return total >= c.scheme.Limit(n+1)
}
