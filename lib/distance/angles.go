package distance

import (
	"bytes"
	"math"

	"wad/lib/internal/angle"
	"wad/lib/internal/kernel"
	"wad/lib/internal/ngram"
	"wad/lib/internal/symbols"
	"wad/lib/internal/weights"
)

// angles gives θ_n of one pair at any n, and sums them as package weights lays down.
type angles struct {
	counter  *ngram.Counter
	sqrt     bool
	unicode  bool
	periodic Periodic

	length int // the longer one, or weights.Endless
	depth  int // all levels past it are alike
	equal  bool
	// known remembers the first angles, so that summing them again with other weights is cheap.
	known  []float64
	levels kernel.PairLevels
}

const maxKnown = 4096

func newAngles(o Options) *angles {
	sqrt := o.Counts == Sqrt
	return &angles{counter: ngram.NewCounter(o.Unicode, sqrt), sqrt: sqrt, unicode: o.Unicode, periodic: o.Periodic}
}

func (a *angles) load(s, t []byte) {
	endlessS := a.periodic == PeriodicAll && len(s) > 0
	endlessT := a.periodic != Finite && len(t) > 0
	a.length = max(symbols.Len(s, a.unicode), symbols.Len(t, a.unicode))
	if endlessS {
		s, a.length = symbols.Motif(s), weights.Endless
	}
	if endlessT {
		t, a.length = symbols.Motif(t), weights.Endless
	}
	a.depth = a.counter.Load(s, t, endlessS, endlessT)
	a.known, a.equal = a.known[:0], endlessS == endlessT && bytes.Equal(s, t)
}

func (a *angles) level(n int) *ngram.Level { return a.counter.At(min(n, a.depth)) }

// theta returns the angle at a level up to the longer length, and whether any n-gram is shared.
func (a *angles) theta(n int) (theta float64, shared bool) {
	if n == len(a.known)+1 && n <= min(a.depth, maxKnown) {
		a.learn()
	}
	if n <= len(a.known) {
		return a.known[n-1], true
	}
	switch l := a.level(n); {
	case l.B == 0:
		return math.Pi / 2, false
	case a.sqrt:
		theta = angle.Rounded(angle.NormOf(float64(l.A1)), angle.NormOf(float64(l.A2)), l.Root.Float())
	default:
		theta = angle.Of(l.A1, l.A2, l.B)
	}
	return theta, true
}

// learn adds to known the next few angles at once, as far as they have shared n-grams and norms that a float holds.
func (a *angles) learn() {
	p, levels, count := &a.levels, a.counter.From(len(a.known)+1), 0
	for most := min(len(levels), len(p.B), a.depth-len(a.known)); count < most; count++ {
		l := &levels[count]
		if l.B == 0 || l.A1|l.A2 >= 1<<53 {
			break
		}
		p.A1[count], p.A2[count], p.B[count] = float64(int64(l.A1)), float64(int64(l.A2)), float64(int64(l.B))
		if a.sqrt {
			p.B[count] = l.Root.Float()
		}
	}
	if count > 0 {
		kernel.Chosen().Angles(p, count, a.sqrt)
		a.known = append(a.known, p.Theta[:count]...)
	}
}

// partialSum is a distance summed over its first levels.
type partialSum struct {
	sum    float64
	levels int
}

// advance adds the next level, or reports that only the tail is left.
func (a *angles) advance(p *partialSum, scheme weights.Scheme) bool {
	n := p.levels + 1
	if n > a.length || p.sum >= scheme.Limit(n) {
		return false
	}
	theta, shared := a.theta(n)
	if !shared {
		return false
	}
	if theta > 0 { // a weight that has overflowed must not turn 0 into NaN
		p.sum = math.FMA(scheme.At(n), theta, p.sum)
	}
	p.levels = n
	return true
}

func (a *angles) distance(scheme weights.Scheme) float64 {
	if a.equal {
		return 0
	}
	var p partialSum
	for a.advance(&p, scheme) {
		if p.levels == a.depth {
			return p.sum // only two copies of one endless repeat share an n-gram so long
		}
	}
	if d := p.sum + scheme.Tail(p.levels, a.length); d > 0 {
		return d
	}
	if a.differ(scheme) {
		return math.SmallestNonzeroFloat64
	}
	return 0
}

// differ reports whether some angle that counts is above zero, however small its weight.
func (a *angles) differ(scheme weights.Scheme) bool {
	longer := min(a.length, a.depth)
	if longer > 0 && scheme.Counts(longer) {
		// Only equal strings share an n-gram so long, and they have no angle at all.
		_, shared := a.theta(longer)
		return !shared
	}
	for n := 1; n <= min(longer, scheme.Last()); n++ {
		if theta, _ := a.theta(n); theta > 0 && scheme.Counts(n) {
			return true
		}
	}
	return false
}
